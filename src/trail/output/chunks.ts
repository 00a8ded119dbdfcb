// Output is kept in deflated chunks, so that a search unpacks only the few that can match.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { countLineEnds } from '../../base/lines';
import { damage } from '../store/sqlite';
import { RichCursor, type RichText } from './rich-text';

/** Larger chunks pack better, but each hit of a search unpacks one. */
export const CHUNK_CHARS = 8 * 1024;
/** A word that goes on for this long is cut, so that a chunk is never without a bound. */
const MAX_WORD_CHARS = 128 * 1024;
/** Fewer bytes of changes than this gain nothing from deflate. */
const MIN_PACKED_BYTES = 48;
const [RAW, PACKED] = [0, 1];
/** Room enough for a chunk. Setting up the default tables takes a quarter of the time of packing. */
const SMALL_TABLES = { windowBits: 14, memLevel: 6 };

/** A place in an output: how many line ends come before it, and how many characters of its line. */
export interface Position {
  line: number;
  col: number;
}

export interface Chunk extends Position {
  data: Uint8Array;
  changes: Uint8Array | null;
}

export function positionAfter({ line, col }: Position, text: string): Position {
  const lastLine = text.lastIndexOf('\n') + 1;
  return {
    line: line + countLineEnds(text),
    col: (lastLine > 0 ? 0 : col) + text.length - lastLine,
  };
}

/** Cuts after a line end, else after a blank. */
function chunkEnd(text: string, start: number, size: number): number {
  if (text.length - start <= size) return text.length;
  const lineEnd = text.slice(start, start + size).lastIndexOf('\n');
  if (lineEnd >= 0) return start + lineEnd + 1;
  const blank = text.slice(start + size, start + MAX_WORD_CHARS).search(/[ \t\n]/);
  if (blank >= 0) return start + size + blank + 1;
  const end = Math.min(text.length, start + MAX_WORD_CHARS);
  return /[\udc00-\udfff]/.test(text.charAt(end)) ? end + 1 : end;
}

export function* splitIntoChunks(rich: RichText, size = CHUNK_CHARS): Generator<RichText> {
  const cursor = new RichCursor(rich);
  while (cursor.offset < rich.text.length)
    yield cursor.take(chunkEnd(rich.text, cursor.offset, size));
}

/** As base-128 numbers, lowest digits first: the offset's rise, `ink` + 1, and the third. */
function packChanges(changes: number[]): Uint8Array | null {
  if (changes.length === 0) return null;
  const bytes = Buffer.allocUnsafe(changes.length * 5);
  let end = 0;
  for (let i = 0; i < changes.length; i++) {
    let value = changes[i];
    if (i % 3 === 0 && i > 0) value -= changes[i - 3];
    else if (i % 3 === 1) value++;
    for (; value > 0x7f; value >>>= 7) bytes[end++] = value | 0x80;
    bytes[end++] = value;
  }
  const raw = bytes.subarray(0, end);
  const isPacked = end >= MIN_PACKED_BYTES;
  const body = isPacked ? deflateRawSync(raw, { ...SMALL_TABLES, chunkSize: 1024 }) : raw;
  return Buffer.concat([Uint8Array.of(isPacked ? PACKED : RAW), body]);
}

function unpackChanges(packed: Uint8Array | null): number[] {
  const changes: number[] = [];
  if (!packed) return changes;
  let [value, shift] = [0, 0];
  for (const byte of packed[0] === PACKED ? inflate(packed.subarray(1)) : packed.subarray(1)) {
    value += (byte & 0x7f) * 2 ** shift;
    shift += 7;
    if (byte > 0x7f) continue;
    const place = changes.length % 3;
    changes.push(place === 0 ? value + (changes.at(-3) ?? 0) : place === 1 ? value - 1 : value);
    value = shift = 0;
  }
  return changes;
}

export const packChunk = ({ text, changes }: RichText, { line, col }: Position): Chunk => ({
  line,
  col,
  // By default each result would hold on to 16 KB.
  data: deflateRawSync(text, { ...SMALL_TABLES, chunkSize: 4096 }),
  changes: packChanges(changes),
});

function inflate(data: Uint8Array): Buffer {
  try {
    // Room for one chunk; the default would allocate twice that.
    return inflateRawSync(data, { chunkSize: CHUNK_CHARS + 1024 });
  } catch (error) {
    throw damage(error);
  }
}

export const chunkBytes = ({ data }: Pick<Chunk, 'data'>): Buffer => inflate(data);

export const unpackChunk = (chunk: Chunk): RichText => ({
  text: chunkBytes(chunk).toString(),
  changes: unpackChanges(chunk.changes),
});
