import { viewOf } from '../../base/bytes';
import { mayBeDecomposed, settledEnd } from './composer';
import { EMPTY, grownBytes } from './grow';
import type { Keys } from './keys';
import { Shape, shapeOf } from './letter-case';
import { type Replacements, SLACK } from './replacements';
import { MATCH, type Scanner } from './scanner';
import { CR } from './utf8';

/** Output is handed on at about this size, however much longer TO is than FROM. */
const PIECE_BYTES = 512 * 1024;
/** From this length a native copy repays the cost of calling it. */
const LONG_RUN = 128;

/** Applies the rules to a stream of UTF-8. */
export class Replacer {
  count = 0;
  /** The text that is not yet written: what earlier chunks left open, then the new chunk. */
  private text = EMPTY;
  private length = 0;
  /** How much of it the scanner has read. */
  private scanned = 0;
  private output = EMPTY;
  private outputView = viewOf(EMPTY);
  private outputLength = 0;
  /** How far `text` has been written, and the next match to write. */
  private done = 0;
  private nextMatch = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly keys: Keys,
    private readonly replacements: Replacements,
    private readonly preserveCase: boolean,
  ) {}

  /** Takes whole characters and gives whole characters. Each piece is overwritten by the next. */
  *push(chunk: Uint8Array, last: boolean): Generator<Buffer> {
    this.text = grownBytes(this.text, this.length + chunk.length + SLACK);
    this.text.set(chunk, this.length);
    this.length += chunk.length;
    const decided = this.findMatches(last);

    this.done = this.nextMatch = 0;
    do yield this.write(decided);
    while (this.done < decided);

    this.text.copyWithin(0, decided, this.length);
    this.length -= decided;
    this.scanned -= decided;
  }

  /** Leaves the matches in the scanner, as places in `text`. Returns where the open text starts. */
  private findMatches(last: boolean): number {
    const { scanner, keys, text, length } = this;
    let end = last ? length : settledEnd(text, this.scanned, length);
    // A closing CR may be half of a CRLF.
    if (!last && !keys.plain && text[length - 1] === CR) end = length - 1;
    this.scanned = end;
    if (keys.plain && !mayBeDecomposed(text.subarray(0, end))) {
      scanner.scan(text, end, last);
      return end - scanner.open;
    }
    // The chunk before may have gone without keys.
    if (keys.plain) keys.clear();
    keys.add(text, keys.places[keys.length], end, last);
    scanner.scan(keys.bytes, keys.length, last);
    const { matches, filled, open } = scanner;
    const { places } = keys;
    for (let m = 0; m < filled; m += MATCH) {
      matches[m] = places[matches[m]];
      matches[m + 1] = places[matches[m + 1]];
    }
    const decided = places[keys.length - open];
    keys.keep(open);
    return decided;
  }

  private write(decided: number): Buffer {
    const { text, replacements, preserveCase } = this;
    const { matches, filled } = this.scanner;
    const { spans } = replacements;
    const view = viewOf(text);
    let { done, nextMatch: m } = this;
    this.outputLength = 0;
    for (; m < filled && this.outputLength < PIECE_BYTES; m += MATCH) {
      this.append(text, view, done, matches[m]);
      done = matches[m + 1];
      const shape = preserveCase ? shapeOf(text, matches[m], done) : Shape.AsWritten;
      const span = replacements.find(matches[m + 2], shape);
      this.append(replacements.bytes, replacements.view, spans[span], spans[span + 1]);
    }
    this.count += (m - this.nextMatch) / MATCH;
    this.nextMatch = m;
    this.done = m < filled ? done : decided;
    if (filled === 0) return text.subarray(0, decided);
    this.append(text, view, done, this.done);
    return this.output.subarray(0, this.outputLength);
  }

  private append(bytes: Buffer, view: DataView, start: number, end: number): void {
    let at = this.outputLength;
    this.outputLength += end - start;
    if (this.outputLength + SLACK > this.output.length) this.makeRoom();
    if (end - start >= LONG_RUN) {
      bytes.copy(this.output, at, start, end);
      return;
    }
    const { outputView } = this;
    for (; start < end; start += 4, at += 4)
      outputView.setInt32(at, view.getInt32(start, true), true);
  }

  private makeRoom(): void {
    this.output = grownBytes(this.output, Math.max(this.outputLength + SLACK, this.length));
    this.outputView = viewOf(this.output);
  }
}
