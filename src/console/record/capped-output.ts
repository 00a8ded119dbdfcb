import { formatBytes } from '../../base/format';
import { TextTail } from '../screen/text-tail';

/** The highest cap, whatever the setting says: a console holds that much until the command ends. */
const MAX_OUTPUT_BYTES = 64 * 1024 * 1024;
const LF = 0x0a;
const isBlank = (byte: number): boolean => byte === LF || byte === 0x20;
const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;
/** How far a cut moves to fall between lines or words, so that it leaves no half of a secret unmasked. */
const CUT_SEARCH_BYTES = 8192;

/** A place near `from`, looking in `step`'s direction: after a line, else a word, else a character. */
function cutNear(bytes: Buffer, from: number, step: 1 | -1): number {
  for (const fits of [
    (at: number) => bytes[at - 1] === LF,
    (at: number) => isBlank(bytes[at - 1]),
  ]) {
    for (
      let at = from;
      Math.abs(at - from) < CUT_SEARCH_BYTES && at > 0 && at < bytes.length;
      at += step
    ) {
      if (fits(at)) return at;
    }
  }
  let at = from;
  while (isContinuation(bytes[at])) at += step;
  return at;
}

/** One command's output: all of it up to `maxBytes`, and past that its head and tail. */
export class CappedOutput {
  private head = '';
  private headBytes = 0;
  private readonly maxBytes: number;
  private readonly half: number;
  private readonly tail: TextTail;

  constructor(maxBytes: number) {
    this.maxBytes = Math.min(MAX_OUTPUT_BYTES, Math.floor(maxBytes));
    this.half = Math.floor(this.maxBytes / 2);
    this.tail = new TextTail((text) => Buffer.byteLength(text), this.maxBytes - this.half);
  }

  append(text: string): void {
    if (this.headBytes > this.half) return this.tail.append(text);
    this.head += text;
    this.headBytes += Buffer.byteLength(text);
  }

  text(): string {
    const tail = this.tail.text();
    const total = this.headBytes + this.tail.dropped + Buffer.byteLength(tail);
    if (total <= this.maxBytes) return this.head + tail;

    const first = Buffer.from(this.head);
    const last = Buffer.from(this.tail.dropped > 0 ? tail : this.head + tail);
    const headEnd = cutNear(first, this.half, -1);
    const tailStart = cutNear(last, last.length - this.half, 1);
    const missing = total - headEnd - (last.length - tailStart);
    const gap = headEnd === 0 || first[headEnd - 1] === LF ? '' : '\n';
    const note = `[Backtrail: ${missing} bytes (${formatBytes(missing)}) of output are missing here]`;
    return `${first.toString('utf8', 0, headEnd)}${gap}${note}\n${last.toString('utf8', tailStart)}`;
  }
}
