// The limits of age and size, and whether the trail is past them.
import { readRuns } from '../search-index/tables';
import { trailSettings } from '../settings';
import type { Store } from '../store/store';

const DAY_MS = 24 * 60 * 60 * 1000;
/** Every pruning rewrites part of an index, so age may overshoot by this much before one starts. */
const AGE_SLACK_MS = DAY_MS;

export interface Limits {
  maxBytes: number;
  /** Output and commands from before these times have expired. */
  outputBefore: number;
  commandsBefore: number;
}

export function readLimits(home: string): Limits {
  const { maxSizeMB, keepOutputDays, keepCommandsDays } = trailSettings(home);
  const before = (days: number): number => (days > 0 ? Date.now() - days * DAY_MS : 0);
  return {
    maxBytes: maxSizeMB > 0 ? maxSizeMB * 1024 * 1024 : Infinity,
    outputBefore: before(keepOutputDays),
    commandsBefore: before(keepCommandsDays),
  };
}

export const storeBytes = (store: Store): number =>
  store.get<{ page_count: number }>('PRAGMA page_count')!.page_count *
  store.get<{ page_size: number }>('PRAGMA page_size')!.page_size;

/** Pinned clips cannot go, so they must not push everything else out. */
export const excessBytes = (store: Store, maxBytes: number): number =>
  storeBytes(store) <= maxBytes
    ? 0
    : storeBytes(store) -
      store.get<{ bytes: number }>('SELECT total(size) AS bytes FROM clips WHERE pinned')!.bytes -
      maxBytes;

export function isPastLimits(store: Store): boolean {
  const { maxBytes, outputBefore, commandsBefore } = readLimits(store.home);
  const hasOldOutput = (): boolean =>
    readRuns(store, 'output').some(({ firstId }) =>
      store.get(
        'SELECT 1 FROM (SELECT at FROM chunks WHERE id >= ? ORDER BY id LIMIT 1) WHERE at < ?',
        firstId,
        outputBefore - AGE_SLACK_MS,
      ),
    );
  return (
    excessBytes(store, maxBytes) > 0 ||
    (outputBefore > 0 && hasOldOutput()) ||
    (commandsBefore > 0 &&
      !!store.get('SELECT 1 FROM commands WHERE at > 0 AND at < ?', commandsBefore - AGE_SLACK_MS))
  );
}
