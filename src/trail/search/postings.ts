import { grams } from '../search-index/grams';
import type { IndexedKind } from '../search-index/tables';
import type { Store } from '../store/store';

/** Each gram costs a seek in every segment of the index, and more than these rule out little. */
const MAX_GRAMS_PER_WORD = 6;
/** A word this long has enough grams of five to do without the shorter, more common ones. */
const LONG_WORD = 7;
const FIRST_PAGE_IDS = 64;
const MAX_PAGE_IDS = 4096;

function wordGrams(kind: IndexedKind, word: string): string[] {
  const lengths =
    kind === 'command'
      ? { three: true }
      : { short: word.length < 3, three: word.length < LONG_WORD, five: true };
  const tokens = grams(word, lengths).split(' ').filter(Boolean);
  const most = MAX_GRAMS_PER_WORD;
  if (tokens.length <= most) return tokens;
  return Array.from(
    { length: most },
    (_, i) => tokens[Math.round((i * (tokens.length - 1)) / (most - 1))],
  );
}

/** An FTS5 query for the entries that may hold all `words`; empty if the index cannot tell. */
export const matchExpression = (kind: IndexedKind, words: string[]): string =>
  words.flatMap((word) => wordGrams(kind, word)).join(' ');

/** The highest ids from `first` to `last` that the index gives for `match`, descending. */
export function matchingIds(
  store: Store,
  kind: IndexedKind,
  match: string,
  [first, last]: [number, number],
  limit: number,
): number[] {
  // One JSON array crosses into JavaScript several times faster than a row for each id.
  const { ids } = store.get<{ ids: string }>(
    `SELECT json_group_array(rowid) AS ids FROM (
       SELECT rowid FROM ${kind}_index
       WHERE ${kind}_index MATCH ? AND rowid BETWEEN CAST(? AS INTEGER) AND CAST(? AS INTEGER)
       ORDER BY rowid DESC LIMIT CAST(? AS INTEGER))`,
    match,
    first,
    last,
    limit,
  )!;
  return JSON.parse(ids) as number[];
}

/** Pages start small, since most searches end on the first, and grow for those that do not. */
export function* pageSizes(): Generator<number, never> {
  for (let size = FIRST_PAGE_IDS; ; size = Math.min(MAX_PAGE_IDS, size * 2)) yield size;
}
