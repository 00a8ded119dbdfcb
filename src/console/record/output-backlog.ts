// Output on its way to the trail. It lies in rings, so that a flood makes no garbage and has a bound.
import { isContinuation } from '../../base/bytes';
import { TIME } from '../../trail/output/rich-text';
import { ByteTail } from '../screen/byte-tail';
import type { Text } from '../screen/screen-reader';
import type { RawOutput } from './raw-output';

const GROWTH_BYTES = 2048;
const CHANGE_BYTES = 3 * Int32Array.BYTES_PER_ELEMENT;
/** One for every 8 bytes of the usual tail. Past it, the oldest text of a flood loses its styles. */
const MAX_CHANGES = 512 * 1024;
/** How far a cut moves to fall between lines or words, so that it leaves no half of a secret. */
const CUT_SEARCH_BYTES = 8192;
const [LF, SPACE] = [0x0a, 0x20];

/** A ring that starts small, since most output is. Its memory can be given back at once. */
class GrowingTail {
  private readonly memory: ArrayBuffer;
  private readonly tail = new ByteTail(Buffer.alloc(0));

  constructor(maxByteLength: number) {
    this.memory = new ArrayBuffer(0, { maxByteLength });
  }

  append(bytes: Buffer): void {
    const { memory, tail } = this;
    const needed = tail.total + bytes.length;
    if (needed >= memory.byteLength && memory.byteLength < memory.maxByteLength) {
      memory.resize(Math.min(memory.maxByteLength, needed + GROWTH_BYTES + (needed >> 3)));
      tail.grow(Buffer.from(memory, 0, memory.byteLength));
    }
    tail.append(bytes);
  }

  bytes(): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.memory, 0, this.tail.bytes().length);
  }
}

function tailStart(tail: Uint8Array): number {
  const start = tail.subarray(0, CUT_SEARCH_BYTES);
  const cut =
    start.indexOf(LF) + 1 ||
    start.indexOf(SPACE) + 1 ||
    start.findIndex((byte) => !isContinuation(byte));
  return cut < 0 ? tail.length : cut;
}

let staged = new Int32Array(1024);

export class OutputBacklog {
  /** How many bytes it has been given. */
  total = 0;
  private readonly text: GrowingTail;
  /** Byte offset, ink and paper of each change. Offsets wrap around at 32 bits. */
  private readonly changes = new GrowingTail(MAX_CHANGES * CHANGE_BYTES);
  private last = { ink: 0, paper: 0, ticks: -1 };

  /** It keeps the last `capacity` bytes. */
  constructor(private readonly capacity: number) {
    this.text = new GrowingTail(Math.max(1, capacity));
  }

  /** How many bytes have fallen out. */
  get overflow(): number {
    return Math.max(0, this.total - this.capacity);
  }

  /** `styles` has offset, ink and paper of each change; offsets count as `text` does. */
  append(text: Text, styles: ArrayLike<number>, ticks: number): void {
    const bytes = typeof text === 'string' ? Buffer.from(text) : text;
    const { total } = this;
    const { length } = text;
    const isWide = bytes.length !== length;
    if (staged.length < styles.length + 3) staged = new Int32Array(styles.length * 2);
    // In locals, since a coloured flood comes through this loop millions of times a second.
    const [out, count, base] = [staged, styles.length, total | 0];
    let { ink, paper } = this.last;
    let end = 0;
    if (ticks !== this.last.ticks) {
      out.set([base, TIME, ticks]);
      end = 3;
    }
    for (let i = 0; i < count && styles[i] < length; i += 3) {
      if (styles[i + 1] === ink && styles[i + 2] === paper) continue;
      const offset = isWide ? Buffer.byteLength((text as string).slice(0, styles[i])) : styles[i];
      out[end++] = base + offset;
      out[end++] = ink = styles[i + 1];
      out[end++] = paper = styles[i + 2];
    }
    this.last = { ink, paper, ticks };
    if (end > 0) this.changes.append(Buffer.from(staged.buffer, 0, end * 4));
    this.text.append(bytes);
    this.total += bytes.length;
  }

  /** All that it holds. It must not be used after this. */
  take(): RawOutput {
    let text = this.text.bytes();
    if (this.overflow > 0) text = text.subarray(this.capacity > 0 ? tailStart(text) : text.length);
    const { buffer, length } = this.changes.bytes();
    const changes = new Int32Array(buffer, 0, length / Int32Array.BYTES_PER_ELEMENT);
    return { text, changes, skipped: this.total - text.length };
  }
}
