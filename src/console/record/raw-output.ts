// Output as it lay in a backlog. Its memory moves to the thread that stores it, without a copy.
import { isContinuation } from '../../base/bytes';
import { RichBuilder, type RichText, TIME } from '../../trail/output/rich-text';

/** Small enough that the garbage of masking a piece dies young. */
const PIECE_BYTES = 16 * 1024;
const LF = 0x0a;

export interface RawOutput {
  /** UTF-8. */
  text: Uint8Array<ArrayBuffer>;
  /** As in `RichText`, but offsets count bytes, the skipped ones too, and wrap around at 32 bits. */
  changes: Int32Array<ArrayBuffer>;
  /** How many bytes before `text` the backlog has lost. */
  skipped: number;
}

export const plainOutput = (text: string): RawOutput => ({
  text: new TextEncoder().encode(text),
  changes: new Int32Array(0),
  skipped: 0,
});

export const memoryOf = ({ text, changes }: RawOutput): ArrayBuffer[] => [
  text.buffer,
  changes.buffer,
];

/** After a line if it can: masking holds back half a line, which takes two more copies. */
function pieceEnd(text: Buffer, start: number): number {
  let end = start + PIECE_BYTES;
  if (end >= text.length) return text.length;
  const lines = text.subarray(start, end).lastIndexOf(LF) + 1;
  if (lines > 0) return start + lines;
  while (isContinuation(text[end])) end++;
  return end;
}

/** Reads the output once, and then gives its memory back. */
export function* piecesOf(raw: RawOutput): Generator<RichText> {
  const { changes, skipped } = raw;
  const text = Buffer.from(raw.text.buffer, raw.text.byteOffset, raw.text.length);
  let next = 0;
  let [ink, paper, ticks] = [0, 0, -1];
  for (let start = 0, end; start < text.length; start = end) {
    end = pieceEnd(text, start);
    const whole = text.toString('utf8', start, end);
    const piece = new RichBuilder();
    for (let at = start, chars = 0; at < end;) {
      for (; next < changes.length && ((changes[next] - skipped) | 0) <= at; next += 3) {
        if (changes[next + 1] === TIME) {
          ticks = changes[next + 2];
        } else {
          ink = changes[next + 1];
          paper = changes[next + 2];
        }
      }
      piece.change(chars, ink, paper);
      if (ticks >= 0) piece.change(chars, TIME, ticks);
      const to = next < changes.length ? Math.min(end, (changes[next] - skipped) | 0) : end;
      chars += whole.length === end - start ? to - at : text.toString('utf8', at, to).length;
      at = to;
    }
    yield piece.addText(whole).build();
  }
  for (const memory of memoryOf(raw)) if (memory.resizable) memory.resize(0);
}
