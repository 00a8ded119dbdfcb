// Most of a flood is plain lines, and their text can be had without the emulator, ten times faster.
import { viewOf } from '../../base/bytes';
import { applySgr, type Style } from '../../trail/output/style';

const [TAB, LF, CR, ESC, SPACE, DEL] = [0x09, 0x0a, 0x0d, 0x1b, 0x20, 0x7f];
const TAB_WIDTH = 8;
const [BRACKET, ZERO, NINE, SEMICOLON, ERASE, SGR] = Buffer.from('[09;Km');
/** As many as the emulator takes in one sequence. */
const MAX_CODES = 32;
const MAX_CODE = 0xffff;

export interface PlainLines {
  text: Buffer;
  /** The byte offset, ink and paper of each change of style. The first is at 0. */
  styles: Int32Array;
  /** The style that they leave. */
  style: Style;
}

let scratch = Buffer.alloc(0);
let styles = new Int32Array(3 * 1024);
let stylesEnd = 0;
const codes = new Int32Array(MAX_CODES);

function noteStyle(offset: number, ink: number, paper: number): void {
  if (stylesEnd > 0 && styles[stylesEnd - 3] === offset) stylesEnd -= 3;
  if (stylesEnd === styles.length) {
    const larger = new Int32Array(styles.length * 2);
    larger.set(styles);
    styles = larger;
  }
  styles[stylesEnd++] = offset;
  styles[stylesEnd++] = ink;
  styles[stylesEnd++] = paper;
}

/** The text from `offset` on is gone, and what takes its place has this style. */
function restyleFrom(offset: number, { ink, paper }: Style): void {
  while (stylesEnd > 0 && styles[stylesEnd - 3] >= offset) stylesEnd -= 3;
  noteStyle(offset, ink, paper);
}

/** Past a colour code (SGR), which it applies, or an erase to the line's end (EL 0), else -1. */
function takeSequence(bytes: Uint8Array, at: number, style: Style): number {
  if (bytes[at++] !== BRACKET) return -1;
  let count = 0;
  for (let code = 0; ; at++) {
    const byte = bytes[at];
    if (byte >= ZERO && byte <= NINE) {
      if ((code = code * 10 + byte - ZERO) > MAX_CODE) return -1;
      continue;
    }
    if (count === MAX_CODES) return -1;
    codes[count++] = code;
    code = 0;
    if (byte === SGR) return applySgr(style, codes, count) ? at + 1 : -1;
    if (byte !== SEMICOLON) return byte === ERASE && count === 1 && codes[0] === 0 ? at + 1 : -1;
  }
}

/** Whether all four bytes of a word lie from the space to the tilde. */
const isPrintable = (word: number): boolean =>
  ((word | (word - 0x20202020) | (word + 0x01010101)) & 0x80808080) === 0;

/** Returns the length of the text, or -1. */
function convert(bytes: Uint8Array, out: Buffer, columns: number, style: Style): number {
  const [from, to] = [viewOf(bytes), viewOf(out)];
  const { length } = bytes;
  let cursor = 0;
  let lineStart = 0;
  /** Where the text ends that a CR went back over. */
  let drawnEnd = 0;
  /** Only the emulator knows the widths of other characters, so columns are counted in ASCII alone. */
  let isAscii = true;
  /** Likewise it alone knows the style of each cell that a row which is drawn again leaves showing. */
  let isStyled = (style.ink | style.paper) !== 0;
  stylesEnd = 0;
  noteStyle(0, style.ink, style.paper);
  for (let at = 0; at < length;) {
    for (let word; at + 4 <= length && isPrintable((word = from.getInt32(at, true))); at += 4) {
      to.setInt32(cursor, word, true);
      cursor += 4;
    }
    const byte = bytes[at++];
    if (byte >= SPACE && byte < DEL) {
      out[cursor++] = byte;
    } else if (byte === CR && bytes[at] === LF) {
      if ((!isAscii && drawnEnd > lineStart) || (isStyled && drawnEnd > cursor)) return -1;
      at++;
      cursor = Math.max(cursor, drawnEnd);
      while (cursor > lineStart && out[cursor - 1] === SPACE) cursor--;
      if (isStyled && styles[stylesEnd - 3] > cursor) restyleFrom(cursor, style);
      out[cursor++] = LF;
      lineStart = drawnEnd = cursor;
      isAscii = true;
      isStyled = (style.ink | style.paper) !== 0;
    } else if (byte === CR) {
      if (bytes[at] === CR) continue;
      if (!isAscii || cursor - lineStart >= columns) return -1;
      drawnEnd = Math.max(cursor, drawnEnd);
      cursor = lineStart;
      if (isStyled) restyleFrom(cursor, style);
    } else if (byte > DEL) {
      // U+0080 to U+009F are controls.
      if (byte === 0xc2 && bytes[at] >= 0x80 && bytes[at] < 0xa0) return -1;
      out[cursor++] = byte;
      isAscii = false;
    } else if (byte === ESC) {
      at = takeSequence(bytes, at, style);
      if (at < 0) return -1;
      if (bytes[at - 1] === SGR) {
        noteStyle(cursor, style.ink, style.paper);
        isStyled = true;
      } else if (isAscii) {
        drawnEnd = lineStart;
      }
    } else if (byte === TAB) {
      const stop = cursor + TAB_WIDTH - ((cursor - lineStart) % TAB_WIDTH);
      const fits = stop - lineStart < columns && stop + length - at <= out.length;
      if (!isAscii || !fits || cursor < drawnEnd) return -1;
      // A tab passes over cells, and leaves them as they were.
      if (isStyled) noteStyle(cursor, 0, 0);
      while (cursor < stop) out[cursor++] = SPACE;
      if (isStyled) noteStyle(cursor, style.ink, style.paper);
    } else {
      return -1;
    }
  }
  return cursor;
}

/**
 * What whole CRLF lines leave on a blank screen `columns` wide, exactly as the emulator would give
 * it; undefined if they hold anything but characters, tabs, colours and a row that is drawn again.
 * The result is valid until the next call.
 */
export function plainLines(
  bytes: Uint8Array,
  columns: number,
  { ink, paper }: Style = { ink: 0, paper: 0 },
): PlainLines | undefined {
  if (scratch.length < bytes.length * 2) scratch = Buffer.allocUnsafe(bytes.length * 2);
  const style = { ink, paper };
  const length = convert(bytes, scratch, columns, style);
  if (length < 0) return undefined;
  return { text: scratch.subarray(0, length), styles: styles.subarray(0, stylesEnd), style };
}
