import iconv from 'iconv-lite';

export interface Encoding {
  /** `utf-8`, `utf-16le`, `utf-16be`, or any of iconv-lite's names for a legacy encoding. */
  name: string;
  /** Whether `$to` with this encoding writes a byte-order mark. */
  bom: boolean;
}

const UNICODE = new Map<string, Encoding>([
  ['utf8', { name: 'utf-8', bom: false }],
  ['utf8bom', { name: 'utf-8', bom: true }],
  ['utf16', { name: 'utf-16le', bom: true }],
  ['utf16le', { name: 'utf-16le', bom: true }],
  ['utf16be', { name: 'utf-16be', bom: true }],
]);

const ASCII = Buffer.from(Array.from({ length: 0x80 }, (_, byte) => byte));

export const isUtf16 = (name: string): boolean => name.startsWith('utf-16');

/** Legacy encodings must extend ASCII, which leaves out those with shift states, such as UTF-7. */
export function findEncoding(name: string): Encoding | undefined {
  const unicode = UNICODE.get(name.replace(/[-_]/g, ''));
  if (unicode) return unicode;
  // iconv-lite looks names up in a plain object.
  if (name.replace(/[^a-z\d]/g, '') in {} || !iconv.encodingExists(name)) return undefined;
  return iconv.decode(ASCII, name) === ASCII.toString() ? { name, bom: false } : undefined;
}

export const isSameEncoding = (a: string, b: string): boolean =>
  a === b || iconv.getCodec(a) === iconv.getCodec(b);
