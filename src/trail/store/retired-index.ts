// The output index of format 1, which the migration puts aside. It can be half of the file.
import type { Store } from './store';

/** Rows of the old index removed in one transaction: about 4 MB. */
const RETIRED_ROWS_PER_WRITE = 4000;

export const hasRetiredIndex = (store: Store): boolean =>
  !!store.get("SELECT 1 FROM sqlite_schema WHERE name = 'retired_index'");

/** Removes a part of the old index, and returns whether there was any. */
export function removeSomeRetiredIndex(store: Store): boolean {
  if (!store.read(() => hasRetiredIndex(store))) return false;
  store.writeInTurn(() => {
    if (!hasRetiredIndex(store)) return;
    const removed = store.run(
      'DELETE FROM retired_index WHERE id IN (SELECT id FROM retired_index LIMIT ?)',
      RETIRED_ROWS_PER_WRITE,
    );
    if (removed < RETIRED_ROWS_PER_WRITE) store.db.exec('DROP TABLE retired_index');
  });
  return true;
}
