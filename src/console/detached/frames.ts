// What a detached relay and the terminal in front of it say to each other: a kind, a length, a body.

/** Each side starts with `hello`. The bodies of `input` and `output` are UTF-8, and the others' JSON. */
export const KIND = { hello: 1, input: 2, resize: 3, hangUp: 4, output: 5, exit: 6 };

const HEADER_BYTES = 5;
/** Longer input or output goes in several frames. */
export const MAX_BODY_BYTES = 64 * 1024;

export interface Frame {
  kind: number;
  body: Buffer;
}

const isInsideCharacter = (byte: number | undefined): boolean => ((byte ?? 0) & 0xc0) === 0x80;

/** Each frame holds whole characters. */
export function encodeText(kind: number, text: string): Buffer {
  const bytes = Buffer.from(text);
  const parts: Buffer[] = [];
  for (let start = 0, end; start < bytes.length; start = end) {
    end = Math.min(bytes.length, start + MAX_BODY_BYTES);
    while (isInsideCharacter(bytes[end])) end--;
    const header = Buffer.alloc(HEADER_BYTES, kind);
    header.writeUInt32LE(end - start, 1);
    parts.push(header, bytes.subarray(start, end));
  }
  return Buffer.concat(parts);
}

export const encodeJson = (kind: number, value: object = {}): Buffer =>
  encodeText(kind, JSON.stringify(value));

/** Empty if the body is no JSON object. */
export function decodeJson<T extends object>({ body }: Frame): Partial<T> {
  try {
    return { ...(JSON.parse(body.toString()) as T) };
  } catch {
    return {};
  }
}

export class FrameReader {
  private rest: Buffer = Buffer.alloc(0);

  /** Undefined if the stream is not made of frames. */
  push(chunk: Buffer): Frame[] | undefined {
    const frames: Frame[] = [];
    this.rest = this.rest.length > 0 ? Buffer.concat([this.rest, chunk]) : chunk;
    while (this.rest.length >= HEADER_BYTES) {
      const end = HEADER_BYTES + this.rest.readUInt32LE(1);
      if (end > HEADER_BYTES + MAX_BODY_BYTES) return undefined;
      if (end > this.rest.length) break;
      frames.push({ kind: this.rest[0], body: this.rest.subarray(HEADER_BYTES, end) });
      this.rest = this.rest.subarray(end);
    }
    return frames;
  }
}
