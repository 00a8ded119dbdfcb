// Adding chunks to the store, and taking them out, in ways that keep the index and the wipe right.
import { dropSegmentsOf, noteChunkGone, noteOutputRemoved } from '../search-index/segments';
import { extendRun } from '../search-index/tables';
import type { Store } from '../store/store';
import { noteDeleted } from '../store/wipe';
import type { Chunk } from './chunks';

/** Chunks written or removed in one transaction, so that other writers get their turn. */
export const CHUNKS_PER_WRITE = 256;

/** Inside `store.write`. `at` is when the text was printed. Returns the chunks' ids. */
export function insertChunks(
  store: Store,
  commandId: number,
  at: number,
  chunks: Chunk[],
): number[] {
  const insert = store.prepare(
    'INSERT INTO chunks (command_id, at, line, col, data, changes) VALUES (?, ?, ?, ?, ?, ?)',
  );
  const ids = chunks.map(({ line, col, data, changes }) =>
    Number(insert.run(commandId, at, line, col, data, changes).lastInsertRowid),
  );
  if (ids.length > 0) extendRun(store, 'output', ids[0], at);
  return ids;
}

/** Removes chunks that were drawn over, or that fell out of a running command's tail. */
export function retireChunks(store: Store, ids: number[]): void {
  for (const id of ids) {
    store.run('DELETE FROM chunks WHERE id = ?', id);
    noteChunkGone(store, id);
  }
  noteDeleted(store, 'chunks', ids);
}

/** Removes the output of these commands, and all that the index knows of it. */
export function removeOutputs(store: Store, commandIds: number[]): void {
  const among = 'command_id IN (SELECT value FROM json_each(?))';
  const list = JSON.stringify(commandIds);
  for (let removed = CHUNKS_PER_WRITE; removed === CHUNKS_PER_WRITE;) {
    removed = store.writeInTurn(() => {
      const ids = store
        .all<{ id: number }>(
          `DELETE FROM chunks WHERE id IN (SELECT id FROM chunks WHERE ${among} LIMIT ?) RETURNING id`,
          list,
          CHUNKS_PER_WRITE,
        )
        .map(({ id }) => id);
      store.run(`DELETE FROM gaps WHERE ${among}`, list);
      noteDeleted(store, 'chunks', ids);
      if (ids.length > 0) noteOutputRemoved(store);
      return ids.length;
    });
  }
  dropSegmentsOf(store, commandIds);
}
