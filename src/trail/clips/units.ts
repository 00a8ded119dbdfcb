// The state of each clipboard unit, which all windows and scripts share.
import type { Store } from '../store/store';
import { holdClip, readHeldClip } from './held';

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

/** Empties the clipboards whose content is in no history, where `matches` its text. */
export function forgetHeldClips(store: Store, matches: (text: string) => boolean): void {
  for (const { unit } of store.read(() => store.all<{ unit: number }>('SELECT unit FROM units'))) {
    const held = readHeldClip(store.home, unit);
    if (held && matches(held.text ?? '')) holdClip(store.home, unit, undefined);
  }
}

/** The clip history's own pause, apart from that of the whole trail. */
export const areClipsPaused = (store: Store): boolean =>
  store.read(() => store.counter('clips_paused') > 0);

/** Returns whether that changed anything. */
export function setClipsPaused(store: Store, paused: boolean): boolean {
  return store.write(() => {
    const changes = paused !== areClipsPaused(store);
    if (changes) store.setCounter('clips_paused', Number(paused));
    return changes;
  });
}
