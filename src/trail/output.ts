// A command's output is kept in deflated chunks, each indexed by itself, so that a search unpacks
// only the few that can match.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { addToIndex, extendRun, removeFromIndex } from './search-index';
import { damage } from './sqlite';
import type { Store } from './store';

/** Larger chunks pack better, but hold so many grams that the index rules out few of them. */
const CHUNK_CHARS = 8 * 1024;
/** Chunks written or removed in one transaction, so that other writers get their turn. */
const CHUNKS_PER_WRITE = 64;

export interface Chunk {
  id: number;
  line: number;
  data: Uint8Array;
}

export function chunkText({ data }: Pick<Chunk, 'data'>): string {
  try {
    return inflateRawSync(data).toString();
  } catch (error) {
    throw damage(error);
  }
}

export function countLineEnds(text: string, end = text.length): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Cuts after a line end, else after a blank, and never inside a word. */
function chunkEnd(text: string, start: number): number {
  if (text.length - start <= CHUNK_CHARS) return text.length;
  const lineEnd = text.slice(start, start + CHUNK_CHARS).lastIndexOf('\n');
  if (lineEnd >= 0) return start + lineEnd + 1;
  const blank = /[ \t\n]/g;
  blank.lastIndex = start + CHUNK_CHARS;
  return blank.test(text) ? blank.lastIndex : text.length;
}

/** Stores text that has been masked. `at` is when the command ended. */
export function addOutput(store: Store, commandId: number, at: number, output: string): void {
  for (let start = 0, line = 0; start < output.length;) {
    const batch: { text: string; line: number; data: Buffer }[] = [];
    while (start < output.length && batch.length < CHUNKS_PER_WRITE) {
      const end = chunkEnd(output, start);
      const bytes = Buffer.from(output.slice(start, end));
      // Read back from the bytes, since half a surrogate pair does not survive them.
      const text = bytes.toString();
      batch.push({ text, line, data: deflateRawSync(bytes) });
      line += countLineEnds(text);
      start = end;
    }
    store.write(() => {
      // The command may have been forgotten while it ran.
      if (!store.get('SELECT 1 FROM commands WHERE id = ?', commandId)) return;
      const insert = store.prepare(
        'INSERT INTO chunks (command_id, at, line, data) VALUES (?, ?, ?, ?)',
      );
      const ids = batch.map((chunk) =>
        Number(insert.run(commandId, at, chunk.line, chunk.data).lastInsertRowid),
      );
      extendRun(store, 'output', ids[0], at);
      batch.forEach(({ text }, i) => addToIndex(store, 'output', ids[i], text));
    });
  }
}

const readChunks = (store: Store, commandId: number, limit: number): Chunk[] =>
  store.all(
    'SELECT id, line, data FROM chunks WHERE command_id = ? ORDER BY id LIMIT ?',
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
      for (const chunk of chunks) removeFromIndex(store, 'output', chunk.id, chunkText(chunk));
      return chunks.length;
    });
  }
}
