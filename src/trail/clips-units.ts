// The state of each clipboard unit, which all windows and scripts share.
import type { NewClip } from './clips';
import type { Store } from './store';

export interface UnitState {
  unit: number;
  items: number;
  /** Bytes of content. */
  size: number;
  revision: number;
  /** The id of the clip that is on the clipboard. */
  current: number | null;
  selected: number | null;
  historyLocks: number;
  viewLocks: number;
  /** Why the last copy was not kept. */
  skipped: string | null;
}

type HeldClip = Pick<NewClip, 'type' | 'text' | 'bytes'>;

const WRITABLE = {
  current: 'current',
  selected: 'selected',
  historyLocks: 'history_locks',
  viewLocks: 'view_locks',
  skipped: 'skipped',
  recentCopies: 'recent_copies',
};
type Changes = Partial<Pick<UnitState & { recentCopies: string }, keyof typeof WRITABLE>>;

const SELECT_UNITS = `
  SELECT unit, items, size, revision, current, selected, history_locks AS historyLocks,
         view_locks AS viewLocks, skipped FROM units`;

export const unusedUnit = (unit: number): UnitState => ({
  ...{ unit, items: 0, size: 0, revision: 0, current: null, selected: null },
  ...{ historyLocks: 0, viewLocks: 0, skipped: null },
});

export const readUnit = (store: Store, unit: number): UnitState =>
  store.read(() => store.get<UnitState>(`${SELECT_UNITS} WHERE unit = ?`, unit)) ??
  unusedUnit(unit);

/** The units that have clips, a lock, or something on their clipboard. */
export const unitsInUse = (store: Store): UnitState[] =>
  store.read(() =>
    store.all(
      `${SELECT_UNITS} WHERE items OR history_locks OR view_locks OR skipped IS NOT NULL
       ORDER BY unit`,
    ),
  );

export function readRecentCopies(store: Store, unit: number): string | undefined {
  const sql = 'SELECT recent_copies AS json FROM units WHERE unit = ?';
  return store.get<{ json: string | null }>(sql, unit)?.json ?? undefined;
}

/** A value that is already there is not written again. */
export function updateUnit(store: Store, unit: number, changes: Changes): void {
  store.write(() => {
    store.run('INSERT OR IGNORE INTO units (unit) VALUES (?)', unit);
    for (const [name, value] of Object.entries(changes)) {
      const column = WRITABLE[name as keyof Changes];
      const sql = `UPDATE units SET ${column} = ? WHERE unit = ? AND ${column} IS NOT ?`;
      store.run(sql, value, unit, value);
    }
  });
}

export function readHeldClip(store: Store, unit: number): HeldClip | undefined {
  type Row = { type: string; text: Uint8Array | null; bytes: Uint8Array | null };
  const row = store.read(() => store.get<Row>('SELECT * FROM held_clips WHERE unit = ?', unit));
  const text = row?.text ? Buffer.from(row.text).toString() : undefined;
  return row && { type: row.type, text, bytes: row.bytes ?? undefined };
}

/** Keeps what is on a clipboard but not in its history. What it replaces leaves no trace. */
export function holdClip(store: Store, unit: number, clip: HeldClip | undefined): void {
  store.write(() => {
    if (store.run('DELETE FROM held_clips WHERE unit = ?', unit)) store.scrub();
    if (!clip) return;
    const text = clip.text === undefined ? null : Buffer.from(clip.text);
    const sql = 'INSERT INTO held_clips VALUES (?, ?, ?, ?)';
    store.run(sql, unit, clip.type, text, clip.bytes ?? null);
  });
}

/** Empties the clipboards whose content is in no history, where `matches` its text. */
export function forgetHeldClips(store: Store, matches: (text: string) => boolean): void {
  store.write(() => {
    for (const { unit } of store.all<{ unit: number }>('SELECT unit FROM held_clips'))
      if (matches(readHeldClip(store, unit)?.text ?? '')) holdClip(store, unit, undefined);
  });
}

/** The clip history's own pause, apart from that of the whole trail. */
export const areClipsPaused = (store: Store): boolean =>
  store.read(() => !!store.get(`SELECT 1 FROM counters WHERE name = 'clips_paused'`));

/** Returns whether that changed anything. */
export function setClipsPaused(store: Store, paused: boolean): boolean {
  const sql = paused
    ? `INSERT OR IGNORE INTO counters VALUES ('clips_paused', 1)`
    : `DELETE FROM counters WHERE name = 'clips_paused'`;
  return store.write(() => store.run(sql) > 0);
}
