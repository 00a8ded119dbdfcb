import type { Store } from '../store/store';
import type { Hit, Query } from './query';
import { searchUntil } from './search';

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
const MAX_HITS_PER_ROW = 40;

/** Clips that share a line are still different clips. */
const rowKey = (hit: Hit): string =>
  hit.kind === 'clip' ? String(hit.id) : `${hit.kind} ${hit.text.trim()}`;

function fold(hits: Hit[]): FoldedHit[] {
  const rows = new Map<string, FoldedHit>();
  for (const hit of hits) {
    const key = rowKey(hit);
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
  const keys = new Set<string>();
  let more = false;
  const isLast = (hit: Hit, count: number): boolean =>
    (more = keys.add(rowKey(hit)).size > limit || count > limit * MAX_HITS_PER_ROW);
  const hits = fold(searchUntil(store, query, isLast, cancelled)).slice(0, limit);
  return { hits, more };
}
