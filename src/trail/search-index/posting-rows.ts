// The rows of a segment of the output index. A row lists, for a stretch of keys, which of the
// segment's chunks have each: as the rising numbers `(key - firstKey) * chunks + chunk`, whose
// gaps are written in Elias's delta code. A common key costs a bit or two for each chunk.
import { viewOf } from '../../base/bytes';

/** A look-up decodes one row, so rows are short. */
const ROW_BYTES = 384;
/** With `MAX_SEGMENT_CHUNKS`, this keeps a gap within 24 bits. */
const MAX_ROW_KEYS = 4096;
export const MAX_SEGMENT_CHUNKS = 4096;
/** The decoder reads four bytes at a time. */
const PADDING_BYTES = 4;

export interface PostingRow {
  firstKey: number;
  data: Uint8Array;
}

class BitWriter {
  private readonly bytes = new Uint8Array(ROW_BYTES + MAX_SEGMENT_CHUNKS * 5);
  private waiting = 0;
  private waitingBits = 0;
  length = 0;

  writeGap(gap: number): void {
    const size = 32 - Math.clz32(gap);
    this.write(size, 2 * (32 - Math.clz32(size)) - 1);
    if (size > 1) this.write(gap ^ (1 << (size - 1)), size - 1);
  }

  /** The zeros that it ends with are no code, and tell the decoder to stop. */
  take(): Uint8Array {
    this.write(0, (8 - this.waitingBits) % 8);
    this.bytes.fill(0, this.length, this.length + PADDING_BYTES);
    const data = this.bytes.slice(0, this.length + PADDING_BYTES);
    this.length = 0;
    return data;
  }

  private write(value: number, bits: number): void {
    this.waiting = (this.waiting << bits) | value;
    for (this.waitingBits += bits; this.waitingBits >= 8; this.waitingBits -= 8)
      this.bytes[this.length++] = this.waiting >>> (this.waitingBits - 8);
  }
}

/** The chunks that have `key` are `chunks[starts[key]]` up to `chunks[starts[key + 1]]`, rising. */
export function encodeRows(starts: Uint32Array, chunks: Uint16Array, count: number): PostingRow[] {
  const rows: PostingRow[] = [];
  const writer = new BitWriter();
  let [firstKey, last] = [0, -1];
  for (let key = 0; key < starts.length - 1; key++) {
    if (writer.length >= ROW_BYTES || key - firstKey === MAX_ROW_KEYS) {
      rows.push({ firstKey, data: writer.take() });
      [firstKey, last] = [key, -1];
    }
    const base = (key - firstKey) * count;
    for (let i = starts[key], end = starts[key + 1]; i < end; i++) {
      writer.writeGap(base + chunks[i] - last);
      last = base + chunks[i];
    }
  }
  rows.push({ firstKey, data: writer.take() });
  return rows;
}

/** The chunks that have `key`, rising. `row` is the last that starts at or before it. */
export function decodeRow({ firstKey, data }: PostingRow, key: number, count: number): number[] {
  const view = viewOf(data);
  const base = (key - firstKey) * count;
  const endBit = (data.length - PADDING_BYTES) * 8;
  const found: number[] = [];
  for (let bit = 0, number = -1; bit < endBit;) {
    const head = view.getInt32(bit >>> 3) << (bit & 7);
    const headBits = 2 * Math.clz32(head) + 1;
    if (headBits > 9) break;
    const size = head >>> (32 - headBits);
    bit += headBits;
    if (bit > endBit) break;
    const rest = (view.getInt32(bit >>> 3) << (bit & 7)) >>> 1;
    number += (rest | 0x80000000) >>> (32 - size);
    bit += size - 1;
    if (number >= base + count) break;
    if (number >= base) found.push(number - base);
  }
  return found;
}
