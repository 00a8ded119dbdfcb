import iconv from 'iconv-lite';
import { isAscii } from 'node:buffer';
import { decode } from '../../base/text-file';
import { EMPTY } from '../engine/grow';
import { wholeEnd } from '../engine/utf8';
import { isSameEncoding } from './names';
import { wrapRaw } from './raw-bytes';

/** UTF-8 for the start of some bytes, and how many of them that took. */
type Decoded = [text: Buffer, used: number];

const LONE_SURROGATE = /\p{Surrogate}/gu;
/** GB 18030 has the longest. */
const MAX_CHARACTER_BYTES = 4;

function decodeUtf8(bytes: Buffer, last: boolean): Decoded {
  const used = last ? bytes.length : wholeEnd(bytes);
  return [bytes.subarray(0, used), used];
}

function decodeUtf16(bytes: Buffer, last: boolean, encoding: 'utf-16le' | 'utf-16be'): Decoded {
  let text = decode(bytes, encoding);
  if (!last && /[\ud800-\udbff]/.test(text.slice(-1))) text = text.slice(0, -1);
  const parts: Buffer[] = [];
  let done = 0;
  for (const { index } of text.matchAll(LONE_SURROGATE)) {
    parts.push(Buffer.from(text.slice(done, index)));
    parts.push(wrapRaw(bytes.subarray(index * 2, index * 2 + 2)));
    done = index + 1;
  }
  parts.push(Buffer.from(text.slice(done)));
  if (last) parts.push(wrapRaw(bytes.subarray(text.length * 2)));
  return [Buffer.concat(parts), last ? bytes.length : text.length * 2];
}

/** With `exact`, a second code for a character stays raw, since it would come back as the first. */
function decodeLegacy(bytes: Buffer, last: boolean, encoding: string, exact: boolean): Decoded {
  const decodeIfValid = (start: number, end: number): Buffer | undefined => {
    const part = bytes.subarray(start, end);
    if (isAscii(part)) return part;
    const text = iconv.decode(part, encoding);
    if (text.includes('\ufffd')) return undefined;
    if (!exact || iconv.encode(text, encoding).equals(part)) return Buffer.from(text);
    return part.length <= MAX_CHARACTER_BYTES && [...text].length === 1 ? wrapRaw(part) : undefined;
  };
  for (let cut = 0; cut < (last ? 1 : MAX_CHARACTER_BYTES) && cut < bytes.length; cut++) {
    const text = decodeIfValid(0, bytes.length - cut);
    if (text) return [text, bytes.length - cut];
  }

  // iconv-lite does not say which bytes it could not read, so go a character at a time.
  const parts: Buffer[] = [];
  let at = 0;
  while (at < bytes.length) {
    let end = at + 1;
    while (bytes[at] < 0x80 && bytes[end] < 0x80) end++;
    let text = decodeIfValid(at, end);
    while (!text && end < Math.min(bytes.length, at + MAX_CHARACTER_BYTES))
      text = decodeIfValid(at, ++end);
    if (!text && !last && end < at + MAX_CHARACTER_BYTES) break;
    parts.push(text ?? wrapRaw(bytes.subarray(at, at + 1)));
    at = text ? end : at + 1;
  }
  return [Buffer.concat(parts), at];
}

/** Turns a stream into whole UTF-8 characters, losing nothing on the way to the encoding `to`. */
export class Decoder {
  private held = EMPTY;

  constructor(
    private readonly from: string,
    private readonly to: string,
  ) {}

  push(chunk: Buffer, last: boolean): Buffer {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    const [text, used] = this.decode(bytes, last);
    this.held = Buffer.from(bytes.subarray(used));
    return text;
  }

  private decode(bytes: Buffer, last: boolean): Decoded {
    const { from, to } = this;
    if (from === 'utf-8') return decodeUtf8(bytes, last);
    if (from === 'utf-16le' || from === 'utf-16be') return decodeUtf16(bytes, last, from);
    return decodeLegacy(bytes, last, from, isSameEncoding(from, to));
  }
}
