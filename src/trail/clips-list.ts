// One unit's history in its order, newest first. No query here reads a whole clip.
import type { Store } from './store';

/** Enough of a clip for a row and its tooltip. */
export const PREVIEW_BYTES = 2048;

export interface ClipSummary {
  id: number;
  type: string;
  size: number;
  pinned: boolean;
  position: number;
  origin?: object;
  /** The start of its text, if it has text. */
  preview?: string;
}

interface SummaryRow extends Pick<ClipSummary, 'id' | 'type' | 'size' | 'position'> {
  pinned: number;
  origin: string | null;
  preview: Uint8Array | null;
}

export type Place = Pick<ClipSummary, 'position' | 'id'>;

const NEWEST_FIRST = 'ORDER BY position DESC, id DESC';
const TOP: Place = { position: Number.MAX_SAFE_INTEGER, id: 0 };

export function readSummary(store: Store, id: number): ClipSummary | undefined {
  const row = store.get<SummaryRow>(
    `SELECT id, type, size, pinned, position, origin,
            substr(CAST(text AS BLOB), 1, ${PREVIEW_BYTES}) AS preview FROM clips WHERE id = ?`,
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

/** The pinned or the other clips of a unit, from the top or from below `after`. */
export function listPlaces(
  store: Store,
  unit: number,
  pinned: boolean,
  limit: number,
  after = TOP,
): Place[] {
  return store.all(
    `SELECT position, id FROM clips WHERE unit = ? AND pinned = ? AND (position, id) < (?, ?)
     ${NEWEST_FIRST} LIMIT ?`,
    unit,
    Number(pinned),
    after.position,
    after.id,
    limit,
  );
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
