// What must be known of an input before its first byte is translated, found by looking ahead.
import { isAscii } from 'node:buffer';
import { SNIFF_BYTES, sniffEightBit, sniffEncoding } from '../../base/text-file';
import { EMPTY } from '../engine/grow';
import { CR, LF, wholeEnd } from '../engine/utf8';
import type { Input } from '../files/input';
import type { Newline } from '../rules/model';
import { Decoder } from './decoder';
import { likelierEncodings } from './guess';
import { findEncoding, isUtf16 } from './names';
import { hasBinarySignature } from './signature';

/** Chunks that are not plain ASCII are gathered up to this size, to tell UTF-8 from Latin-1. */
const SAMPLE_BYTES = 1024 * 1024;

/** Of plain ASCII, only what touches the other text says anything about that. */
const EDGE_BYTES = 64;

const edgesOf = (bytes: Buffer): Buffer =>
  bytes.length <= 2 * EDGE_BYTES
    ? bytes
    : Buffer.concat([bytes.subarray(0, EDGE_BYTES), bytes.subarray(-EDGE_BYTES)]);

export interface Guess {
  /** Undefined for a pipe that has shown only ASCII so far. */
  encoding: string | undefined;
  /** Encodings that fit the text better than that one, the likeliest first. */
  rivals?: string[];
}

export interface Survey extends Guess {
  bomBytes: number;
  binary: boolean;
}

/** Tells UTF-8 from Windows-1252, however late the first byte comes that is not ASCII. */
export async function surveyNonAscii(input: Input, taken = EMPTY): Promise<Guess> {
  const sample = [taken];
  let size = taken.length;
  let ended = false;
  let between = EMPTY;
  for await (const chunk of input.ahead()) {
    ended = chunk.length === 0;
    if (isAscii(chunk)) {
      between = edgesOf(Buffer.concat([between, edgesOf(chunk)]));
      continue;
    }
    sample.push(between, Buffer.from(chunk));
    between = EMPTY;
    if ((size += chunk.length) >= SAMPLE_BYTES) break;
  }
  if (size === 0) return { encoding: ended ? 'utf-8' : undefined };
  const all = Buffer.concat([...sample, between]);
  const bytes = ended ? all : all.subarray(0, wholeEnd(all));
  const encoding = sniffEightBit(bytes);
  return { encoding, rivals: await likelierEncodings(bytes, encoding) };
}

/** A byte-order mark outranks `$from`, which outranks a guess. */
export async function surveyEncoding(input: Input, stated: string | undefined): Promise<Survey> {
  const head: Buffer[] = [];
  let size = 0;
  for await (const chunk of input.ahead()) {
    head.push(Buffer.from(chunk.subarray(0, SNIFF_BYTES - size)));
    if ((size += chunk.length) >= SNIFF_BYTES) break;
  }
  const start = Buffer.concat(head);
  const sniffed = sniffEncoding(start);
  if (sniffed.bomBytes > 0) return sniffed;
  const encoding = stated && findEncoding(stated)!.name;
  if (encoding && isUtf16(encoding)) return { encoding, bomBytes: 0, binary: false };
  if (sniffed.binary || isUtf16(sniffed.encoding)) return sniffed;
  if (await hasBinarySignature(start)) return { ...sniffed, binary: true };
  return { ...sniffed, ...(encoding ? { encoding } : await surveyNonAscii(input)) };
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
