// One unit's history in its order, newest first. No query here reads a whole clip.
import type { Store } from '../store/store';

/** Enough of a clip for a row and its tooltip. */
export const PREVIEW_BYTES = 2048;

export interface ClipSummary {
  id: number;
  unit: number;
  type: string;
  size: number;
  pinned: boolean;
  position: number;
  origin?: object;
  /** The start of its text, if it has text. */
  preview?: string;
}

interface SummaryRow extends Pick<ClipSummary, 'id' | 'unit' | 'type' | 'size' | 'position'> {
  pinned: number;
  origin: string | null;
  preview: Uint8Array | null;
}

type Place = Pick<ClipSummary, 'position' | 'id'>;

const NEWEST_FIRST = 'ORDER BY position DESC, id DESC';

export function readSummary(store: Store, id: number): ClipSummary | undefined {
  const row = store.get<SummaryRow>(
    `SELECT id, unit, type, size, pinned, position, origin,
            coalesce(head, substr(CAST(text AS BLOB), 1, ${PREVIEW_BYTES})) AS preview
     FROM clips WHERE id = ?`,
    id,
  );
  return (
    row && {
      ...row,
      pinned: !!row.pinned,
      origin: row.origin === null ? undefined : (JSON.parse(row.origin) as object),
      // As a stream, the decoder leaves out a character that the cut has split.
      preview: row.preview ? new TextDecoder().decode(row.preview, { stream: true }) : undefined,
    }
  );
}

const ids = (rows: { id: number }[]): number[] => rows.map(({ id }) => id);

/** The ids of a unit's newest pinned clips, or of its newest others. -1 is no limit. */
export function newestClips(store: Store, unit: number, pinned: boolean, limit = -1): number[] {
  const sql = `SELECT id FROM clips WHERE unit = ? AND pinned = ? ${NEWEST_FIRST} LIMIT ?`;
  return ids(store.all(sql, unit, Number(pinned), limit));
}

export function newestTextClips(store: Store, unit: number, limit: number): number[] {
  const sql = `SELECT id FROM clips WHERE unit = ? AND typeof(text) = 'text' ${NEWEST_FIRST} LIMIT ?`;
  return ids(store.all(sql, unit, limit));
}

/** Those of `among` that are in this unit, newest first. */
export function clipsAmong(store: Store, unit: number, among: number[]): number[] {
  // The plus keeps SQLite from walking the whole unit for a few ids.
  const { json } = store.get<{ json: string }>(
    `SELECT json_group_array(id) AS json FROM (
       SELECT id FROM clips WHERE +unit = ? AND id IN (SELECT value FROM json_each(?))
       ${NEWEST_FIRST})`,
    unit,
    JSON.stringify(among),
  )!;
  return JSON.parse(json) as number[];
}

/** Item 0 is the newest. */
export function placeOfItem(store: Store, unit: number, item: number): Place | undefined {
  if (item < 0) return undefined;
  const sql = `SELECT position, id FROM clips WHERE unit = ? ${NEWEST_FIRST} LIMIT 1 OFFSET ?`;
  return store.get(sql, unit, item);
}

/** The item number of a clip that exists. */
export function itemOfClip(store: Store, id: number): number {
  return store.get<{ item: number }>(
    `SELECT count(*) AS item FROM clips AS this JOIN clips AS newer
       ON newer.unit = this.unit AND (newer.position, newer.id) > (this.position, this.id)
     WHERE this.id = ?`,
    id,
  )!.item;
}

/** The oldest clip that is not pinned, other than the two to `spare`. */
export function oldestUnpinned(
  store: Store,
  unit: number,
  spare: [number, number],
): number | undefined {
  return store.get<{ id: number }>(
    `SELECT id FROM clips WHERE unit = ? AND pinned = 0 AND id NOT IN (?, ?)
     ORDER BY position, id LIMIT 1`,
    unit,
    ...spare,
  )?.id;
}
