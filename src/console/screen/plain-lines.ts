// Most of a flood is plain lines, and their text can be had without the emulator, ten times faster.

const [TAB, LF, CR, ESC, SPACE, DEL] = [0x09, 0x0a, 0x0d, 0x1b, 0x20, 0x7f];
const TAB_WIDTH = 8;

let scratch = Buffer.alloc(0);

/** Past a colour code (SGR) or an erase to the line's end (EL 0) that starts at `at`, else -1. */
function skipStyle(bytes: Uint8Array, at: number): number {
  if (bytes[at + 1] !== 0x5b) return -1;
  let end = at + 2;
  while (bytes[end] >= 0x30 && bytes[end] <= 0x3b) end++;
  const erases =
    bytes[end] === 0x4b && (end === at + 2 || (end === at + 3 && bytes[at + 2] === 0x30));
  return bytes[end] === 0x6d || erases ? end + 1 : -1;
}

/**
 * The text that whole CRLF lines leave on a blank screen `columns` wide, exactly as the emulator
 * would give it; undefined if they hold anything but characters, tabs and colours.
 * The result is valid until the next call.
 */
export function plainLines(bytes: Uint8Array, columns: number): Buffer | undefined {
  if (scratch.length < bytes.length * 2) scratch = Buffer.allocUnsafe(bytes.length * 2);
  const out = scratch;
  const { length } = bytes;
  let size = 0;
  let lineStart = 0;
  let isAscii = true;
  for (let at = 0; at < length;) {
    const byte = bytes[at++];
    if (byte >= SPACE && byte < DEL) {
      out[size++] = byte;
    } else if (byte === CR && bytes[at] === LF) {
      at++;
      while (size > lineStart && out[size - 1] === SPACE) size--;
      out[size++] = LF;
      lineStart = size;
      isAscii = true;
    } else if (byte > DEL) {
      // U+0080 to U+009F are controls.
      if (byte === 0xc2 && bytes[at] >= 0x80 && bytes[at] < 0xa0) return undefined;
      out[size++] = byte;
      isAscii = false;
    } else if (byte === ESC) {
      at = skipStyle(bytes, at - 1);
      if (at < 0) return undefined;
    } else if (byte === TAB) {
      // Only the emulator knows the widths of other characters, and what a tab does at the margin.
      const stop = size + TAB_WIDTH - ((size - lineStart) % TAB_WIDTH);
      if (!isAscii || stop - lineStart >= columns || stop + length - at > out.length)
        return undefined;
      while (size < stop) out[size++] = SPACE;
    } else {
      return undefined;
    }
  }
  return out.subarray(0, size);
}
