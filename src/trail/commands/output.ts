// A command's output is kept in deflated chunks, each indexed by itself, so that a search unpacks
// only the few that can match.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { countLineEnds } from '../../base/lines';
import { addToIndex, extendRun, removeFromIndex } from '../search-index/tables';
import { damage } from '../store/sqlite';
import type { Store } from '../store/store';

/** Larger chunks pack better, but hold so many grams that the index rules out few of them. */
const CHUNK_CHARS = 8 * 1024;
/** Chunks written, indexed or removed in one transaction, so that other writers get their turn. */
export const CHUNKS_PER_WRITE = 32;

export interface Chunk {
  id: number;
  line: number;
  col: number;
  data: Uint8Array;
}

export function chunkBytes({ data }: Chunk): Buffer {
  try {
    // Room for one chunk; the default would allocate twice that.
    return inflateRawSync(data, { chunkSize: CHUNK_CHARS + 1024 });
  } catch (error) {
    throw damage(error);
  }
}

const chunkText = (chunk: Chunk): string => chunkBytes(chunk).toString();

/** Cuts after a line end, else after a blank, and never inside a word. */
function chunkEnd(text: string, start: number): number {
  if (text.length - start <= CHUNK_CHARS) return text.length;
  const lineEnd = text.slice(start, start + CHUNK_CHARS).lastIndexOf('\n');
  if (lineEnd >= 0) return start + lineEnd + 1;
  const blank = /[ \t\n]/g;
  blank.lastIndex = start + CHUNK_CHARS;
  return blank.test(text) ? blank.lastIndex : text.length;
}

function* chunkBatches(pieces: Iterable<string>): Generator<Omit<Chunk, 'id'>[]> {
  let batch: Omit<Chunk, 'id'>[] = [];
  let [line, col] = [0, 0];
  for (const piece of pieces) {
    for (let start = 0; start < piece.length;) {
      const text = piece.slice(start, (start = chunkEnd(piece, start)));
      // By default each result would hold on to 16 KB.
      batch.push({ line, col, data: deflateRawSync(text, { chunkSize: 1024 }) });
      line += countLineEnds(text);
      col = text.includes('\n') ? text.length - text.lastIndexOf('\n') - 1 : col + text.length;
      if (batch.length < CHUNKS_PER_WRITE) continue;
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}

/** Stores text that has been masked, whole or in pieces that end at line ends. `at` is when the command ended. */
export function addOutput(
  store: Store,
  commandId: number,
  at: number,
  output: string | Iterable<string>,
): void {
  for (const batch of chunkBatches(typeof output === 'string' ? [output] : output)) {
    store.write(() => {
      // The command may have been forgotten while it ran.
      if (!store.get('SELECT 1 FROM commands WHERE id = ?', commandId)) return;
      const insert = store.prepare(
        'INSERT INTO chunks (command_id, at, line, col, data) VALUES (?, ?, ?, ?, ?)',
      );
      const ids = batch.map((chunk) =>
        Number(insert.run(commandId, at, chunk.line, chunk.col, chunk.data).lastInsertRowid),
      );
      extendRun(store, 'output', ids[0], at);
    });
  }
}

/** Chunks are indexed later than they are stored, in order. This is the last one that has been. */
export const lastIndexedChunk = (store: Store): number => store.counter('output_indexed');

export const indexBacklog = (store: Store): number =>
  store.get<{ n: number }>(
    'SELECT count(*) AS n FROM chunks WHERE id > ?',
    lastIndexedChunk(store),
  )!.n;

/** Indexes the next chunks that wait, and returns whether there were any. */
export function indexSomeOutput(store: Store): boolean {
  return store.writeInTurn(() => {
    const chunks = store.all<Chunk>(
      'SELECT id, data FROM chunks WHERE id > ? ORDER BY id LIMIT ?',
      lastIndexedChunk(store),
      CHUNKS_PER_WRITE,
    );
    if (chunks.length > 0) store.setCounter('output_indexed', chunks.at(-1)!.id);
    for (const chunk of chunks) addToIndex(store, 'output', chunk.id, chunkText(chunk));
    return chunks.length > 0;
  });
}

const readChunks = (store: Store, commandId: number, limit: number): Chunk[] =>
  store.all(
    'SELECT id, data FROM chunks WHERE command_id = ? ORDER BY id LIMIT ?',
    commandId,
    limit,
  );

export const readOutput = (store: Store, commandId: number): string =>
  store.read(() => readChunks(store, commandId, -1).map(chunkText).join(''));

export function removeOutput(store: Store, commandId: number): void {
  for (let removed = CHUNKS_PER_WRITE; removed === CHUNKS_PER_WRITE;) {
    removed = store.writeInTurn(() => {
      const chunks = readChunks(store, commandId, CHUNKS_PER_WRITE);
      for (const { id } of chunks) store.run('DELETE FROM chunks WHERE id = ?', id);
      const indexed = lastIndexedChunk(store);
      for (const chunk of chunks)
        if (chunk.id <= indexed) removeFromIndex(store, 'output', chunk.id, chunkText(chunk));
      return chunks.length;
    });
  }
}
