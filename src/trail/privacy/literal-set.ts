import type { Span } from './secret-rules/finder';

/** Any stretch of this length holds a whole gram that starts at a multiple of the stride. */
export const MIN_LITERAL_CHARS = 8;
const GRAM_CHARS = 4;
const STRIDE = MIN_LITERAL_CHARS - GRAM_CHARS + 1;
const HASH_BITS = 16;

function hashGram(text: string, at: number): number {
  const gram =
    text.charCodeAt(at) ^
    (text.charCodeAt(at + 1) << 8) ^
    (text.charCodeAt(at + 2) << 16) ^
    (text.charCodeAt(at + 3) << 24);
  return Math.imul(gram, 0x9e3779b1) >>> (32 - HASH_BITS);
}

/** The latest `capacity` strings, found in a text in one pass however many they are. */
export class LiteralSet {
  private readonly literals = new Set<string>();
  private readonly byGram = new Map<number, { literal: string; offset: number }[]>();
  /** Answers "no" far faster than the map. */
  private hasGram?: Uint8Array;

  constructor(private readonly capacity: number) {}

  /** Takes at least `MIN_LITERAL_CHARS` characters. */
  add(slice: string): void {
    if (this.literals.has(slice)) return;
    // A slice would keep the whole text that it was cut from in memory.
    const literal = structuredClone(slice);
    if (this.literals.size === this.capacity) this.remove(this.literals.values().next().value!);
    this.literals.add(literal);
    this.hasGram ??= new Uint8Array(2 ** HASH_BITS);
    for (let offset = 0; offset < STRIDE; offset++) {
      const hash = hashGram(literal, offset);
      this.hasGram[hash] = 1;
      const entries = this.byGram.get(hash) ?? [];
      entries.push({ literal, offset });
      this.byGram.set(hash, entries);
    }
  }

  find(text: string): Span[] {
    const { hasGram, byGram } = this;
    const spans: Span[] = [];
    if (!hasGram) return spans;
    for (let at = 0; at + GRAM_CHARS <= text.length; at += STRIDE) {
      const hash = hashGram(text, at);
      if (!hasGram[hash]) continue;
      for (const { literal, offset } of byGram.get(hash)!) {
        const start = at - offset;
        if (start >= 0 && text.startsWith(literal, start))
          spans.push([start, start + literal.length]);
      }
    }
    return spans;
  }

  private remove(literal: string): void {
    this.literals.delete(literal);
    for (let offset = 0; offset < STRIDE; offset++) {
      const hash = hashGram(literal, offset);
      const rest = (this.byGram.get(hash) ?? []).filter((entry) => entry.literal !== literal);
      if (rest.length > 0) {
        this.byGram.set(hash, rest);
      } else {
        this.byGram.delete(hash);
        this.hasGram![hash] = 0;
      }
    }
  }
}
