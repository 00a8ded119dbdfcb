// The engine works on UTF-8, and passes over bytes that are not. An undecodable byte of UTF-8 input
// therefore travels as itself. One from any other encoding travels as a marker and two halves, so
// that it cannot join its neighbours to form a character.
const MARKER = 0xff;
export const WRAPPED_BYTES = 3;

export const wrapRaw = (bytes: Uint8Array): Buffer =>
  Buffer.from([...bytes].flatMap((byte) => [MARKER, 0x80 | (byte >> 4), 0x80 | (byte & 0xf)]));

export const unwrapRaw = (text: Uint8Array, at: number): number =>
  ((text[at + 1] & 0xf) << 4) | (text[at + 2] & 0xf);
