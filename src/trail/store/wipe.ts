// When SQLite moves rows between pages it can leave old copies in a page's unused space, where
// `secure_delete` never finds them: about one row in two hundred. VACUUM would remove those by
// rewriting the whole store, for every deleted clip. Zeroing the unused space is far cheaper.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { installedFile } from '../../base/paths';
import type { Store } from './store';

/** Another writer can get in between emptying the log and taking the lock, but not every time. */
const ATTEMPTS = 50;

/**
 * Safe only with the write lock held and the log empty: the file is then the whole store, and no
 * one can change it. It needs another process, since closing a file drops a process's locks on it.
 */
function wipeFile(store: Store): void {
  const roots = store.all<{ rootpage: number }>(
    'SELECT rootpage FROM sqlite_schema WHERE rootpage > 1',
  );
  const { error, status, stderr } = spawnSync(
    process.execPath,
    [
      installedFile('dist/wipe-worker.js'),
      store.path,
      ...roots.map(({ rootpage }) => String(rootpage)),
    ],
    { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' }, encoding: 'utf8', windowsHide: true },
  );
  if (status !== 0) {
    const cause = error?.message ?? stderr.trim();
    throw new Error(`The entries are gone, but ${store.path} may hold pieces of them: ${cause}`);
  }
  // Cached pages still have the copies. A commit makes every other connection drop its cache.
  store.setCounter('wipes', store.counter('wipes') + 1);
  store.db.exec('PRAGMA shrink_memory');
}

/** Empties the write-ahead log and zeroes the pages' unused space. Returns whether it could. */
export function wipeLeftovers(store: Store): boolean {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    if (store.get<{ busy: number }>('PRAGMA wal_checkpoint(TRUNCATE)')!.busy) return false;
    if (store.write(() => statSync(`${store.path}-wal`).size === 0 && (wipeFile(store), true)))
      return true;
  }
  return false;
}
