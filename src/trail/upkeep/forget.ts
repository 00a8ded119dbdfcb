import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../base/errors';
import { clearClips, deleteClips } from '../clips/clips';
import { forgetHeldClips } from '../clips/units';
import type { Counts } from '../counts';
import { removeOutputs } from '../output/rows';
import { fold } from '../search-index/fold';
import { clearSegments } from '../search-index/segments';
import { clearIndex, removeFromIndex } from '../search-index/tables';
import { search } from '../search/search';
import { queryWords } from '../search/terms';
import { SET_ASIDE_PREFIX } from '../store/file';
import type { Store, Value } from '../store/store';
import { oweScrub, scrub } from './scrub';
import { indexIfDue } from './tidy-due';

/** Entries removed in one transaction, so that other writers get their turn. */
const ENTRIES_PER_WRITE = 500;

const AMONG = 'IN (SELECT value FROM json_each(?))';

const column = (store: Store, sql: string, ...values: Value[]): number[] =>
  store.read(() => store.all<{ id: number }>(sql, ...values)).map(({ id }) => id);

/** Removes commands, with their output, and clips. `scrub` must follow. */
export function removeEntries(store: Store, ids: number[]): Counts {
  const counts = { commands: 0, clips: 0 };
  const sorted = ids.toSorted((a, b) => a - b);
  for (let start = 0; start < sorted.length; start += ENTRIES_PER_WRITE) {
    const someIds = sorted.slice(start, start + ENTRIES_PER_WRITE);
    const batch = JSON.stringify(someIds);
    const commandIds = column(store, `SELECT id FROM commands WHERE id ${AMONG}`, batch);
    if (commandIds.length > 0) removeOutputs(store, commandIds);
    store.writeInTurn(() => {
      // Once more, for a command that has printed in the meantime.
      if (commandIds.length > 0) removeOutputs(store, commandIds);
      oweScrub(store);
      store.run(`DELETE FROM origins WHERE id ${AMONG}`, batch);
      const rows = store.all<{ id: number; command: string }>(
        `DELETE FROM commands WHERE id ${AMONG} RETURNING id, command`,
        batch,
      );
      for (const { id, command } of rows) removeFromIndex(store, 'command', id, command);
      counts.commands += rows.length;
      counts.clips += deleteClips(
        store,
        column(store, `SELECT id FROM clips WHERE id ${AMONG}`, batch),
      );
    });
  }
  return counts;
}

/** The folders of damaged stores that were set aside. */
export const setAsideStores = (home: string): string[] =>
  readdirSync(home)
    .filter((name) => name.startsWith(SET_ASIDE_PREFIX))
    .map((name) => join(home, name));

function leaveNoTrace(store: Store): void {
  scrub(store);
  store.afterCommit(indexIfDue);
  for (const folder of setAsideStores(store.home))
    store.notify(
      `The damaged trail in ${folder} may still hold this text. Delete that folder to be rid of it.`,
    );
}

export function forget(store: Store, ids: number[]): Counts {
  const counts = removeEntries(store, ids);
  leaveNoTrace(store);
  return counts;
}

/** Those of `ids` that name no command and no clip. */
export const unknownIds = (store: Store, ids: number[]): number[] =>
  column(
    store,
    `SELECT value AS id FROM json_each(?)
     WHERE value NOT IN (SELECT id FROM commands) AND value NOT IN (SELECT id FROM clips)`,
    JSON.stringify(ids),
  );

/** The ids of all that a search for `text` finds. For a match in output, that is its command. */
export function matchingEntries(store: Store, text: string): number[] {
  if (queryWords(text).length === 0) throw new UsageError('Give the words to look for.');
  return [...new Set(search(store, { text }, Infinity).map(({ id }) => id))];
}

export function forgetMatching(store: Store, text: string): Counts {
  const ids = matchingEntries(store, text);
  const words = queryWords(text);
  forgetHeldClips(store, (held) => words.every((word) => fold(held).includes(word)));
  return forget(store, ids);
}

/** Forgets a unit's clips. Where no other clip is left, their table and index are simply emptied. */
export function forgetClipsOf(store: Store, unit: number, pinnedToo: boolean): void {
  const [meant, values] = ['unit = ? AND pinned <= ?', [unit, Number(pinnedToo)]];
  const ids = store.write(() => {
    oweScrub(store);
    if (!store.get(`SELECT 1 FROM clips WHERE NOT (${meant})`, ...values)) clearClips(store);
    return column(store, `SELECT id FROM clips WHERE ${meant}`, ...values);
  });
  forget(store, ids);
}

export function forgetEverything(store: Store): Counts {
  const counts = store.writeAndShrink(() => {
    oweScrub(store);
    const clips = clearClips(store);
    forgetHeldClips(store, () => true);
    for (const table of ['chunks', 'gaps', 'origins']) store.run(`DELETE FROM ${table}`);
    clearSegments(store);
    clearIndex(store, 'command');
    return { commands: store.run('DELETE FROM commands'), clips };
  });
  leaveNoTrace(store);
  return counts;
}
