// One contentless FTS5 table a kind, from grams to the ids of commands, output chunks or clips.
import { fold, grams } from './grams';
import type { Store } from './store';

export const KINDS = ['command', 'output', 'clip'] as const;
export type Kind = (typeof KINDS)[number];

/** Consoles report a little late, so this much disorder in time does not start a new run. */
export const RUN_SLACK_MS = 2000;

const indexTable = (kind: Kind): string => `
  CREATE VIRTUAL TABLE ${kind}_index USING fts5(
    grams, content = '', detail = none, columnsize = 0, tokenize = ascii
  );
  INSERT INTO ${kind}_index (${kind}_index, rank) VALUES ('secure-delete', 1);`;

export const INDEX_SCHEMA = `
  ${KINDS.map(indexTable).join('')}

  -- A run is a stretch of ids whose times rise. An import of older entries starts a new one.
  CREATE TABLE runs (
    kind TEXT NOT NULL,
    first_id INTEGER NOT NULL,
    newest_at INTEGER NOT NULL,
    PRIMARY KEY (kind, first_id)
  ) WITHOUT ROWID;`;

/** Commands are many and short: their one- and two-letter grams would double the index. */
export const gramsOf = (kind: Kind, text: string): string => grams(fold(text), kind !== 'command');

export function addToIndex(store: Store, kind: Kind, id: number, text: string): void {
  store.run(
    `INSERT INTO ${kind}_index (rowid, grams) VALUES (CAST(? AS INTEGER), ?)`,
    id,
    gramsOf(kind, text),
  );
}

/** `text` must be the text that was added: the index keeps no copy to find its entries by. */
export function removeFromIndex(store: Store, kind: Kind, id: number, text: string): void {
  store.run(
    `INSERT INTO ${kind}_index (${kind}_index, rowid, grams) VALUES ('delete', CAST(? AS INTEGER), ?)`,
    id,
    gramsOf(kind, text),
  );
}

/** Notes the time of the highest id so far, so that a search can read ids as time order. */
export function extendRun(store: Store, kind: Kind, id: number, at: number): void {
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
