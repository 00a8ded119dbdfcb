// Removing what deleted entries left in the indexes, the pages and the log.
import { purgeIndexes } from '../search-index/tables';
import { removeSomeRetiredIndex } from '../store/retired-index';
import type { Store } from '../store/store';
import { wipeLeftovers } from '../store/wipe';

/** Free pages given back in one transaction, so that other writers get their turn. */
const VACUUM_STEP_PAGES = 512;

/** Whether entries were removed, and their traces may not be. */
export const isScrubOwed = (store: Store): boolean => store.counter('scrub_owed') > 0;

/** Inside the transaction that removes entries, so that a later tidying ends what a crash cut off. */
export const oweScrub = (store: Store): void =>
  store.setCounter('scrub_owed', store.counter('scrub_owed') + 1);

export function releaseFreePages(store: Store): void {
  const free = store.get<{ freelist_count: number }>('PRAGMA freelist_count')!.freelist_count;
  for (let left = free; left > 0; left -= VACUUM_STEP_PAGES)
    store.writeInTurn(() => store.db.exec(`PRAGMA incremental_vacuum(${VACUUM_STEP_PAGES})`));
}

function scrubNow(store: Store): void {
  store.read(() => {
    const owed = store.counter('scrub_owed');
    while (removeSomeRetiredIndex(store));
    purgeIndexes(store);
    releaseFreePages(store);
    const isWiped = wipeLeftovers(store);
    if (owed === 0) return;
    if (isWiped) {
      // Whoever removed more in the meantime has yet to scrub.
      store.write(() =>
        store.run("UPDATE counters SET value = 0 WHERE name = 'scrub_owed' AND value = ?", owed),
      );
    } else if (isScrubOwed(store)) {
      store.notify(
        `Another process is holding on to ${store.path}, so its files may still hold deleted text. ` +
          'Once that process has ended, run "backtrail tidy".',
      );
    }
  });
}

/** Leaves no trace of what was removed, and gives its space back. Inside `write`, after the commit. */
export const scrub = (store: Store): void => store.afterCommit(scrubNow);
