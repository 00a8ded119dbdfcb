/** The same memory, with a Buffer's methods. Bytes lose those on their way between threads. */
export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Copies as much as fits, and returns how much. Into shared memory, `copy` is ten times slower. */
export function copyInto(target: Buffer, at: number, source: Buffer): number {
  const length = Math.min(source.length, target.length - at);
  if (length > 0) target.fill(source, at, at + length);
  return Math.max(0, length);
}

/** Whether a byte of UTF-8 continues a character rather than starts one. */
export const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;
