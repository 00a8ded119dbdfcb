import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { asBuffer } from '../../base/bytes';
import { EMPTY } from '../engine/grow';
import { MAX_LOOKAHEAD_BYTES, MAX_LOOKAHEAD_PAUSE_MS } from '../limits';

/** Large enough to hide the cost of a read, small enough to stay in the processor's cache. */
const CHUNK_BYTES = 256 * 1024;

/** Bytes to translate. An empty chunk is the end, and each chunk may be overwritten by the next. */
export interface Input {
  /** Unknown for a pipe. */
  readonly size?: number;
  next(): Promise<Buffer>;
  /** The chunks to come, without taking them. On a pipe they may stop short of the end. */
  ahead(): AsyncIterable<Buffer>;
  close(): Promise<void>;
}

function seekable(
  size: number,
  readAt: (position: number) => Promise<Buffer>,
  close: () => Promise<void>,
): Input {
  let position = 0;
  return {
    size,
    close,
    async next() {
      const chunk = await readAt(position);
      position += chunk.length;
      return chunk;
    },
    async *ahead() {
      for (let at = position; ;) {
        const chunk = await readAt(at);
        yield chunk;
        if (chunk.length === 0) return;
        at += chunk.length;
      }
    },
  };
}

export function openBytes(bytes: Uint8Array, chunkBytes = CHUNK_BYTES): Input {
  const all = asBuffer(bytes);
  const readAt = (at: number): Promise<Buffer> =>
    Promise.resolve(all.subarray(at, at + chunkBytes));
  return seekable(all.length, readAt, () => Promise.resolve());
}

export async function openFile(path: string, signal?: AbortSignal): Promise<Input> {
  const file = await open(path);
  const stats = await file.stat();
  if (stats.isDirectory()) {
    await file.close();
    throw new Error(`${path} is a folder, not a file.`);
  }
  if (!stats.isFile()) return new PipeInput(file.createReadStream({ signal }));
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, stats.size || CHUNK_BYTES));
  const readAt = async (at: number): Promise<Buffer> => {
    signal?.throwIfAborted();
    return buffer.subarray(0, (await file.read(buffer, 0, buffer.length, at)).bytesRead);
  };
  return seekable(stats.size, readAt, () => file.close());
}

/** A stream that can be read only once, so what is looked at ahead is held. */
export class PipeInput implements Input {
  private readonly chunks: AsyncIterator<Buffer, undefined>;
  private readonly held: Buffer[] = [];
  private reading: Promise<void> | undefined;
  /** The read under way has already been waited for in vain. */
  private silent = false;

  constructor(private readonly stream: Readable) {
    this.chunks = stream[Symbol.asyncIterator]() as typeof this.chunks;
  }

  async next(): Promise<Buffer> {
    if (this.held.length === 0) await this.read();
    return this.held.shift()!;
  }

  async *ahead(): AsyncIterable<Buffer> {
    for (let n = 0, size = 0; size < MAX_LOOKAHEAD_BYTES; size += this.held[n++].length) {
      if (n === this.held.length) {
        // A pause counts only after a line: elsewhere it may cut a character, a mark or a CRLF.
        const afterLine = n > 0 && this.held[n - 1].at(-1) === 0x0a;
        await (afterLine ? this.readUnlessSilent() : this.read());
        if (n === this.held.length) return;
      }
      yield this.held[n];
      if (this.held[n].length === 0) return;
    }
  }

  close(): Promise<void> {
    this.stream.destroy();
    return Promise.resolve();
  }

  private read(): Promise<void> {
    return (this.reading ??= this.chunks.next().then(({ value }) => {
      this.held.push(value ?? EMPTY);
      this.reading = undefined;
      this.silent = false;
    }));
  }

  private async readUnlessSilent(): Promise<void> {
    if (this.silent) return;
    let timer: NodeJS.Timeout | undefined;
    const pause = new Promise((resolve) => {
      timer = setTimeout(() => resolve((this.silent = true)), MAX_LOOKAHEAD_PAUSE_MS);
    });
    await Promise.race([this.read(), pause]).finally(() => clearTimeout(timer));
  }
}
