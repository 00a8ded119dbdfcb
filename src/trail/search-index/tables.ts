// The index of commands and of clips: a contentless FTS5 table for each, from grams to ids.
import type { Store } from '../store/store';
import { fold } from './fold';
import { countGrams, grams } from './grams';

const KINDS = ['command', 'clip'] as const;
export type IndexedKind = (typeof KINDS)[number];

/** Consoles report a little late, so this much disorder in time does not start a new run. */
export const RUN_SLACK_MS = 2000;

/**
 * FTS5 can erase a gram in place, at fifty times the cost of marking it deleted. Past this many
 * since the last scrub they are only marked, and the scrub rewrites the index without them.
 */
const MAX_ERASED_GRAMS = 10_000;
/** Pages of an index rewritten in one transaction. */
const MERGE_STEP_PAGES = 2000;
/** The same between two commands: a few milliseconds' work. */
const SMALL_MERGE_PAGES = 300;

/**
 * A command is so short that grams of three tell it from the others. Kilobytes of text hold most
 * of those, and need grams of five; and they are too many to scan for a word of one or two letters.
 */
const gramsOf = (kind: IndexedKind, text: string): string =>
  grams(fold(text), { three: true, short: kind !== 'command', five: kind !== 'command' });

export function addToIndex(store: Store, kind: IndexedKind, id: number, text: string): void {
  store.run(
    `INSERT INTO ${kind}_index (rowid, grams) VALUES (CAST(? AS INTEGER), ?)`,
    id,
    gramsOf(kind, text),
  );
}

/** One of FTS5's own commands, with its number. */
const instruct = (store: Store, kind: IndexedKind, command: string, value: number): unknown =>
  store.run(`INSERT INTO ${kind}_index (${kind}_index, rank) VALUES ('${command}', ${value})`);

/** `text` must be the text that was added: the index keeps no copy to find its entries by. */
export function removeFromIndex(store: Store, kind: IndexedKind, id: number, text: string): void {
  const tokens = gramsOf(kind, text);
  const before = store.counter(`${kind}_removed`);
  const after = before + countGrams(tokens);
  store.setCounter(`${kind}_removed`, after);
  if (before <= MAX_ERASED_GRAMS && after > MAX_ERASED_GRAMS)
    instruct(store, kind, 'secure-delete', 0);
  store.run(
    `INSERT INTO ${kind}_index (${kind}_index, rowid, grams) VALUES ('delete', CAST(? AS INTEGER), ?)`,
    id,
    tokens,
  );
}

/** Until the next scrub, removals from this index are only marked, which is several times quicker. */
export function stopErasing(store: Store, kind: IndexedKind): void {
  if (store.counter(`${kind}_removed`) > MAX_ERASED_GRAMS) return;
  store.setCounter(`${kind}_removed`, MAX_ERASED_GRAMS + 1);
  instruct(store, kind, 'secure-delete', 0);
}

/** Empties an index, inside the transaction that empties its table. */
export function clearIndex(store: Store, kind: IndexedKind): void {
  store.run(`INSERT INTO ${kind}_index (${kind}_index) VALUES ('delete-all')`);
  store.run('DELETE FROM runs WHERE kind = ?', kind);
}

/** Merges segments of like size for so many pages, and returns whether there were any. */
function merge(store: Store, kind: IndexedKind, pages: number): boolean {
  const changes = (): number => store.get<{ n: number }>('SELECT total_changes() AS n')!.n;
  return store.writeInTurn(() => {
    const before = changes();
    instruct(store, kind, 'merge', pages);
    return changes() - before >= 2;
  });
}

/** A search seeks each gram in each segment, and FTS5 by itself lets some twenty pile up. */
export const mergeSomeSegments = (store: Store): boolean =>
  KINDS.map((kind) => merge(store, kind, SMALL_MERGE_PAGES)).includes(true);

function rewriteIndex(store: Store, kind: IndexedKind): void {
  // A negative step starts merging all segments into one.
  for (let step = -MERGE_STEP_PAGES; merge(store, kind, step);) step = MERGE_STEP_PAGES;
}

/** Leaves no gram of a removed entry in any index. */
export function purgeIndexes(store: Store): void {
  for (const kind of KINDS) {
    const removed = store.counter(`${kind}_removed`);
    if (removed === 0) continue;
    if (removed > MAX_ERASED_GRAMS) rewriteIndex(store, kind);
    store.write(() => {
      // Whoever removed more in the meantime has yet to scrub, and needs the count.
      if (store.counter(`${kind}_removed`) !== removed) return;
      store.setCounter(`${kind}_removed`, 0);
      if (removed > MAX_ERASED_GRAMS) instruct(store, kind, 'secure-delete', 1);
    });
  }
}

/** Notes the time of the highest id so far, so that a search can read ids as time order. */
export function extendRun(store: Store, kind: 'command' | 'output', id: number, at: number): void {
  const extended = store.run(
    `UPDATE runs SET newest_at = max(newest_at, ?)
     WHERE newest_at <= ? AND kind = ?
       AND first_id = (SELECT max(first_id) FROM runs WHERE kind = ?)`,
    at,
    at + RUN_SLACK_MS,
    kind,
    kind,
  );
  if (!extended) store.run('INSERT INTO runs VALUES (?, ?, ?)', kind, id, at);
}

export interface Run {
  firstId: number;
  lastId: number;
  newestAt: number;
}

/** The runs of commands or of output chunks, the last one first. */
export function readRuns(store: Store, kind: 'command' | 'output'): Run[] {
  return store.all(
    `SELECT first_id AS firstId, newest_at AS newestAt,
            coalesce(lead(first_id) OVER (ORDER BY first_id) - 1,
                     (SELECT max(id) FROM ${kind === 'command' ? 'commands' : 'chunks'}), 0) AS lastId
     FROM runs WHERE kind = ? ORDER BY first_id DESC`,
    kind,
  );
}
