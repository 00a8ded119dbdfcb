// The table of clips, and the changes to it that must keep the search index right.
import { createHash } from 'node:crypto';
import { fold } from '../search-index/fold';
import { addToIndex, clearIndex, removeFromIndex } from '../search-index/tables';
import type { Store } from '../store/store';
import { PREVIEW_BYTES } from './list';

export interface NewClip {
  unit: number;
  /** FTXT, ILBM, 8SVX, PNG… */
  type: string;
  /** A clip has text, bytes, or both (an IFF file that holds text). */
  text?: string;
  bytes?: Uint8Array;
  pinned?: boolean;
  origin?: object;
  /** Epoch milliseconds. */
  createdAt: number;
  /** By default `createdAt`. Of two clips at one position, the higher id is the newer. */
  position?: number;
}

export interface StoredClip extends NewClip {
  id: number;
  size: number;
  pinned: boolean;
  position: number;
}

interface ClipRow {
  id: number;
  unit: number;
  type: string;
  size: number;
  pinned: number;
  created_at: number;
  position: number;
  origin: string | null;
  text: Uint8Array | null;
  bytes: Uint8Array | null;
}

type ClipContent = Pick<NewClip, 'unit' | 'text' | 'bytes'>;

const sha256 = (data: string | Uint8Array): Buffer => createHash('sha256').update(data).digest();

/** CRLF and LF copies of a text are the same clip. The loose hash ignores case as well. */
function hashes({ text = '', bytes }: ClipContent): [hash: Buffer, loose: Buffer] {
  const lines = text.replaceAll('\r\n', '\n');
  const hash = sha256(bytes ?? lines);
  return [hash, bytes ? hash : sha256(fold(lines))];
}

/** The id of the newest clip in that unit with this content. */
export function findClip(store: Store, clip: ClipContent, ignoreCase = false): number | undefined {
  const [hash, loose] = hashes(clip);
  return store.get<{ id: number }>(
    `SELECT id FROM clips INDEXED BY clips_by_hash
     WHERE loose_hash = ? AND unit = ? AND (? OR hash = ?) ORDER BY position DESC, id DESC LIMIT 1`,
    loose,
    clip.unit,
    Number(ignoreCase),
    hash,
  )?.id;
}

/** Adds a clip as it is, with no rule applied, and returns its id. */
export function insertClip(store: Store, clip: NewClip): number {
  // Text goes in and out as bytes, since some drivers end a string at NUL.
  const text = clip.text === undefined ? null : Buffer.from(clip.text);
  return store.write(() => {
    const id = store.nextId();
    store.run(
      `INSERT INTO clips
         (id, unit, type, size, hash, loose_hash, pinned, created_at, position, origin,
          head, text, bytes)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, CAST(? AS TEXT), ?)`,
      id,
      clip.unit,
      clip.type,
      (clip.bytes ?? text)?.length ?? 0,
      ...hashes(clip),
      Number(clip.pinned ?? false),
      clip.createdAt,
      clip.position ?? clip.createdAt,
      clip.origin ? JSON.stringify(clip.origin) : null,
      text && text.length > PREVIEW_BYTES * 8 ? text.subarray(0, PREVIEW_BYTES) : null,
      text,
      clip.bytes ?? null,
    );
    if (text?.length) addToIndex(store, 'clip', id, text.toString());
    return id;
  });
}

export function readClip(store: Store, id: number): StoredClip | undefined {
  const row = store.get<ClipRow>(
    `SELECT id, unit, type, size, pinned, created_at, position, origin,
            CAST(text AS BLOB) AS text, bytes FROM clips WHERE id = ?`,
    id,
  );
  return (
    row && {
      id,
      unit: row.unit,
      type: row.type,
      size: row.size,
      pinned: !!row.pinned,
      createdAt: row.created_at,
      position: row.position,
      origin: row.origin === null ? undefined : (JSON.parse(row.origin) as object),
      text: row.text ? Buffer.from(row.text).toString() : undefined,
      bytes: row.bytes ?? undefined,
    }
  );
}

/** Moves a clip in its history, and notes where it was copied this time. */
export function moveClip(store: Store, id: number, position: number, origin?: object): void {
  store.run(
    'UPDATE clips SET position = ?, origin = coalesce(?, origin) WHERE id = ?',
    position,
    origin ? JSON.stringify(origin) : null,
    id,
  );
}

export function pinClips(store: Store, ids: number[], pinned: boolean): void {
  store.write(() => {
    for (const id of ids) store.run('UPDATE clips SET pinned = ? WHERE id = ?', Number(pinned), id);
  });
}

/** Deletes clips, and returns how many there were. `scrub` then removes the last trace. */
export function deleteClips(store: Store, ids: number[]): number {
  return store.write(() => {
    let deleted = 0;
    for (const id of ids) {
      const text = readClip(store, id)?.text;
      if (text) removeFromIndex(store, 'clip', id, text);
      deleted += store.run('DELETE FROM clips WHERE id = ?', id);
    }
    return deleted;
  });
}

/** Deletes every clip of every unit, far quicker than one by one, and returns how many there were. */
export function clearClips(store: Store): number {
  return store.write(() => {
    clearIndex(store, 'clip');
    return store.run('DELETE FROM clips');
  });
}

/** Every clip of every unit, oldest first, one in memory at a time. */
export function* iterateClips(store: Store): Generator<StoredClip> {
  const ids = store.read(() =>
    store.all<{ id: number }>('SELECT id FROM clips ORDER BY position, id'),
  );
  for (const { id } of ids) {
    const clip = store.read(() => readClip(store, id));
    if (clip) yield clip;
  }
}
