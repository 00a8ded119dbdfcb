import { copyInto } from '../../base/bytes';

/** The end of a text, in a ring, so that a flood makes no garbage. */
export class ByteTail {
  /** How many bytes it has been given in all. */
  total = 0;
  private next = 0;

  /** The ring's pages cost no memory until they are written. */
  constructor(private ring: Buffer) {}

  /** Takes a longer view of the same memory, before the ring has filled. */
  grow(ring: Buffer): void {
    this.ring = ring;
  }

  append(text: string | Buffer): void {
    const bytes = typeof text === 'string' ? Buffer.from(text) : text;
    const { ring } = this;
    this.total += bytes.length;
    for (let at = Math.max(0, bytes.length - ring.length); at < bytes.length;) {
      const copied = copyInto(ring, this.next, bytes.subarray(at));
      at += copied;
      this.next = (this.next + copied) % ring.length;
    }
  }

  /** A view of the ring, put in order. Its start may be the end of a character. */
  bytes(): Buffer {
    const { ring, next } = this;
    if (this.total < ring.length) return ring.subarray(0, this.total);
    if (next > 0) {
      // Three reversals rotate it without a copy.
      ring.subarray(0, next).reverse();
      ring.subarray(next).reverse();
      ring.reverse();
      this.next = 0;
    }
    return ring;
  }
}
