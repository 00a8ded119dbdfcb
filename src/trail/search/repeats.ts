import type { Store } from '../store/store';
import type { Hit, Query } from './query';
import { search } from './search';

/** The newest of the hits with one text. */
export interface FoldedHit extends Hit {
  count: number;
}

export interface FoldedHits {
  hits: FoldedHit[];
  /** There are older hits, so a count may be short. */
  more: boolean;
}

/** Hits read for each row asked for, at most. A command that ran more often must not stall typing. */
const HITS_PER_ROW = [1, 8, 40];

function fold(hits: Hit[]): FoldedHit[] {
  const rows = new Map<string, FoldedHit>();
  for (const hit of hits) {
    // Clips that share a line are still different clips.
    const key = hit.kind === 'clip' ? String(hit.id) : `${hit.kind} ${hit.text.trim()}`;
    const row = rows.get(key);
    if (row) row.count++;
    else rows.set(key, { ...hit, count: 1 });
  }
  return [...rows.values()];
}

/** The newest `limit` hits that are not repeats of one command or line. */
export function searchFolded(
  store: Store,
  query: Query,
  limit: number,
  cancelled: () => boolean,
): FoldedHits {
  let found: FoldedHits = { hits: [], more: false };
  for (const factor of HITS_PER_ROW) {
    const all = search(store, query, limit * factor + 1, cancelled);
    const rows = fold(all);
    found = {
      hits: rows.slice(0, limit),
      more: all.length > limit * factor || rows.length > limit,
    };
    if (!found.more || rows.length >= limit || cancelled()) break;
  }
  return found;
}
