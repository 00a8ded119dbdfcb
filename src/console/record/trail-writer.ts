import { describeError } from '../../base/errors';
import { connectWorker, type WorkerClient } from '../../base/worker';
import type { CommandEnd } from '../../trail/commands/record';
import { release, THREAD_LIMITS } from '../screen/threads';
import { recycle } from './capped-output';
import type { CommandSink } from './command-tracker';
import type { RecordApi } from './record-worker';

/** Output that may wait for a slow store. Past it, commands are stored without their output. */
const MAX_WAITING_BYTES = 32 * 1024 * 1024;
const OUTPUT_LOST = '[Backtrail: this output was not kept, because the trail was busy]\n';

/** Hands commands to the thread that stores them, without ever waiting for it. */
export class TrailWriter implements CommandSink {
  private readonly worker: WorkerClient<RecordApi>;
  private waitingBytes = 0;

  constructor(
    private readonly shell: string | undefined,
    private readonly notice: (message: string) => void,
  ) {
    this.worker = connectWorker<RecordApi>('record-worker', { notice }, THREAD_LIMITS);
    if (shell) void this.watch(this.worker.api.prepare());
  }

  begin(command: string, cwd: string | undefined, startedAt: number): void {
    void this.watch(
      this.worker.api.begin({ command, cwd, startedAt, shell: this.shell, pid: process.pid }),
    );
  }

  finish(end: CommandEnd): void {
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
    if (this.shell) await this.watch(this.worker.api.close());
  }

  private watch(call: Promise<void>): Promise<void> {
    return call.catch((error: unknown) =>
      this.notice(`A command was not recorded: ${describeError(error)}`),
    );
  }
}
