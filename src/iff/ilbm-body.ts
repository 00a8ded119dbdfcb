// The BODY of an ILBM: rows of bit planes, plain or packed with ByteRun1.
import { type Chunk, HEADER_BYTES, type IffProblem } from './chunks';

/** Two bytes of ByteRun1 stand for at most 128. */
const MAX_EXPANSION = 64;

/** The body's first `size` bytes. Runs may cross rows, as some writers let them. */
export function unpackBody(body: Chunk, packed: boolean, size: number): Uint8Array | IffProblem {
  const { data } = body;
  const tooShort = {
    problem: 'BODY ends before the picture does',
    offset: body.offset + HEADER_BYTES + data.length,
  };
  if (size > data.length * (packed ? MAX_EXPANSION : 1)) return tooShort;
  if (!packed) return data;

  const bytes = new Uint8Array(size);
  for (let from = 0, to = 0; to < size;) {
    if (from + 1 >= data.length) return tooShort;
    const code = data.readInt8(from++);
    if (code >= 0) {
      const count = Math.min(code + 1, size - to);
      if (from + count > data.length) return tooShort;
      for (const end = to + count; to < end;) bytes[to++] = data[from++];
    } else if (code !== -128) {
      bytes.fill(data[from++], to, (to += 1 - code));
    }
  }
  return bytes;
}

/** Gathers one row's planes into a number for each pixel; plane 0 is the lowest bit. */
export function gatherPlanes(
  row: Uint8Array,
  planeBytes: number,
  planes: number,
  values: Uint32Array,
): void {
  values.fill(0);
  for (let plane = 0; plane < planes; plane++) {
    const start = plane * planeBytes;
    for (let x = 0; x < values.length; x++)
      values[x] |= ((row[start + (x >> 3)] >> (7 - (x & 7))) & 1) << plane;
  }
}
