// Output on its way to the trail. It lies in rings, so that a flood makes no garbage and has a bound.
import { isContinuation } from '../../base/bytes';
import { RichBuilder, type RichText, TIME } from '../../trail/output/rich-text';
import { ByteTail } from '../screen/byte-tail';
import type { Text } from '../screen/screen-reader';

const FIRST_RING_BYTES = 6 * 1024;
const CHANGE_BYTES = 3 * Int32Array.BYTES_PER_ELEMENT;
/** One for every 8 bytes of the usual tail. Past it, the oldest text of a flood loses its styles. */
const MAX_CHANGES = 512 * 1024;
const PIECE_BYTES = 64 * 1024;
/** How far a cut moves to fall between lines or words, so that it leaves no half of a secret. */
const CUT_SEARCH_BYTES = 8192;
const [LF, SPACE] = [0x0a, 0x20];

/** A ring that starts small, since most output is. */
class GrowingTail {
  private size = 0;
  private tail = new ByteTail(Buffer.alloc(0));

  constructor(private readonly maxSize: number) {}

  append(bytes: Buffer): void {
    const needed = this.tail.total + bytes.length;
    if (needed > this.size && this.size < this.maxSize) {
      // Untouched pages cost no memory, so there are only two sizes.
      this.size = Math.min(this.maxSize, needed > FIRST_RING_BYTES ? Infinity : FIRST_RING_BYTES);
      const old = this.tail.bytes();
      this.tail = new ByteTail(Buffer.allocUnsafeSlow(this.size));
      this.tail.append(old);
    }
    this.tail.append(bytes);
  }

  bytes(): Buffer {
    return this.tail.bytes();
  }
}

function tailStart(tail: Buffer): number {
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
    const { last, total } = this;
    if (staged.length < styles.length + 3) staged = new Int32Array(styles.length * 2);
    let end = 0;
    if (ticks !== last.ticks) {
      staged.set([total, TIME, ticks]);
      [end, last.ticks] = [3, ticks];
    }
    for (let i = 0; i < styles.length && styles[i] < text.length; i += 3) {
      if (styles[i + 1] === last.ink && styles[i + 2] === last.paper) continue;
      const offset =
        bytes.length === text.length
          ? styles[i]
          : Buffer.byteLength((text as string).slice(0, styles[i]));
      staged[end++] = total + offset;
      staged[end++] = last.ink = styles[i + 1];
      staged[end++] = last.paper = styles[i + 2];
    }
    if (end > 0) this.changes.append(Buffer.from(staged.buffer, 0, end * 4));
    this.text.append(bytes);
    this.total += bytes.length;
  }

  /** What it holds, and how many bytes before that it has lost. */
  drain(): { skipped: number; pieces: Iterable<RichText> } {
    let text = this.text.bytes();
    if (this.overflow > 0) text = text.subarray(this.capacity > 0 ? tailStart(text) : text.length);
    const skipped = this.total - text.length;
    return { skipped, pieces: this.pieces(text, skipped) };
  }

  private *pieces(text: Buffer, base: number): Generator<RichText> {
    const { buffer, byteOffset, length } = this.changes.bytes();
    const changes = new Int32Array(buffer, byteOffset, length / 4);
    let next = 0;
    let [ink, paper, ticks] = [0, 0, -1];
    for (let start = 0, end; start < text.length; start = end) {
      end = Math.min(text.length, start + PIECE_BYTES);
      while (isContinuation(text[end])) end++;
      const whole = text.toString('utf8', start, end);
      const piece = new RichBuilder();
      for (let at = start, chars = 0; at < end;) {
        for (; next < changes.length && ((changes[next] - base) | 0) <= at; next += 3) {
          if (changes[next + 1] === TIME) ticks = changes[next + 2];
          else [ink, paper] = [changes[next + 1], changes[next + 2]];
        }
        piece.change(chars, ink, paper);
        if (ticks >= 0) piece.change(chars, TIME, ticks);
        const to = next < changes.length ? Math.min(end, (changes[next] - base) | 0) : end;
        chars += whole.length === end - start ? to - at : text.toString('utf8', at, to).length;
        at = to;
      }
      yield piece.addText(whole).build();
    }
  }
}
