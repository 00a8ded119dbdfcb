import { grams } from '../grams';
import type { Kind } from '../search-index';
import type { Store } from '../store';

/** Each gram costs a seek in every segment of the index, and more than these rule out little. */
const MAX_QUERY_GRAMS = 24;
const FIRST_PAGE_IDS = 128;
const MAX_PAGE_IDS = 4096;

/** An FTS5 query for the entries that may hold all `words`; empty if the index cannot tell. */
export function matchExpression(kind: Kind, words: string[]): string {
  const tokens = words.flatMap((word) =>
    grams(word, word.length < 3 && kind !== 'command')
      .split(' ')
      .filter(Boolean),
  );
  const step = Math.ceil(tokens.length / MAX_QUERY_GRAMS);
  return tokens.filter((_, i) => (tokens.length - 1 - i) % step === 0).join(' ');
}

/** The highest ids from `first` to `last` that the index gives for `match`, descending. */
export function matchingIds(
  store: Store,
  kind: Kind,
  match: string,
  [first, last]: [number, number],
  limit: number,
): number[] {
  // One JSON array crosses into JavaScript several times faster than a row for each id.
  const { ids } = store.get<{ ids: string }>(
    `SELECT json_group_array(rowid) AS ids FROM (
       SELECT rowid FROM ${kind}_index
       WHERE ${kind}_index MATCH ? AND rowid BETWEEN CAST(? AS INTEGER) AND CAST(? AS INTEGER)
       ORDER BY rowid DESC LIMIT ?)`,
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

/** The output chunks that may hold one word, read from the index a page at a time. */
export class Postings {
  private readonly match: string;
  private page = new Set<number>();
  /** The page has every matching id in this range. */
  private covered: [first: number, last: number] = [1, 0];

  constructor(
    private readonly store: Store,
    readonly word: string,
  ) {
    this.match = matchExpression('output', [word]);
  }

  /** Reads the page that starts at `last`, and returns its ids, descending. */
  load(last: number, size = FIRST_PAGE_IDS): number[] {
    const ids = matchingIds(this.store, 'output', this.match, [0, last], size);
    this.page = new Set(ids);
    this.covered = [ids.length < size ? 0 : ids[size - 1], last];
    return ids;
  }

  /** Cheapest when asked about descending ids. */
  has(id: number): boolean {
    if (id < this.covered[0] || id > this.covered[1]) this.load(id);
    return this.page.has(id);
  }
}
