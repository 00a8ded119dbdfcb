import { viewOf } from '../../base/bytes';
import type { Patterns } from './trie';

/** Bytes read at once. */
const WORD_BYTES = 4;
/** Longer strides gain little, and each fills the table further. */
const MAX_STRIDE = 8;
/** With more patterns than this, three bytes or a stride let too much ordinary text through. */
const FEW_PATTERNS = 100;
/** The table stays within a processor's second-level cache. */
const MAX_TABLE_BITS = 19;
const MIN_TABLE_BITS = 14;
const GOLDEN_RATIO = 0x9e3779b1 | 0;

/**
 * Passes over text in which no pattern starts, faster than the automaton could: its probes do not
 * depend on one another, and where every pattern is long, it need not probe at every byte.
 */
export class StartFilter {
  /** By the hash of a few bytes: 1 + their greatest offset in a pattern, or 0. */
  private readonly table: Uint8Array;
  private readonly mask: number;
  private readonly shift: number;
  private readonly stride: number;

  constructor({ bytes, starts }: Patterns) {
    const count = starts.length - 1;
    let shortest = MAX_STRIDE + WORD_BYTES;
    for (let n = 0; n < count; n++) shortest = Math.min(shortest, starts[n + 1] - starts[n]);
    const few = count <= FEW_PATTERNS;
    const probed = Math.min(shortest, few && shortest <= WORD_BYTES ? 3 : WORD_BYTES);
    this.stride = few ? Math.min(MAX_STRIDE, shortest - probed + 1) : 1;
    this.mask = (-1 >>> (8 * (WORD_BYTES - probed))) | 0;
    const wanted = Math.ceil(Math.log2(count * this.stride * 64));
    const bits = Math.min(MAX_TABLE_BITS, Math.max(MIN_TABLE_BITS, wanted));
    this.shift = 32 - bits;
    this.table = new Uint8Array(1 << bits);

    const word = new Uint8Array(WORD_BYTES);
    const view = viewOf(word);
    for (let offset = 0; offset < this.stride; offset++) {
      for (let n = 0; n < count; n++) {
        for (let i = 0; i < probed; i++) word[i] = bytes[starts[n] + offset + i];
        this.table[Math.imul(view.getInt32(0, true), GOLDEN_RATIO) >>> this.shift] = offset + 1;
      }
    }
  }

  /** The first place from `at`, and before `end`, where a pattern might start. */
  next(text: DataView, at: number, end: number): number {
    const { table, mask, shift, stride } = this;
    const factor = GOLDEN_RATIO;
    let probe = at + stride - 1;
    for (const last = end - WORD_BYTES; probe <= last; probe += stride) {
      const hit = table[Math.imul(text.getInt32(probe, true) & mask, factor) >>> shift];
      if (hit !== 0) return probe - hit + 1;
    }
    return probe - stride + 1;
  }
}
