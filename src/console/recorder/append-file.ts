import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { describeError, errorCode } from '../../base/errors';
import { formatBytes } from '../../base/format';
import { PRIVATE_FILE } from '../../base/paths';

/** What may wait for a pipe or device that is not taking it. */
export const MAX_BLOCKED_BYTES = 16 * 1024 * 1024;
const RETRY_MS = 50;

const { O_WRONLY, O_APPEND, O_CREAT, O_NONBLOCK, O_NOCTTY } = constants;
/** A full pipe, and a FIFO that nobody has opened to read. */
const WOULD_BLOCK = ['EAGAIN', 'ENXIO'];

export interface Appender {
  write(text: string): void;
  /** Resolves once all is written, or has been given up. */
  close(): Promise<void>;
}

/** Appends to a file, pipe or device without ever blocking, opening and closing it for each write. */
export class AppendFile implements Appender {
  private waiting: Buffer[] = [];
  private waitingBytes = 0;
  private descriptor?: number;
  private retry?: NodeJS.Timeout;
  private failed = false;

  /** Throws if `path` cannot be written. */
  constructor(
    private readonly path: string,
    private readonly onFailure: (cause: string) => void,
  ) {
    try {
      closeSync(this.open());
    } catch (error) {
      if (!WOULD_BLOCK.includes(errorCode(error) ?? '')) throw error;
    }
  }

  write(text: string): void {
    if (this.failed || !text) return;
    const bytes = Buffer.from(text);
    this.waiting.push(bytes);
    this.waitingBytes += bytes.length;
    if (!this.retry) this.drain();
    if (this.waitingBytes > MAX_BLOCKED_BYTES)
      this.fail(`${formatBytes(MAX_BLOCKED_BYTES)} were waiting for it`);
  }

  async close(): Promise<void> {
    // A slow reader gets the rest; one that takes nothing for ten tries does not.
    for (let idle = 0; this.retry && idle < 10;) {
      const before = this.waitingBytes;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      idle = this.waitingBytes === before ? idle + 1 : 0;
    }
    if (this.retry) this.fail(`it did not take the last ${formatBytes(this.waitingBytes)}`);
  }

  private open(): number {
    return openSync(this.path, O_WRONLY | O_APPEND | O_CREAT | O_NONBLOCK | O_NOCTTY, PRIVATE_FILE);
  }

  private drain(): void {
    this.retry = undefined;
    try {
      this.descriptor ??= this.open();
      while (this.waiting.length > 0) {
        const written = writeSync(this.descriptor, this.waiting[0]);
        this.waitingBytes -= written;
        if (written === this.waiting[0].length) this.waiting.shift();
        else this.waiting[0] = this.waiting[0].subarray(written);
      }
      this.release();
    } catch (error) {
      if (WOULD_BLOCK.includes(errorCode(error) ?? ''))
        this.retry = setTimeout(() => this.drain(), RETRY_MS);
      else this.fail(describeError(error));
    }
  }

  private release(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private fail(cause: string): void {
    clearTimeout(this.retry);
    this.retry = undefined;
    this.failed = true;
    this.waiting = [];
    this.waitingBytes = 0;
    this.onFailure(cause);
    this.release();
  }
}
