// The table of clips, and the changes to it that must keep the search index right.
import { createHash } from 'node:crypto';
import { addToIndex, removeFromIndex } from './search-index';
import type { Store } from './store';

// The content comes last, so that reading the other columns never walks through a large clip.
export const CLIPS_SCHEMA = `
  CREATE TABLE clips (
    id INTEGER PRIMARY KEY,
    unit INTEGER NOT NULL,
    type TEXT NOT NULL,
    size INTEGER NOT NULL,
    hash BLOB NOT NULL,
    pinned INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    position INTEGER NOT NULL,     -- the order key, in epoch ms: when it last came to the top
    origin TEXT,                   -- JSON
    text TEXT,                     -- what a search sees
    bytes BLOB
  );
  CREATE INDEX clips_by_position ON clips (position);
  CREATE INDEX clips_by_unit ON clips (unit, position);
  CREATE INDEX clips_by_hash ON clips (hash);`;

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

/** CRLF and LF copies of a text are the same clip. */
const clipHash = ({ text, bytes }: NewClip): Buffer =>
  createHash('sha256')
    .update(bytes ?? (text ?? '').replaceAll('\r\n', '\n'))
    .digest();

/** Whether the clip's unit already has one with this content. Imports pass over those. */
export const hasClip = (store: Store, clip: NewClip): boolean =>
  !!store.get('SELECT 1 FROM clips WHERE hash = ? AND +unit = ?', clipHash(clip), clip.unit);

/** Adds a clip as it is, with no rule applied, and returns its id. */
export function insertClip(store: Store, clip: NewClip): number {
  // Text goes in and out as bytes, since some drivers end a string at NUL.
  const text = clip.text === undefined ? null : Buffer.from(clip.text);
  return store.write(() => {
    const id = store.nextId();
    store.run(
      `INSERT INTO clips (id, unit, type, size, hash, pinned, created_at, position, origin, text, bytes)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, CAST(? AS TEXT), ?)`,
      id,
      clip.unit,
      clip.type,
      (clip.bytes ?? text)?.length ?? 0,
      clipHash(clip),
      Number(clip.pinned ?? false),
      clip.createdAt,
      clip.position ?? clip.createdAt,
      clip.origin ? JSON.stringify(clip.origin) : null,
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

/** Deletes clips, and returns how many there were. `store.scrub()` then removes the last trace. */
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
