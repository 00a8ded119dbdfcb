import iconv from 'iconv-lite';
import { isAscii, isUtf8 } from 'node:buffer';
import { byteLength, codePointAt } from '../engine/utf8';
import { isUtf16 } from './names';
import { unwrapRaw, WRAPPED_BYTES } from './raw-bytes';

/** Something at `offset` in the text that the output's encoding cannot hold. */
export class Unwritable extends Error {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}

const hex = (value: number, digits: number): string =>
  value.toString(16).toUpperCase().padStart(digits, '0');

function encodeExactly(text: string, to: string): Buffer | undefined {
  const bytes = iconv.encode(text, to);
  // iconv-lite writes "?" for what it lacks, and takes U+FFFD for a code page's unused byte.
  const exact = isUtf16(to) || (!text.includes('\ufffd') && iconv.decode(bytes, to) === text);
  return exact ? bytes : undefined;
}

function encodeRun(text: Buffer, start: number, end: number, to: string): Buffer {
  const run = text.subarray(start, end);
  if (to === 'utf-8' || (!isUtf16(to) && isAscii(run))) return run;
  const whole = encodeExactly(run.toString(), to);
  if (whole) return whole;
  const parts: Buffer[] = [];
  for (const char of run.toString()) {
    const bytes = encodeExactly(char, to);
    if (!bytes) {
      const message = `${to} has no "${char}" (U+${hex(char.codePointAt(0)!, 4)}). Add a rule for it, or "$to utf-8".`;
      throw new Unwritable(start, message);
    }
    parts.push(bytes);
    start += Buffer.byteLength(char);
  }
  return Buffer.concat(parts);
}

/** Turns whole characters that a `Decoder` read from the encoding `from` into the encoding `to`. */
export function encode(text: Buffer, from: string, to: string): Buffer {
  if (from === 'utf-8' && to === 'utf-8') return text;
  if (isUtf8(text)) return encodeRun(text, 0, text.length, to);
  const parts: Buffer[] = [];
  let start = 0;
  for (let at = 0; at < text.length;) {
    const code = codePointAt(text, at, text.length);
    if (code >= 0) {
      at += byteLength(code);
      continue;
    }
    parts.push(encodeRun(text, start, at, to));
    const byte = from === 'utf-8' ? text[at] : unwrapRaw(text, at);
    // One stray byte would put all the UTF-16 after it out of step.
    if (from !== to && (isUtf16(from) || isUtf16(to))) {
      const message = `the byte 0x${hex(byte, 2)} is not ${from}, so it cannot become ${to}. Name the input's encoding with $from.`;
      throw new Unwritable(at, message);
    }
    parts.push(Buffer.of(byte));
    start = at += from === 'utf-8' ? 1 : WRAPPED_BYTES;
  }
  return Buffer.concat([...parts, encodeRun(text, start, text.length, to)]);
}
