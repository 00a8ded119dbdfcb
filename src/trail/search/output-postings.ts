// The chunks of output that may hold a term, by the index.
import { wordKeys } from '../search-index/keys';
import { chunksWithKeys, type Segment } from '../search-index/segments';
import type { Store } from '../store/store';
import type { Term } from './terms';

/** A page is read to compare words by how rare they are, so it is short. */
const PAGE_IDS = 128;
const MAX_KEYS_PER_TERM = 24;

export interface Page {
  /** Descending. */
  ids: number[];
  /** The page has every likely id from here up. 0 once there is none below it. */
  reached: number;
}

export class OutputPostings {
  private readonly keys: number[];
  private readonly bySegment = new Map<Segment, Set<number>>();

  constructor(
    private readonly store: Store,
    /** Rising. */
    private readonly segments: Segment[],
    readonly term: Term,
  ) {
    this.keys = term.words.flatMap(wordKeys).slice(0, MAX_KEYS_PER_TERM);
  }

  /** The likely ids from `last` down, but not below `first`. */
  page(first: number, last: number): Page {
    let ids: number[] = [];
    let next = last;
    while (next >= first && ids.length < PAGE_IDS) {
      const segment = this.segmentFrom(next);
      if (segment && segment.last_id >= next) {
        const likely = [...this.idsIn(segment)].filter((id) => id >= first && id <= next);
        ids = ids.concat(likely.reverse());
        next = segment.first_id - 1;
        continue;
      }
      const lowest = Math.max(first, (segment?.last_id ?? 0) + 1);
      const unindexed = this.store.all<{ id: number }>(
        `SELECT id FROM chunks WHERE id BETWEEN ? AND ? ORDER BY id DESC LIMIT ${PAGE_IDS}`,
        lowest,
        next,
      );
      ids = ids.concat(unindexed.map(({ id }) => id));
      next = (unindexed[PAGE_IDS - 1]?.id ?? lowest) - 1;
    }
    return { ids, reached: next < first ? 0 : next + 1 };
  }

  has(id: number): boolean {
    const segment = this.segmentFrom(id);
    return !segment || segment.last_id < id || this.idsIn(segment).has(id);
  }

  /** The last segment that starts at or before `id`. */
  private segmentFrom(id: number): Segment | undefined {
    let [low, high] = [0, this.segments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.segments[middle].first_id <= id) low = middle + 1;
      else high = middle;
    }
    return low > 0 ? this.segments[low - 1] : undefined;
  }

  private idsIn(segment: Segment): Set<number> {
    let ids = this.bySegment.get(segment);
    if (!ids)
      this.bySegment.set(segment, (ids = new Set(chunksWithKeys(this.store, segment, this.keys))));
    return ids;
  }
}
