// The words may lie anywhere in one command's output, so in different chunks. The rarest word
// leads; each command that it turns up is then asked about the others.
import { type Command, readCommand } from '../commands/list';
import { type Chunk, chunkBytes } from '../commands/output';
import { foldForWords } from '../search-index/fold';
import type { Run } from '../search-index/tables';
import type { Store } from '../store/store';
import { bestLine, type Line } from './best-line';
import { Postings } from './postings';
import { type Candidate, type Hit, passesFilters, type ParsedQuery } from './query';

/** A line that has all the words is looked for in this many chunks; after that any line will do. */
const PROMISING_CHUNKS = 2;

/** The best line in the chunks of one output, given in descending order, if all the words occur. */
function findLine(store: Store, chunkIds: number[], postings: Postings[]): Line | undefined {
  const chunks = chunkIds.map((id) => ({ id, words: [] as string[] }));
  for (const list of postings) {
    const likely = chunks.filter(({ id }) => list.has(id));
    if (likely.length === 0) return undefined;
    for (const chunk of likely) chunk.words.push(list.word);
  }
  chunks.sort((a, b) => b.words.length - a.words.length || a.id - b.id);

  const words = postings.map(({ word }) => word);
  const missing = new Set(words);
  let best: Line | undefined;
  let extra = PROMISING_CHUNKS;
  for (const { id, words: likely } of chunks) {
    const promising = likely.length === words.length && extra-- > 0;
    if (!promising && !likely.some((word) => missing.has(word))) continue;
    const chunk = store.get<Chunk>('SELECT line, col, data FROM chunks WHERE id = ?', id);
    if (!chunk) return undefined;
    const bytes = chunkBytes(chunk);
    const folded = foldForWords(bytes, words);
    const found = likely.filter((word) => folded.includes(word));
    if (found.length === 0) continue;
    for (const word of found) missing.delete(word);
    const line = bestLine(bytes, folded, found[0], words);
    if (line.match.line === 0) line.match.column += chunk.col;
    line.match.line += chunk.line;
    if (!best || line.score > best.score) best = line;
    if (best.score === words.length) break;
  }
  return missing.size === 0 ? best : undefined;
}

/** The command that a chunk belongs to, when that ended, and the ids of all its chunks as JSON. */
interface Owner {
  id: number;
  at: number;
  chunks: string;
}

const readOwner = (store: Store, chunkId: number): Owner | undefined =>
  store.get(
    `SELECT command_id AS id, at,
            (SELECT json_group_array(id) FROM chunks WHERE command_id = this.command_id) AS chunks
     FROM chunks AS this WHERE this.id = ?`,
    chunkId,
  );

export function* outputCandidates(
  store: Store,
  run: Run,
  query: ParsedQuery,
): Generator<Candidate> {
  yield { at: run.newestAt };
  const firstPages = query.words
    .map((word) => new Postings(store, word))
    .map((list) => ({ list, ids: list.load(run.lastId) }))
    .sort((a, b) => a.ids.length - b.ids.length || a.list.first - b.list.first);
  const postings = firstPages.map(({ list }) => list);

  function check({ id, at }: Owner, chunkIds: number[]): Hit | undefined {
    const passes = (command?: Command): boolean => !!command && passesFilters(command, query);
    if ((query.failed || query.folders) && !passes(readCommand(store, id))) return undefined;
    const line = findLine(store, chunkIds, postings);
    const command = line && readCommand(store, id);
    return command && { kind: 'output', id, at, text: line.text, match: line.match, command };
  }

  const seen = new Set<number>();
  for (let { ids } = firstPages[0]; ;) {
    const reached = postings[0].first;
    for (const id of ids) {
      if (id < run.firstId) return;
      const owner = !seen.has(id) && readOwner(store, id);
      if (!owner) continue;
      const chunkIds = (JSON.parse(owner.chunks) as number[]).sort((a, b) => b - a);
      for (const each of chunkIds) seen.add(each);
      yield { at: owner.at, check: () => check(owner, chunkIds) };
    }
    if (reached <= run.firstId) return;
    ids = postings[0].load(reached - 1);
  }
}
