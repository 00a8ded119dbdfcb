import { isUtf8 } from 'node:buffer';
import { asBuffer } from './bytes';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

export interface Sniffed {
  encoding: Encoding;
  /** The length of the byte-order mark, or 0. */
  bomBytes: number;
  binary: boolean;
}

/** How much of a file's start `sniffEncoding` needs to tell text from binary. */
export const SNIFF_BYTES = 64 * 1024;

/** Windows-1252 at 0x80 to 0x9F; Node's own decoder reads them as Latin-1 in some versions. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|\xe0[\xa0-\xbf][\x80-\xbf]|\xed[\x80-\x9f][\x80-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]{2}|\xf0[\x90-\xbf][\x80-\xbf]{2}|[\xf1-\xf3][\x80-\xbf]{3}|\xf4[\x80-\x8f][\x80-\xbf]{2}/g;
const CONTROL = /[\0-\x06\x0e-\x19\x1c-\x1f]/;

const SHORT_BYTES = 64;

/** UTF-16 without a mark: the zero halves of ASCII letters all fall on one side. */
function sniffUtf16(head: Buffer): Encoding | undefined {
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i & 1]++;
  const [even, odd] = zeros;
  // In a few bytes, zeros fall on one side by chance, so there nearly all must be ASCII.
  const fewest = head.length * (head.length < SHORT_BYTES ? 0.35 : 0.125);
  if (head.length % 2 || Math.max(even, odd) < fewest) return undefined;
  const encoding = odd > even * 8 ? 'utf-16le' : even > odd * 8 ? 'utf-16be' : undefined;
  return encoding && !CONTROL.test(decode(head, encoding)) ? encoding : undefined;
}

/** Enough text that is not ASCII to judge by, and a bound on the work for a large file. */
const VOTING_BYTES = 1024 * 1024;

/** UTF-8 with a few damaged bytes is still UTF-8; Latin-1 hardly ever forms a valid sequence. */
export function sniffEightBit(bytes: Uint8Array): Encoding {
  if (isUtf8(bytes)) return 'utf-8';
  const first = bytes.findIndex((byte) => byte >= 0x80);
  const sample = asBuffer(bytes).toString('latin1', first, first + VOTING_BYTES);
  let valid = 0;
  const rest = sample.replace(UTF8_SEQUENCE, () => (valid++, ''));
  const damaged = rest.replace(/[\0-\x7f]+/g, '').length;
  return valid > 0 && valid * 2 >= damaged ? 'utf-8' : 'windows-1252';
}

/** Tells the encoding from a file's bytes, or from its start. */
export function sniffEncoding(bytes: Uint8Array): Sniffed {
  const all = asBuffer(bytes);
  const head = all.subarray(0, SNIFF_BYTES);
  const mark = head.toString('hex', 0, 4);
  // UTF-32's mark starts like UTF-16's.
  if (mark === 'fffe0000') return { encoding: 'utf-8', bomBytes: 0, binary: true };
  if (mark.startsWith('fffe')) return { encoding: 'utf-16le', bomBytes: 2, binary: false };
  if (mark.startsWith('feff')) return { encoding: 'utf-16be', bomBytes: 2, binary: false };
  if (mark.startsWith('efbbbf')) return { encoding: 'utf-8', bomBytes: 3, binary: false };
  if (head.includes(0)) {
    const encoding = sniffUtf16(head);
    return { encoding: encoding ?? 'utf-8', bomBytes: 0, binary: !encoding };
  }
  return { encoding: sniffEightBit(all), bomBytes: 0, binary: false };
}

export function decode(bytes: Uint8Array, encoding: Encoding): string {
  const buffer = asBuffer(bytes);
  switch (encoding) {
    case 'utf-8':
      return buffer.toString();
    case 'utf-16le':
      return buffer.toString('utf16le');
    case 'utf-16be':
      return Buffer.from(buffer.subarray(0, buffer.length & ~1))
        .swap16()
        .toString('utf16le');
    case 'windows-1252':
      return buffer
        .toString('latin1')
        .replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]);
  }
}

/** A file's text however it was saved, with line ends untouched; undefined for a binary file. */
export function decodeText(bytes: Uint8Array): string | undefined {
  const { encoding, bomBytes, binary } = sniffEncoding(bytes);
  return binary ? undefined : decode(bytes.subarray(bomBytes), encoding);
}
