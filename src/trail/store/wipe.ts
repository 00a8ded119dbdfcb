// When SQLite moves rows between pages it can leave old copies in a page's unused space, where
// `secure_delete` never finds them: about one row in two hundred. VACUUM would remove those by
// rewriting the whole store, for every deleted clip. Zeroing the unused space is far cheaper.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { installedFile } from '../../base/paths';
import type { Store } from './store';
import type { Tree } from './wipe-worker';

/** Another writer can get in between emptying the log and taking the lock, but not every time. */
const ATTEMPTS = 50;

/**
 * These tables take nearly all of the file. Rows are only added at their end, which moves none, and
 * never changed, so only the pages near a deleted row need a look. Other tables are walked whole.
 */
const APPENDED_TABLES = ['chunks', 'postings'] as const;
type AppendedTable = (typeof APPENDED_TABLES)[number];
/** Deletions are noted by stretches of so many ids, so that a command that runs for days notes few. */
const STRETCH_IDS = 256;

export function noteDeletedRange(store: Store, table: AppendedTable, ids: [number, number]): void {
  store.run('INSERT OR IGNORE INTO unwiped VALUES (?, ?, ?)', table, ...ids);
}

export function noteDeleted(store: Store, table: AppendedTable, ids: number[]): void {
  for (const first of new Set(ids.map((id) => id - (id % STRETCH_IDS))))
    noteDeletedRange(store, table, [first, first + STRETCH_IDS - 1]);
}

/** How many ids of chunks the next wipe has to look at. */
export const unwipedChunks = (store: Store): number =>
  store.get<{ n: number }>(
    "SELECT total(last_id - first_id + 1) AS n FROM unwiped WHERE name = 'chunks'",
  )!.n;

function treesToWipe(store: Store): Tree[] {
  return store
    .all<{ name: AppendedTable; root: number }>(
      'SELECT name, rootpage AS root FROM sqlite_schema WHERE rootpage > 1',
    )
    .map(({ name, root }) => ({
      root,
      near: APPENDED_TABLES.includes(name)
        ? store.all('SELECT first_id AS first, last_id AS last FROM unwiped WHERE name = ?', name)
        : undefined,
    }));
}

/**
 * Safe only with the write lock held and the log empty: the file is then the whole store, and no
 * one can change it. It needs another process, since closing a file drops a process's locks on it.
 */
function wipeFile(store: Store): void {
  const { error, status, stderr } = spawnSync(
    process.execPath,
    [installedFile('dist/wipe-worker.js'), store.path],
    {
      input: JSON.stringify(treesToWipe(store)),
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      encoding: 'utf8',
      windowsHide: true,
    },
  );
  if (status !== 0) {
    const cause = error?.message ?? stderr.trim();
    throw new Error(`The entries are gone, but ${store.path} may hold pieces of them: ${cause}`);
  }
  store.run('DELETE FROM unwiped');
  // Cached pages still have the copies. A commit makes every other connection drop its cache.
  store.setCounter('wipes', store.counter('wipes') + 1);
  store.db.exec('PRAGMA shrink_memory');
}

/** Empties the write-ahead log and zeroes the pages' unused space. Returns whether it could. */
export function wipeLeftovers(store: Store): boolean {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    if (store.get<{ busy: number }>('PRAGMA wal_checkpoint(TRUNCATE)')!.busy) return false;
    const isWiped = store.write(() => {
      if (statSync(`${store.path}-wal`).size > 0) return false;
      wipeFile(store);
      return true;
    });
    if (isWiped) return true;
  }
  return false;
}
