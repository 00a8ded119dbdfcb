// The output index is a row of segments, each for a stretch of chunk ids. A segment is written once
// and dropped whole. A search reads the chunks that no segment covers, so none is ever needed.
import { viewOf } from '../../base/bytes';
import type { Store } from '../store/store';
import { noteDeletedRange } from '../store/wipe';
import { KEY_COUNT } from './keys';
import { decodeRow, type PostingRow } from './posting-rows';

/** A segment's rows in `postings` have the ids `segment * SEGMENT_ROWS + key`. */
const SEGMENT_ROWS = 2 ** 18;
/** Two rows follow those of the keys: the ids of the segment's chunks, and of their commands. */
const CHUNK_LIST = KEY_COUNT;
const COMMAND_LIST = KEY_COUNT + 1;

export interface Segment {
  id: number;
  first_id: number;
  last_id: number;
  chunks: number;
  bytes: number;
  /** How many of its chunks have been removed since. */
  gone: number;
}

export type IdRange = [first: number, last: number];

export interface SegmentContent {
  range: IdRange;
  bytes: number;
  chunkIds: number[];
  commandIds: number[];
  rows: PostingRow[];
}

export const readSegments = (store: Store): Segment[] =>
  store.all('SELECT * FROM segments ORDER BY first_id');

/** The stretches of ids that no segment covers, rising. The last has no end. */
export function uncoveredRanges(segments: Segment[]): IdRange[] {
  const starts = [0, ...segments.map(({ last_id }) => last_id)];
  return starts
    .map((after, i): IdRange => [after + 1, (segments[i]?.first_id ?? Number.MAX_SAFE_INTEGER) - 1])
    .filter(([first, last]) => first <= last);
}

const readList = (store: Store, segment: Segment, list: number): Uint8Array =>
  store.get<PostingRow>('SELECT data FROM postings WHERE id = ?', segment.id * SEGMENT_ROWS + list)!
    .data;

function packOffsets(ids: number[], first: number): Buffer {
  const bytes = Buffer.alloc(ids.length * 4);
  ids.forEach((id, i) => bytes.writeUInt32LE(id - first, i * 4));
  return bytes;
}

/** The ids of the segment's chunks that have all the keys, rising. */
export function chunksWithKeys(store: Store, segment: Segment, keys: number[]): number[] {
  const base = segment.id * SEGMENT_ROWS;
  let places: number[] | undefined;
  for (const key of keys) {
    const row = store.get<PostingRow>(
      'SELECT id - ? AS firstKey, data FROM postings WHERE id <= ? ORDER BY id DESC LIMIT 1',
      base,
      base + key,
    )!;
    const found = decodeRow(row, key, segment.chunks);
    places = places ? intersect(places, found) : found;
    if (places.length === 0) return [];
  }
  const offsets = viewOf(readList(store, segment, CHUNK_LIST));
  places ??= Array.from({ length: segment.chunks }, (_, place) => place);
  return places.map((place) => segment.first_id + offsets.getUint32(place * 4, true));
}

function intersect(a: number[], b: number[]): number[] {
  let at = 0;
  return a.filter((value) => {
    while (at < b.length && b[at] < value) at++;
    return at < b.length && b[at] === value;
  });
}

function dropSegment(store: Store, { id }: Segment): void {
  const rows: IdRange = [id * SEGMENT_ROWS, (id + 1) * SEGMENT_ROWS - 1];
  store.run('DELETE FROM postings WHERE id BETWEEN ? AND ?', ...rows);
  store.run('DELETE FROM segments WHERE id = ?', id);
  noteDeletedRange(store, 'postings', rows);
}

/** Inside `store.write`. It takes the place of the segments that it overlaps. */
export function writeSegment(store: Store, content: SegmentContent): void {
  const { range, bytes, chunkIds, commandIds, rows } = content;
  for (const old of readSegments(store))
    if (old.first_id <= range[1] && old.last_id >= range[0]) dropSegment(store, old);
  if (chunkIds.length === 0) return;
  const { id } = store.all<Segment>(
    'INSERT INTO segments (first_id, last_id, chunks, bytes) VALUES (?, ?, ?, ?) RETURNING id',
    ...range,
    chunkIds.length,
    bytes,
  )[0];
  const insert = store.prepare('INSERT INTO postings VALUES (?, ?)');
  for (const { firstKey, data } of rows) insert.run(id * SEGMENT_ROWS + firstKey, data);
  insert.run(id * SEGMENT_ROWS + CHUNK_LIST, packOffsets(chunkIds, range[0]));
  insert.run(id * SEGMENT_ROWS + COMMAND_LIST, packOffsets(commandIds, 0));
}

/** Drops each segment that was made with any output of these commands, also what has rolled away. */
export function dropSegmentsOf(store: Store, commandIds: number[]): void {
  const wanted = new Set(commandIds);
  const holdsAny = (segment: Segment): boolean => {
    const list = viewOf(readList(store, segment, COMMAND_LIST));
    for (let at = 0; at < list.byteLength; at += 4)
      if (wanted.has(list.getUint32(at, true))) return true;
    return false;
  };
  for (const segment of store.snapshot(() => readSegments(store).filter(holdsAny)))
    store.writeInTurn(() => dropSegment(store, segment));
}

export function clearSegments(store: Store): void {
  store.run('DELETE FROM postings');
  store.run('DELETE FROM segments');
  store.run("DELETE FROM runs WHERE kind = 'output'");
  noteOutputRemoved(store);
}

export function noteChunkGone(store: Store, id: number): void {
  store.run('UPDATE segments SET gone = gone + 1 WHERE ? BETWEEN first_id AND last_id', id);
}

/** A segment that was being made while this number rose may hold forgotten text, and is thrown away. */
export const outputRemovals = (store: Store): number => store.counter('output_removals');

export const noteOutputRemoved = (store: Store): void =>
  store.setCounter('output_removals', outputRemovals(store) + 1);
