// Most of a flood is plain lines, and their text can be had without the emulator, ten times faster.
import { viewOf } from '../../base/bytes';

const [TAB, LF, CR, ESC, SPACE, DEL] = [0x09, 0x0a, 0x0d, 0x1b, 0x20, 0x7f];
const TAB_WIDTH = 8;
const ERASE = 0x4b;

let scratch = Buffer.alloc(0);

/** Past a colour code (SGR) or an erase to the line's end (EL 0) that starts at `at`, else -1. */
function skipStyle(bytes: Uint8Array, at: number): number {
  if (bytes[at + 1] !== 0x5b) return -1;
  let end = at + 2;
  while (bytes[end] >= 0x30 && bytes[end] <= 0x3b) end++;
  const erases =
    bytes[end] === ERASE && (end === at + 2 || (end === at + 3 && bytes[at + 2] === 0x30));
  return bytes[end] === 0x6d || erases ? end + 1 : -1;
}

/** Whether all four bytes of a word lie from the space to the tilde. */
const isPrintable = (word: number): boolean =>
  ((word | (word - 0x20202020) | (word + 0x01010101)) & 0x80808080) === 0;

/** Returns the length of the text, or -1. */
function convert(bytes: Uint8Array, out: Buffer, columns: number): number {
  const [from, to] = [viewOf(bytes), viewOf(out)];
  const { length } = bytes;
  let cursor = 0;
  let lineStart = 0;
  /** Where the text ends that a CR went back over. */
  let drawnEnd = 0;
  /** Only the emulator knows the widths of other characters, so columns are counted in ASCII alone. */
  let isAscii = true;
  for (let at = 0; at < length;) {
    for (let word; at + 4 <= length && isPrintable((word = from.getInt32(at, true))); at += 4) {
      to.setInt32(cursor, word, true);
      cursor += 4;
    }
    const byte = bytes[at++];
    if (byte >= SPACE && byte < DEL) {
      out[cursor++] = byte;
    } else if (byte === CR && bytes[at] === LF) {
      if (!isAscii && drawnEnd > lineStart) return -1;
      at++;
      cursor = Math.max(cursor, drawnEnd);
      while (cursor > lineStart && out[cursor - 1] === SPACE) cursor--;
      out[cursor++] = LF;
      lineStart = drawnEnd = cursor;
      isAscii = true;
    } else if (byte === CR) {
      if (bytes[at] === CR) continue;
      if (!isAscii || cursor - lineStart >= columns) return -1;
      drawnEnd = Math.max(cursor, drawnEnd);
      cursor = lineStart;
    } else if (byte > DEL) {
      // U+0080 to U+009F are controls.
      if (byte === 0xc2 && bytes[at] >= 0x80 && bytes[at] < 0xa0) return -1;
      out[cursor++] = byte;
      isAscii = false;
    } else if (byte === ESC) {
      at = skipStyle(bytes, at - 1);
      if (at < 0) return -1;
      if (bytes[at - 1] === ERASE && isAscii) drawnEnd = lineStart;
    } else if (byte === TAB) {
      const stop = cursor + TAB_WIDTH - ((cursor - lineStart) % TAB_WIDTH);
      const fits = stop - lineStart < columns && stop + length - at <= out.length;
      if (!isAscii || !fits || cursor < drawnEnd) return -1;
      while (cursor < stop) out[cursor++] = SPACE;
    } else {
      return -1;
    }
  }
  return cursor;
}

/**
 * The text that whole CRLF lines leave on a blank screen `columns` wide, exactly as the emulator
 * would give it; undefined if they hold anything but characters, tabs, colours and a row that is
 * drawn again. The result is valid until the next call.
 */
export function plainLines(bytes: Uint8Array, columns: number): Buffer | undefined {
  if (scratch.length < bytes.length * 2) scratch = Buffer.allocUnsafe(bytes.length * 2);
  const length = convert(bytes, scratch, columns);
  return length < 0 ? undefined : scratch.subarray(0, length);
}
