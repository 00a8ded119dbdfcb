/** `array` if it has `length` items, else a longer copy. */
export function grown(array: Int32Array, length: number): Int32Array {
  if (array.length >= length) return array;
  const longer = new Int32Array(Math.max(length, Math.ceil(array.length * 1.5)));
  longer.set(array);
  return longer;
}

/** The same for bytes. */
export function grownBytes(bytes: Buffer, length: number): Buffer {
  if (bytes.length >= length) return bytes;
  const longer = Buffer.alloc(Math.max(length, Math.ceil(bytes.length * 1.5)));
  longer.set(bytes);
  return longer;
}

export const EMPTY: Buffer = Buffer.alloc(0);
