// Indexing output: making segments for the chunks that have none, and joining small segments.
import { chunkBytes } from '../output/chunks';
import type { Store } from '../store/store';
import { fold } from './fold';
import { KEY_COUNT, KeyFinder } from './keys';
import { encodeRows, MAX_SEGMENT_CHUNKS, type PostingRow } from './posting-rows';
import {
  type IdRange,
  outputRemovals,
  readSegments,
  type Segment,
  type SegmentContent,
  uncoveredRanges,
  writeSegment,
} from './segments';

/** A search looks into every segment, and forgetting a command makes one anew. */
const FULL_SEGMENT_BYTES = 16 * 1024 * 1024;
const CHUNKS_PER_READ = 256;
/** So many segments in a row that are each under a tenth full are joined. */
const MAX_TINY_SEGMENTS = 8;

/** What waits to be indexed, as far as `limit` chunks show. The bytes are deflated ones. */
export function indexBacklog(store: Store, limit: number): { chunks: number; bytes: number } {
  const backlog = { chunks: 0, bytes: 0 };
  for (const range of uncoveredRanges(readSegments(store))) {
    const { chunks, bytes } = store.get<typeof backlog>(
      `SELECT count(*) AS chunks, total(size) AS bytes
       FROM (SELECT length(data) AS size FROM chunks WHERE id BETWEEN ? AND ? LIMIT CAST(? AS INTEGER))`,
      ...range,
      limit - backlog.chunks,
    )!;
    backlog.chunks += chunks;
    backlog.bytes += bytes;
  }
  return backlog;
}

/** From the keys of each chunk to the chunks of each key, by a counting sort. */
function invert(keysByChunk: Uint32Array[]): PostingRow[] {
  const starts = new Uint32Array(KEY_COUNT + 1);
  for (const keys of keysByChunk) for (let i = 0; i < keys.length; i++) starts[keys[i] + 1]++;
  for (let key = 0; key < KEY_COUNT; key++) starts[key + 1] += starts[key];
  const [next, chunks] = [starts.slice(), new Uint16Array(starts[KEY_COUNT])];
  keysByChunk.forEach((keys, chunk) => {
    for (let i = 0; i < keys.length; i++) chunks[next[keys[i]]++] = chunk;
  });
  return encodeRows(starts, chunks, keysByChunk.length);
}

function* chunksIn(
  store: Store,
  [first, last]: IdRange,
): Generator<{ id: number; command_id: number; data: Uint8Array }> {
  for (let from = first; ;) {
    const page = store.all<{ id: number; command_id: number; data: Uint8Array }>(
      'SELECT id, command_id, data FROM chunks WHERE id BETWEEN ? AND ? ORDER BY id LIMIT ?',
      from,
      last,
      CHUNKS_PER_READ,
    );
    if (page.length === 0) return;
    yield* page;
    from = page.at(-1)!.id + 1;
  }
}

/** A segment for as much of `range` as fills one. */
function makeSegment(store: Store, range: IdRange): SegmentContent {
  const finder = new KeyFinder();
  const [keys, chunkIds, commands] = [[] as Uint32Array[], [] as number[], new Set<number>()];
  let bytes = 0;
  for (const chunk of chunksIn(store, range)) {
    const text = chunkBytes(chunk);
    keys.push(finder.keysOf(fold(text.toString())));
    chunkIds.push(chunk.id);
    commands.add(chunk.command_id);
    bytes += text.length;
    if (bytes >= FULL_SEGMENT_BYTES || chunkIds.length === MAX_SEGMENT_CHUNKS) break;
  }
  return {
    range: [range[0], chunkIds.at(-1) ?? range[1]],
    bytes,
    chunkIds,
    commandIds: [...commands],
    rows: invert(keys),
  };
}

const fullness = ({ bytes, chunks }: Segment): number =>
  Math.max(bytes / FULL_SEGMENT_BYTES, chunks / MAX_SEGMENT_CHUNKS);

/** Small neighbours that are worth joining, or a segment that has lost most of its chunks. */
function rangeToRedo(segments: Segment[]): IdRange | undefined {
  let [small, tiny] = [[] as Segment[], [] as Segment[]];
  for (const segment of segments) {
    if (segment.gone * 2 > segment.chunks) return [segment.first_id, segment.last_id];
    small = fullness(segment) < 0.5 ? [...small, segment] : [];
    tiny = fullness(segment) < 0.1 ? [...tiny, segment] : [];
    if (small.reduce((sum, each) => sum + fullness(each), 0) >= 0.75)
      return [small[0].first_id, segment.last_id];
    if (tiny.length === MAX_TINY_SEGMENTS) return [tiny[0].first_id, segment.last_id];
  }
  return undefined;
}

/** Makes one segment, and returns whether there was one to make. Chunks past `lastId` wait. */
export function indexSomeOutput(store: Store, lastId = Infinity): boolean {
  return store.read(() => {
    const removals = outputRemovals(store);
    const segments = readSegments(store);
    const range =
      uncoveredRanges(segments).findLast(([first, last]) =>
        store.get('SELECT 1 FROM chunks WHERE id BETWEEN ? AND ?', first, Math.min(last, lastId)),
      ) ?? rangeToRedo(segments);
    if (!range) return false;
    const content = makeSegment(store, range);
    store.writeInTurn(() => {
      if (outputRemovals(store) === removals) writeSegment(store, content);
    });
    return true;
  });
}
