// The words may lie anywhere in one command's output, so in different chunks. The rarest word
// leads; each command that it turns up is then asked about the others.
import { fold } from '../grams';
import { readCommand } from '../history';
import { type Chunk, chunkText } from '../output';
import type { Run } from '../search-index';
import type { Store } from '../store';
import { bestLine, type Line } from './best-line';
import { pageSizes, Postings } from './postings';
import { type Candidate, type Hit, passesFilters, type Query } from './query';

/** Once every word is found, this many more chunks are tried for a line that has them all. */
const EXTRA_CHUNKS = 4;

/** The best line of a command's output, if all the words occur in it. */
function findLine(store: Store, commandId: number, postings: Postings[]): Line | undefined {
  const chunks = store
    .all<{ id: number }>('SELECT id FROM chunks WHERE command_id = ? ORDER BY id DESC', commandId)
    .map(({ id }) => ({ id, words: [] as string[] }));
  for (const list of postings) {
    const likely = chunks.filter(({ id }) => list.has(id));
    if (likely.length === 0) return undefined;
    for (const chunk of likely) chunk.words.push(list.word);
  }
  chunks.sort((a, b) => b.words.length - a.words.length || a.id - b.id);

  const words = postings.map(({ word }) => word);
  const missing = new Set(words);
  let best: Line | undefined;
  let extra = EXTRA_CHUNKS;
  for (const { id, words: likely } of chunks) {
    const promising = likely.length === words.length && extra-- > 0;
    if (!promising && !likely.some((word) => missing.has(word))) continue;
    const chunk = store.get<Chunk>('SELECT line, data FROM chunks WHERE id = ?', id);
    if (!chunk) return undefined;
    const text = chunkText(chunk);
    const folded = fold(text);
    const found = likely.filter((word) => folded.includes(word));
    if (found.length === 0) continue;
    for (const word of found) missing.delete(word);
    const line = bestLine(text, folded, found[0], words);
    line.match.line += chunk.line;
    if (!best || line.score > best.score) best = line;
    if (best.score === words.length) break;
  }
  return missing.size === 0 ? best : undefined;
}

export function* outputCandidates(
  store: Store,
  run: Run,
  words: string[],
  query: Query,
): Generator<Candidate> {
  yield { at: run.newestAt };
  const sizes = pageSizes();
  let size = sizes.next().value;
  const firstPages = words
    .map((word) => new Postings(store, word))
    .map((list) => ({ list, ids: list.load(run.lastId, size) }))
    .sort((a, b) => a.ids.length - b.ids.length || a.ids.at(-1)! - b.ids.at(-1)!);
  const postings = firstPages.map(({ list }) => list);

  function check(id: number, at: number): Hit | undefined {
    const command = readCommand(store, id);
    const line = command && passesFilters(command, query) && findLine(store, id, postings);
    return line
      ? { kind: 'output', id, at, text: line.text, match: line.match, command }
      : undefined;
  }

  const seen = new Set<number>();
  for (let { ids } = firstPages[0]; ;) {
    const commands = store.all<{ command_id: number; at: number }>(
      `SELECT command_id, at FROM chunks WHERE id IN (SELECT value FROM json_each(?))
       ORDER BY id DESC`,
      JSON.stringify(ids.filter((id) => id >= run.firstId)),
    );
    for (const { command_id: id, at } of commands) {
      if (!seen.has(id)) yield { at, check: () => check(id, at) };
      seen.add(id);
    }
    if (ids.length < size || ids[size - 1] <= run.firstId) return;
    ids = postings[0].load(ids[size - 1] - 1, (size = sizes.next().value));
  }
}
