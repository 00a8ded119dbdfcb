import { isContinuation } from '../../base/bytes';

export const LF = 0x0a;
export const CR = 0x0d;

export const byteLength = (code: number): number =>
  code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;

const lengthFromLead = (lead: number): number => (lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

/** The code point that starts at `at`, or -1 where the bytes before `end` are not UTF-8. */
export function codePointAt(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return lead;
  const length = lengthFromLead(lead);
  if (lead < 0xc2 || lead > 0xf4 || at + length > end) return -1;
  let code = lead & (0x7f >> length);
  for (let i = at + 1; i < at + length; i++) {
    if (!isContinuation(bytes[i])) return -1;
    code = (code << 6) | (bytes[i] & 0x3f);
  }
  const valid = byteLength(code) === length && code <= 0x10ffff && code >> 11 !== 0xd800 >> 11;
  return valid ? code : -1;
}

/** Writes a code point, and returns the place after it. */
export function putCodePoint(bytes: Uint8Array, at: number, code: number): number {
  const length = byteLength(code);
  for (let i = length - 1; i > 0; i--, code >>= 6) bytes[at + i] = 0x80 | (code & 0x3f);
  bytes[at] = length === 1 ? code : (0xff00 >> length) | code;
  return at + length;
}

/** The last place at or before `end` that does not cut a character short. */
export function wholeEnd(bytes: Uint8Array, end = bytes.length): number {
  for (let at = end - 1; at >= 0 && at >= end - 3; at--) {
    if (isContinuation(bytes[at])) continue;
    return bytes[at] >= 0xc2 && at + lengthFromLead(bytes[at]) > end ? at : end;
  }
  return end;
}
