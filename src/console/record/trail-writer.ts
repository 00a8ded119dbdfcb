import { describeError } from '../../base/errors';
import { connectWorker, moved, type WorkerClient } from '../../base/worker';
import type { Screen } from '../screen/screen';
import { THREAD_LIMITS } from '../screen/threads';
import { type ConsoleSettings, readConsoleSettings } from '../settings';
import type { CommandSink, NewCommand, Recording } from './command-sink';
import { LiveOutput, MAX_OUTPUT_BYTES, type OutputTarget } from './live-output';
import { defaultSource, newConsoleId } from './origin';
import { memoryOf, plainOutput } from './raw-output';
import type { RecordApi } from './record-worker';

/** Output that may wait for a slow store. Past it, commands are stored without their output. */
const MAX_WAITING_BYTES = 32 * 1024 * 1024;
const OUTPUT_LOST = '[Backtrail: this output was not kept, because the trail was busy]\n';

/** Hands commands to the thread that stores them, without ever waiting for it. */
export class TrailWriter implements CommandSink {
  private readonly worker: WorkerClient<RecordApi>;
  private readonly consoleId = newConsoleId();
  private readonly waiting = { calls: 0, bytes: 0 };
  private isUsed = false;

  constructor(
    private readonly screen: Screen,
    private readonly options: { shell?: string; source?: string; settings: ConsoleSettings },
    private readonly notice: (message: string) => void,
  ) {
    this.worker = connectWorker<RecordApi>('record-worker', { notice }, THREAD_LIMITS);
    if (options.shell) void this.watch(this.worker.api.prepare());
  }

  begin(command: NewCommand): Recording {
    this.isUsed = true;
    const { api } = this.worker;
    const { startedAt } = command;
    const maxBytes = Math.min(MAX_OUTPUT_BYTES, this.maxOutputBytes());
    const start = {
      ...command,
      source: command.source ?? this.options.source ?? defaultSource(),
      shell: command.shell ?? this.options.shell,
      console: this.consoleId,
      pid: process.pid,
    };
    void this.watch(api.begin(start, maxBytes));
    const output = new LiveOutput(this.screen, this.newTarget(), startedAt, maxBytes);
    return {
      append: (text) => output.append(text),
      endOutput: () => output.endOutput(),
      withhold: (reason) => output.withhold(reason),
      finish: (exitCode, time) => {
        output.finish();
        void this.watch(api.finish({ exitCode, durationMs: time - startedAt }));
      },
    };
  }

  hide(text: string): void {
    void this.watch(this.worker.api.hide(text));
  }

  /** Resolves when everything is stored. */
  async close(): Promise<void> {
    if (this.isUsed) await this.watch(this.worker.api.close());
  }

  private newTarget(): OutputTarget {
    const { waiting, worker } = this;
    // One command has a bound of its own, so only the ones before it can make too much wait.
    const isRefused = waiting.bytes > MAX_WAITING_BYTES;
    if (isRefused) void this.watch(worker.api.add(plainOutput(OUTPUT_LOST)));
    const send = (call: (api: typeof worker.api) => Promise<void>, bytes = 0): void => {
      if (!isRefused) void this.watch(call(worker.api), bytes);
    };
    return {
      add: (raw) => send((api) => api.add(moved(raw, memoryOf(raw))), raw.text.length),
      cut: () => send((api) => api.cut()),
      skip: (bytes) => send((api) => api.skip(bytes)),
      save: (at, draft) => send((api) => api.save(at, draft)),
      get isBusy() {
        return waiting.calls > 0;
      },
    };
  }

  private maxOutputBytes(): number {
    try {
      return readConsoleSettings().maxOutputBytes;
    } catch {
      // The trail reads the same file, and reports it.
      return this.options.settings.maxOutputBytes;
    }
  }

  private async watch(call: Promise<void>, bytes = 0): Promise<void> {
    this.waiting.calls++;
    this.waiting.bytes += bytes;
    try {
      await call;
    } catch (error) {
      this.notice(`A command was not recorded: ${describeError(error)}`);
    } finally {
      this.waiting.calls--;
      this.waiting.bytes -= bytes;
    }
  }
}
