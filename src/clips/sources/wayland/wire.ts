// Wayland's wire format: an object, then a size and an opcode, then arguments in 32-bit words.

const HEADER_BYTES = 8;

export type Argument = number | string;

const padded = (bytes: number): number => (bytes + 3) & ~3;

function encodeArgument(value: Argument): Buffer {
  const text = typeof value === 'string' ? Buffer.from(`${value}\0`) : Buffer.alloc(0);
  const bytes = Buffer.alloc(4 + padded(text.length));
  bytes.writeUInt32LE(typeof value === 'string' ? text.length : value);
  text.copy(bytes, 4);
  return bytes;
}

export function encodeMessage(object: number, opcode: number, args: Argument[]): Buffer {
  const bytes = Buffer.concat([object, 0, ...args].map(encodeArgument));
  bytes.writeUInt16LE(opcode, 4);
  bytes.writeUInt16LE(bytes.length, 6);
  return bytes;
}

/** Gives its arguments in order. Past its end they are 0 or empty. */
export class Message {
  readonly object: number;
  readonly opcode: number;
  private at = HEADER_BYTES;

  constructor(private readonly bytes: Buffer) {
    this.object = bytes.readUInt32LE(0);
    this.opcode = bytes.readUInt16LE(4);
  }

  number(): number {
    this.at += 4;
    return this.at <= this.bytes.length ? this.bytes.readUInt32LE(this.at - 4) : 0;
  }

  text(): string {
    const length = Math.min(this.number(), this.bytes.length);
    const text = this.bytes.toString('utf8', this.at, this.at + Math.max(0, length - 1));
    this.at += padded(length);
    return text;
  }
}

/** Cuts a stream into messages. Their 16-bit size keeps what waits here under 64 KB. */
export class MessageReader {
  private rest = Buffer.alloc(0);

  /** Undefined if the stream is not Wayland's. */
  push(chunk: Uint8Array): Message[] | undefined {
    const messages: Message[] = [];
    this.rest = Buffer.concat([this.rest, chunk]);
    while (this.rest.length >= HEADER_BYTES) {
      const size = this.rest.readUInt16LE(6);
      if (size < HEADER_BYTES || size % 4 !== 0) return undefined;
      if (size > this.rest.length) break;
      messages.push(new Message(this.rest.subarray(0, size)));
      this.rest = this.rest.subarray(size);
    }
    return messages;
  }
}
