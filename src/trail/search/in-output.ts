// The terms may lie anywhere in one command's output, so in different chunks. The rarest term
// leads; each command that it turns up is then asked about the others.
import { hasFilters, passesFilters } from '../commands/filters';
import { type Command, readCommand } from '../commands/list';
import { readGap, shownLine } from '../commands/output';
import { type Chunk, chunkBytes } from '../output/chunks';
import { foldForWords } from '../search-index/fold';
import { readSegments } from '../search-index/segments';
import { readRuns, type Run } from '../search-index/tables';
import type { Store } from '../store/store';
import { bestLine, type Line } from './best-line';
import { OutputPostings } from './output-postings';
import type { Candidate, Hit, ParsedQuery } from './query';
import { holdsTerm } from './terms';

/** A line that has all the terms is looked for in this many chunks; after that any line will do. */
const PROMISING_CHUNKS = 2;
/** Of a command that runs for longer, such as a server, the latest match says more than the first. */
const LONG_RUNNING_MS = 60_000;

type StoredChunk = Chunk & { id: number; at: number };

/** The best line in the chunks of one output, given in the order of preference, if all terms occur. */
function findLine(
  store: Store,
  chunkIds: number[],
  postings: OutputPostings[],
): (Line & { chunk: StoredChunk }) | undefined {
  const chunks = chunkIds
    .map((id) => ({ id, terms: postings.filter((list) => list.has(id)).map(({ term }) => term) }))
    .sort((a, b) => b.terms.length - a.terms.length);

  const terms = postings.map(({ term }) => term);
  const sought = terms.map(({ folded }) => folded);
  const missing = new Set(terms);
  let best: (Line & { chunk: StoredChunk }) | undefined;
  let extra = PROMISING_CHUNKS;
  for (const { id, terms: likely } of chunks) {
    const promising = likely.length === terms.length && extra-- > 0;
    if (!promising && !likely.some((term) => missing.has(term))) continue;
    const chunk = store.get<StoredChunk>(
      'SELECT id, at, line, col, data FROM chunks WHERE id = ?',
      id,
    )!;
    const bytes = chunkBytes(chunk);
    const folded = foldForWords(bytes, sought);
    const found = likely.filter((term) => holdsTerm(term, folded, bytes));
    if (found.length === 0) continue;
    for (const term of found) missing.delete(term);
    const line = bestLine(bytes, folded, found[0], terms);
    if (!best || line.score > best.score) best = { ...line, chunk };
    if (best.score === terms.length) break;
  }
  return missing.size === 0 ? best : undefined;
}

/** The command that a chunk belongs to, when the chunk was printed, and all their ids as JSON. */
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

const ranLong = ({ durationMs, at }: Command): boolean =>
  (durationMs ?? Date.now() - at) > LONG_RUNNING_MS;

function check(
  store: Store,
  id: number,
  risingChunkIds: number[],
  postings: OutputPostings[],
  query: ParsedQuery,
): Hit | undefined {
  if (!postings.every((list) => risingChunkIds.some((chunk) => list.has(chunk)))) return undefined;
  let command: Command | undefined;
  if (risingChunkIds.length > 1 || hasFilters(query)) {
    command = readCommand(store, id);
    if (!command || !passesFilters(command, query)) return undefined;
  }
  const chunkIds = command && ranLong(command) ? risingChunkIds.toReversed() : risingChunkIds;
  const line = findLine(store, chunkIds, postings);
  command ??= line && readCommand(store, id);
  if (!line || !command) return undefined;
  const { text, match, chunk } = line;
  if (match.line === 0) match.column += chunk.col;
  match.line += chunk.line > 0 ? shownLine(chunk, readGap(store, id)) : 0;
  return { kind: 'output', id, at: chunk.at, text, match, command };
}

function* runCandidates(
  store: Store,
  run: Run,
  lists: OutputPostings[],
  query: ParsedQuery,
): Generator<Candidate> {
  yield { at: run.newestAt };
  const firstPages = lists
    .map((list) => ({ list, page: list.page(run.firstId, run.lastId) }))
    .sort((a, b) => a.page.reached - b.page.reached || a.page.ids.length - b.page.ids.length);
  const postings = firstPages.map(({ list }) => list);

  const seen = new Set<number>();
  for (let { page } = firstPages[0]; ; page = postings[0].page(run.firstId, page.reached - 1)) {
    for (const id of page.ids) {
      const owner = !seen.has(id) && readOwner(store, id);
      if (!owner) continue;
      const chunkIds = (JSON.parse(owner.chunks) as number[]).sort((a, b) => a - b);
      for (const each of chunkIds) seen.add(each);
      yield { at: owner.at, check: () => check(store, owner.id, chunkIds, postings, query) };
    }
    if (page.reached === 0) return;
  }
}

/** A source of candidates for each run of output. */
export function outputSources(store: Store, query: ParsedQuery): Generator<Candidate>[] {
  const segments = readSegments(store);
  const lists = query.terms.map((term) => new OutputPostings(store, segments, term));
  return readRuns(store, 'output').map((run) => runCandidates(store, run, lists, query));
}
