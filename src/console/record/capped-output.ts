import { copyInto, isContinuation } from '../../base/bytes';
import { formatBytes } from '../../base/format';
import { ByteTail } from '../screen/byte-tail';
import type { Text } from '../screen/screen-reader';

/** The highest cap, whatever the setting says: a console holds that much until the command ends. */
const MAX_OUTPUT_BYTES = 64 * 1024 * 1024;
/** Most output is shorter than this, and needs no more than a string. */
const SMALL_CHARS = 64 * 1024;
const NOTE_BYTES = 128;
const LF = 0x0a;
const SPACE = 0x20;
/** How far a cut moves to fall between lines or words, so that it leaves no half of a secret unmasked. */
const CUT_SEARCH_BYTES = 8192;

/** After the head's last line, else its last word, else before its last character. */
function headEnd(head: Buffer): number {
  const from = Math.max(0, head.length - CUT_SEARCH_BYTES);
  const end = head.subarray(from);
  const cut = end.lastIndexOf(LF) + 1 || end.lastIndexOf(SPACE) + 1;
  return (
    from +
    (cut ||
      Math.max(
        0,
        end.findLastIndex((byte) => !isContinuation(byte)),
      ))
  );
}

function tailStart(tail: Buffer): number {
  const start = tail.subarray(0, CUT_SEARCH_BYTES);
  const cut =
    start.indexOf(LF) + 1 ||
    start.indexOf(SPACE) + 1 ||
    start.findIndex((byte) => !isContinuation(byte));
  return cut < 0 ? tail.length : cut;
}

let spare: SharedArrayBuffer | undefined;

/** Hands back what `finish` returned, once it is stored. Left to the collector, such blocks pile up. */
export function recycle(output: string | Uint8Array): void {
  if (typeof output !== 'string' && output.buffer instanceof SharedArrayBuffer)
    spare = output.buffer;
}

function takeBlock(bytes: number): Buffer {
  const block = spare?.byteLength === bytes ? spare : new SharedArrayBuffer(bytes);
  spare = undefined;
  return Buffer.from(block);
}

/** One command's output: all of it up to `maxBytes`, and past that its head and tail. */
export class CappedOutput {
  private readonly limit: number;
  private small = '';
  /** Head, room for the note, tail. It is shared memory, so that it reaches the store without a copy. */
  private large?: { whole: Buffer; head: Buffer; tail: ByteTail; total: number };

  constructor(maxBytes: number) {
    this.limit = Math.min(MAX_OUTPUT_BYTES, Math.floor(maxBytes));
  }

  append(text: Text): void {
    // A character is three bytes at most.
    if (!this.large && this.small.length + text.length <= Math.min(SMALL_CHARS, this.limit / 3)) {
      this.small += text.toString();
      return;
    }
    const large = this.large ?? this.enlarge();
    const bytes = typeof text === 'string' ? Buffer.from(text) : text;
    const copied = copyInto(large.head, large.total, bytes);
    if (copied < bytes.length) large.tail.append(bytes.subarray(copied));
    large.total += bytes.length;
  }

  /** Ends it, and returns its text, or that as UTF-8. */
  finish(): string | Buffer {
    if (!this.large) return this.small;
    const { whole, head, tail, total } = this.large;
    let [end, last] = [Math.min(total, head.length), tail.bytes()];
    if (total > this.limit) {
      [end, last] = [headEnd(head), last.subarray(tailStart(last))];
      const missing = total - end - last.length;
      const gap = end === 0 || head[end - 1] === LF ? '' : '\n';
      end += whole.write(
        `${gap}[Backtrail: ${missing} bytes (${formatBytes(missing)}) of output are missing here]\n`,
        end,
      );
    }
    return whole.subarray(0, end + last.copy(whole, end));
  }

  private enlarge(): NonNullable<typeof this.large> {
    const half = Math.floor(this.limit / 2);
    const whole = takeBlock(this.limit + NOTE_BYTES);
    const large = {
      whole,
      head: whole.subarray(0, half),
      tail: new ByteTail(whole.subarray(half + NOTE_BYTES)),
      total: 0,
    };
    this.large = large;
    this.append(this.small);
    return large;
  }
}
