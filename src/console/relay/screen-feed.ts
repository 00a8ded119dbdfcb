import { setTimeout as pause } from 'node:timers/promises';
import { copyInto } from '../../base/bytes';
import { describeError } from '../../base/errors';
import { connectWorker, type Remote, type WorkerClient } from '../../base/worker';
import type { Mark } from '../marks';
import type { Cursor, ScreenEvent, ReadersListener, ReadersOptions } from '../screen/readers';
import type { ScreenApi } from '../screen/screen-worker';
import { THREAD_LIMITS } from '../screen/threads';

/** Output goes over in slabs of shared memory, which are used again, so a flood makes no garbage. */
export const SLAB_BYTES = 384 * 1024;
/** With this many slabs unread, the pty waits, as it would for a slow terminal. */
const MAX_SLABS = 4;
/** Output is gathered this long; it is also the precision of an asciicast's times. */
const GATHER_MS = 25;
/** A thread that takes nothing for this long while the pty waits is given up. */
const STALL_MS = 5000;
/** How long an ending console waits for the trail, which may be locked, and for its files. */
const CLOSE_TIMEOUT_MS = 8000;

/** Sends a console's output to the screen thread. If that fails, the console goes on without it. */
export class ScreenFeed {
  private readonly worker: WorkerClient<ScreenApi>;
  private readonly free: Buffer<SharedArrayBuffer>[] = [];
  private slab = this.takeSlab();
  private filled = 0;
  private sent = 0;
  private events: ScreenEvent[] = [];
  private unread = 0;
  private gathering?: NodeJS.Timeout;
  private stall?: NodeJS.Timeout;
  private failure?: string;

  constructor(
    private options: ReadersOptions | undefined,
    private readonly listener: ReadersListener,
    private readonly holdOutput: (hold: boolean) => void,
  ) {
    this.worker = connectWorker<ScreenApi>('screen-worker', listener, THREAD_LIMITS);
  }

  /** The screen thread, once it has been sent everything so far. */
  current(): Remote<ScreenApi> {
    if (this.failure) throw new Error(this.failure);
    this.flush();
    return this.worker.api;
  }

  async cursor(): Promise<Cursor> {
    return this.failure
      ? { before: '', typed: '', promptHasText: false, takesPaste: false }
      : this.current().cursor();
  }

  output(bytes: Buffer): void {
    for (let at = 0; at < bytes.length && !this.failure;) {
      const copied = copyInto(this.slab, this.filled, bytes.subarray(at));
      at += copied;
      this.filled += copied;
      const last = this.events.at(-1);
      if (last && 'output' in last) last.output += copied;
      else this.add({ time: Date.now(), output: copied });
      if (this.filled === SLAB_BYTES) this.flush();
    }
  }

  mark(mark: Mark): void {
    this.add({ time: Date.now(), mark });
  }

  resize(columns: number, rows: number): void {
    this.add({ time: Date.now(), resize: [columns, rows] });
  }

  unseenLine(line: string): void {
    this.add({ time: Date.now(), unseenLine: line });
  }

  /** Resolves when the last command is stored and the files are written. */
  async close(exitCode: number | undefined): Promise<void> {
    if (this.failure) return;
    const closed = this.current().close(exitCode, Date.now());
    const isDone = await Promise.race([
      closed.then(
        () => true,
        () => true,
      ),
      pause(CLOSE_TIMEOUT_MS, false),
    ]);
    if (!isDone)
      this.listener.notice('The last command was not stored whole: the trail stayed busy.');
  }

  fail(cause: string): void {
    if (this.failure) return;
    this.failure = `This console has stopped recording: ${cause}. A new console will record again.`;
    this.worker.dispose();
    this.listener.filesChanged({});
    this.listener.notice(this.failure);
    this.holdOutput(false);
  }

  private takeSlab(): Buffer<SharedArrayBuffer> {
    return this.free.pop() ?? Buffer.from(new SharedArrayBuffer(SLAB_BYTES));
  }

  private add(event: ScreenEvent): void {
    if (this.failure) return;
    this.events.push(event);
    this.gathering ??= setTimeout(() => this.flush(), GATHER_MS);
  }

  private flush(): void {
    clearTimeout(this.gathering);
    this.gathering = undefined;
    // Not before the first output, so that starting threads does not delay the first prompt.
    if (this.options)
      this.worker.api
        .start(this.options)
        .catch((error: unknown) => this.fail(describeError(error)));
    this.options = undefined;
    if (this.events.length === 0 || this.failure) return;
    const { slab } = this;
    const isFull = this.filled === SLAB_BYTES;
    this.worker.api.feed(this.events, slab.buffer, this.sent, this.filled).then(
      () => isFull && this.wasRead(slab),
      (error: unknown) => this.fail(describeError(error)),
    );
    [this.sent, this.events] = [this.filled, []];
    if (!isFull) return;
    [this.slab, this.filled, this.sent] = [this.takeSlab(), 0, 0];
    // After a full slab the screen waits for more output, so it gets some even if none comes.
    this.add({ time: Date.now(), output: 0 });
    if (++this.unread < MAX_SLABS || this.stall) return;
    this.stall = setTimeout(() => this.fail('reading the screen took too long'), STALL_MS);
    this.holdOutput(true);
  }

  private wasRead(slab: Buffer<SharedArrayBuffer>): void {
    this.free.push(slab);
    if (--this.unread >= MAX_SLABS || !this.stall) return;
    clearTimeout(this.stall);
    this.stall = undefined;
    this.holdOutput(false);
  }
}
