import { describeError } from '../../base/errors';
import { connectWorker, type WorkerClient } from '../../base/worker';
import type { CommandEnd } from '../../trail/commands/record';
import type { Screen } from '../screen/screen';
import type { ScreenReader } from '../screen/screen-reader';
import { release, THREAD_LIMITS } from '../screen/threads';
import { type ConsoleSettings, readConsoleSettings } from '../settings';
import { CappedOutput, recycle } from './capped-output';
import type { CommandSink, NewCommand, Recording } from './command-sink';
import type { RecordApi } from './record-worker';

/** Output that may wait for a slow store. Past it, commands are stored without their output. */
const MAX_WAITING_BYTES = 32 * 1024 * 1024;
const OUTPUT_LOST = '[Backtrail: this output was not kept, because the trail was busy]\n';

/** Hands commands to the thread that stores them, without ever waiting for it. */
export class TrailWriter implements CommandSink {
  private readonly worker: WorkerClient<RecordApi>;
  private waitingBytes = 0;
  private isUsed = false;

  constructor(
    private readonly screen: Screen,
    private readonly options: { shell?: string; source?: string; settings: ConsoleSettings },
    private readonly notice: (message: string) => void,
  ) {
    this.worker = connectWorker<RecordApi>('record-worker', { notice }, THREAD_LIMITS);
    if (options.shell) void this.watch(this.worker.api.prepare());
  }

  begin({ command, cwd, startedAt }: NewCommand): Recording {
    this.isUsed = true;
    const { shell } = this.options;
    void this.watch(this.worker.api.begin({ command, cwd, startedAt, shell, pid: process.pid }));
    const output = new CappedOutput(this.maxOutputBytes());
    let reader: ScreenReader | undefined = this.screen.open((text) => output.append(text));
    const endOutput = (): void => {
      if (reader) this.screen.close(reader);
      reader = undefined;
    };
    return {
      append: (text) => output.append(text),
      endOutput,
      withhold: (reason) => {
        reader?.endLine();
        if (reader) this.screen.drop(reader);
        reader = undefined;
        output.append(`[Backtrail: ${reason}]\n`);
      },
      finish: (exitCode, time) => {
        endOutput();
        this.finish({ exitCode, durationMs: time - startedAt, output: output.finish() });
      },
    };
  }

  hide(): void {}

  private maxOutputBytes(): number {
    try {
      return readConsoleSettings().maxOutputBytes;
    } catch {
      // The trail reads the same file, and reports it.
      return this.options.settings.maxOutputBytes;
    }
  }

  private finish(end: CommandEnd): void {
    const output = this.waitingBytes > MAX_WAITING_BYTES ? OUTPUT_LOST : end.output;
    const { length } = output;
    this.waitingBytes += length;
    void this.watch(this.worker.api.finish({ ...end, output })).then(() => {
      this.waitingBytes -= length;
      recycle(end.output);
      setImmediate(release, length);
    });
  }

  /** Resolves when everything is stored. */
  async close(): Promise<void> {
    if (this.isUsed) await this.watch(this.worker.api.close());
  }

  private watch(call: Promise<void>): Promise<void> {
    return call.catch((error: unknown) =>
      this.notice(`A command was not recorded: ${describeError(error)}`),
    );
  }
}
