// A trie of bytes in a double array: a state is a number, and its child for a byte is the state
// Base + byte, provided that that state's Parent is this one. A step costs one cache line.
import { grown } from './grow';

/** Pattern `n` is `bytes` from `starts[n]` to `starts[n + 1]`. None is empty. */
export interface Patterns {
  bytes: Uint8Array;
  starts: Int32Array;
}

/** The fields of a state, in `cells`. An enum, because the bundler inlines those. */
export enum Cell {
  /** 0 in an unused state. */
  Parent,
  Base,
  /** Where to go on when no child fits; see failure-links.ts. */
  Fail,
  /** The matches that are then certain. The trie sets it to 1 + the pattern that ends here. */
  Settled,
  Size,
}

export const ROOT = 1;
/** A leaf's Base of 0 leads to the states below this, so they are never anyone's children. */
const ALPHABET = 256;
/** From this many patterns, counting them into buckets is faster than inserting each. */
const COUNTING_SORT_FROM = 32;

export class Trie {
  cells: Int32Array;
  /** Each state's distance from the root. */
  depths: Int32Array;
  /** One more than the highest state. */
  size = ALPHABET;
  private firstFree = ALPHABET;
  /** The patterns, of which each state owns one stretch. */
  private readonly order: Int32Array;
  /** Beside `order`: 1 + each pattern's byte at the depth in hand, or 0 where it has ended. */
  private readonly labels: Int32Array;
  private readonly spare: Int32Array;
  private readonly buckets = new Int32Array(ALPHABET + 2);

  constructor(private readonly patterns: Patterns) {
    const count = patterns.starts.length - 1;
    // Room for the worst usual case; the pages that are never touched cost nothing.
    this.depths = new Int32Array(patterns.starts[count] + 4 * ALPHABET);
    this.cells = new Int32Array(this.depths.length * Cell.Size);
    this.order = new Int32Array(count);
    for (let n = 0; n < count; n++) this.order[n] = n;
    this.labels = new Int32Array(count);
    this.spare = new Int32Array(count);

    // Depth first, so that the states of a pattern's own tail lie side by side.
    const work = count > 0 ? [ROOT, 0, count] : [];
    while (work.length > 0) {
      const end = work.pop()!;
      const start = work.pop()!;
      this.expand(work.pop()!, start, end, work);
    }
  }

  /** The child of `state` for `byte`, or 0. */
  child(state: number, byte: number): number {
    const next = this.cells[state * Cell.Size + Cell.Base] + byte;
    return this.cells[next * Cell.Size + Cell.Parent] === state ? next : 0;
  }

  private expand(state: number, start: number, end: number, work: number[]): void {
    const { order, labels } = this;
    const depth = this.depths[state];
    this.sort(start, end, depth);
    // The sort is stable, so of equal patterns the first wins.
    if (labels[start] === 0) this.cells[state * Cell.Size + Cell.Settled] = order[start] + 1;
    while (start < end && labels[start] === 0) start++;
    if (start === end) return;

    const base = this.findBase(start, end);
    this.cells[state * Cell.Size + Cell.Base] = base;
    while (start < end) {
      const next = this.groupEnd(start, end);
      const child = base + labels[start] - 1;
      this.cells[child * Cell.Size + Cell.Parent] = state;
      this.depths[child] = depth + 1;
      this.size = Math.max(this.size, child + 1);
      work.push(child, start, next);
      start = next;
    }
  }

  private groupEnd(start: number, end: number): number {
    let next = start + 1;
    while (next < end && this.labels[next] === this.labels[start]) next++;
    return next;
  }

  /** A Base at which the states for all the labels in a sorted stretch are unused. */
  private findBase(start: number, end: number): number {
    this.depths = grown(this.depths, this.size + 2 * ALPHABET);
    const cells = (this.cells = grown(this.cells, (this.size + 2 * ALPHABET) * Cell.Size));
    const { labels, spare } = this;
    while (cells[this.firstFree * Cell.Size + Cell.Parent] !== 0) this.firstFree++;
    const lowest = labels[start] - 1;
    if (labels[end - 1] === labels[start]) return this.firstFree - lowest;

    let count = 0;
    for (let at = start; at < end; at = this.groupEnd(at, end)) spare[count++] = labels[at] - 1;
    // Older gaps are left to only children, which fit anywhere; searching them is quadratic.
    for (let base = Math.max(this.firstFree, this.size - ALPHABET) - lowest; ; base++) {
      let free = 0;
      while (free < count && cells[(base + spare[free]) * Cell.Size + Cell.Parent] === 0) free++;
      if (free === count) return base;
    }
  }

  private labelOf(pattern: number, depth: number): number {
    const { bytes, starts } = this.patterns;
    const at = starts[pattern] + depth;
    return at < starts[pattern + 1] ? bytes[at] + 1 : 0;
  }

  private sort(start: number, end: number, depth: number): void {
    if (end - start >= COUNTING_SORT_FROM) return this.countingSort(start, end, depth);
    const { order, labels } = this;
    for (let i = start; i < end; i++) {
      const pattern = order[i];
      const label = this.labelOf(pattern, depth);
      let at = i;
      for (; at > start && labels[at - 1] > label; at--) {
        labels[at] = labels[at - 1];
        order[at] = order[at - 1];
      }
      labels[at] = label;
      order[at] = pattern;
    }
  }

  private countingSort(start: number, end: number, depth: number): void {
    const { order, labels, spare } = this;
    const buckets = this.buckets.fill(0);
    for (let i = start; i < end; i++) buckets[(labels[i] = this.labelOf(order[i], depth)) + 1]++;
    buckets[0] = start;
    for (let label = 0; label <= ALPHABET; label++) buckets[label + 1] += buckets[label];
    for (let i = start; i < end; i++) spare[buckets[labels[i]]++] = order[i];
    for (let i = start, label = 0; i < end; i++) {
      while (i >= buckets[label]) label++;
      order[i] = spare[i];
      labels[i] = label;
    }
  }
}
