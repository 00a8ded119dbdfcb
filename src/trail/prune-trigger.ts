// When retention is due. The work can take a minute on a full store, so it gets a process of its
// own: a console must be free to record the next command, and to exit.
import { spawn } from 'node:child_process';
import { installedFile } from '../base/paths';
import { readRuns } from './search-index';
import { trailSettings } from './settings';
import type { Store } from './store';

const DAY_MS = 24 * 60 * 60 * 1000;
/** Every pruning rewrites an index, so age may overshoot by this much before one starts. */
const AGE_SLACK_MS = DAY_MS;
/** No pruning starts for this long after another last showed that it was at work. */
const QUIET_MS = 30_000;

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
  store.get<{ bytes: number }>(
    'SELECT page_count * page_size AS bytes FROM pragma_page_count, pragma_page_size',
  )!.bytes;

/** Pinned clips cannot go, so they must not push everything else out. */
export const excessBytes = (store: Store, maxBytes: number): number =>
  storeBytes(store) <= maxBytes
    ? 0
    : storeBytes(store) -
      store.get<{ bytes: number }>('SELECT total(size) AS bytes FROM clips WHERE pinned')!.bytes -
      maxBytes;

function isDue(store: Store, { maxBytes, outputBefore, commandsBefore }: Limits): boolean {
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
    !!store.get('SELECT 1 FROM commands WHERE at > 0 AND at < ?', commandsBefore - AGE_SLACK_MS)
  );
}

export const notePruning = (store: Store): void =>
  store.write(() => store.setCounter('pruning_at', Date.now()));

/** Starts `backtrail prune` in the background if the trail is past one of its limits, and says so. */
export function pruneIfDue(store: Store): boolean {
  const limits = readLimits(store.home);
  const isQuiet = (): boolean => Math.abs(Date.now() - store.counter('pruning_at')) > QUIET_MS;
  if (!store.read(() => isQuiet() && isDue(store, limits))) return false;
  if (!store.write(() => isQuiet() && (notePruning(store), true))) return false;
  spawn(process.execPath, [installedFile('dist/cli.js'), 'prune'], {
    cwd: store.home,
    env: { ...process.env, BACKTRAIL_HOME: store.home, ELECTRON_RUN_AS_NODE: '1' },
    detached: true,
    stdio: 'ignore',
    windowsHide: true,
  })
    .on('error', (error) => store.notify(`The trail could not be pruned: ${error.message}`))
    .unref();
  return true;
}
