// What must be known of an input before its first byte is translated, found by looking ahead.
import { isAscii } from 'node:buffer';
import { SNIFF_BYTES, sniffEightBit, sniffEncoding } from '../../base/text-file';
import { EMPTY } from '../engine/grow';
import { CR, LF, wholeEnd } from '../engine/utf8';
import type { Input } from '../files/input';
import type { Newline } from '../rules/model';
import { Decoder } from './decoder';
import { findEncoding, isUtf16 } from './names';

/** Chunks that are not plain ASCII are gathered up to this size, to tell UTF-8 from Latin-1. */
const SAMPLE_BYTES = 1024 * 1024;

export interface Survey {
  /** Undefined for a pipe that has shown only ASCII so far. */
  encoding: string | undefined;
  bomBytes: number;
  binary: boolean;
}

/** Tells UTF-8 from Windows-1252, however late the first byte comes that is not ASCII. */
export async function surveyNonAscii(input: Input, taken = EMPTY): Promise<string | undefined> {
  const sample = [taken];
  let size = taken.length;
  let ended = false;
  for await (const chunk of input.ahead()) {
    ended = chunk.length === 0;
    if (isAscii(chunk)) continue;
    sample.push(Buffer.from(chunk));
    if ((size += chunk.length) >= SAMPLE_BYTES) break;
  }
  if (size === 0) return ended ? 'utf-8' : undefined;
  const bytes = Buffer.concat(sample);
  return sniffEightBit(ended ? bytes : bytes.subarray(0, wholeEnd(bytes)));
}

/** A byte-order mark outranks `$from`, which outranks a guess. */
export async function surveyEncoding(input: Input, stated: string | undefined): Promise<Survey> {
  const head: Buffer[] = [];
  let size = 0;
  for await (const chunk of input.ahead()) {
    head.push(Buffer.from(chunk.subarray(0, SNIFF_BYTES - size)));
    if ((size += chunk.length) >= SNIFF_BYTES) break;
  }
  const sniffed = sniffEncoding(Buffer.concat(head));
  if (sniffed.bomBytes > 0) return sniffed;
  const encoding = stated && findEncoding(stated)!.name;
  if (encoding && isUtf16(encoding)) return { encoding, bomBytes: 0, binary: false };
  if (sniffed.binary || isUtf16(sniffed.encoding)) return sniffed;
  return { ...sniffed, encoding: encoding ?? (await surveyNonAscii(input)) };
}

/** The input's own style is that of its first line end. */
export async function surveyNewline(input: Input, encoding: string): Promise<Newline> {
  // In every other encoding, CR and LF are the bytes that they are in UTF-8.
  const decoder = isUtf16(encoding) ? new Decoder(encoding, encoding) : undefined;
  let endsInCr = false;
  for await (const chunk of input.ahead()) {
    const text = decoder?.push(chunk, false) ?? chunk;
    if (text.length === 0) continue;
    if (endsInCr) return text[0] === LF ? '\r\n' : '\r';
    const [cr, lf] = [text.indexOf(CR), text.indexOf(LF)];
    if (lf >= 0 && (cr < 0 || lf < cr)) return '\n';
    if (cr >= 0 && cr + 1 < text.length) return lf === cr + 1 ? '\r\n' : '\r';
    endsInCr = cr >= 0;
  }
  return endsInCr ? '\r' : '\n';
}
