// Indexing megabytes of output and pruning a full store take long, so they get a process of their
// own, `backtrail tidy`: a console must be free to record the next command, and to exit.
import { spawn } from 'node:child_process';
import { describeError } from '../../base/errors';
import { installedFile } from '../../base/paths';
import { indexBacklog } from '../search-index/build-segments';
import { hasRetiredIndex } from '../store/retired-index';
import type { Store } from '../store/store';
import { isPastLimits } from './limits';

/** Output is indexed once this many chunks wait, or deflated bytes. Until then a search reads it. */
const MAX_BACKLOG = { chunks: 128, bytes: 64 * 1024 };
/** No other process starts to tidy for this long after one last showed that it was at work. */
const QUIET_MS = 30_000;

export const noteTidying = (store: Store, at = Date.now()): void =>
  store.write(() => store.setCounter('tidying_at', at));

const isBeingTidied = (store: Store): boolean =>
  Math.abs(Date.now() - store.read(() => store.counter('tidying_at'))) <= QUIET_MS;

function startTidying(store: Store): void {
  if (isBeingTidied(store)) return;
  const isOurs = store.write(() => {
    if (isBeingTidied(store)) return false;
    noteTidying(store);
    return true;
  });
  if (!isOurs) return;
  spawn(process.execPath, [installedFile('dist/cli.js'), 'tidy', '--background'], {
    cwd: store.home,
    env: { ...process.env, BACKTRAIL_HOME: store.home, ELECTRON_RUN_AS_NODE: '1' },
    detached: true,
    stdio: 'ignore',
    windowsHide: true,
  })
    .on('error', (error) => store.notify(`The trail could not be tidied: ${error.message}`))
    .unref();
}

export function isIndexingDue(store: Store): boolean {
  const { chunks, bytes } = indexBacklog(store, MAX_BACKLOG.chunks);
  return chunks >= MAX_BACKLOG.chunks || bytes >= MAX_BACKLOG.bytes || hasRetiredIndex(store);
}

export function indexIfDue(store: Store): void {
  if (store.read(() => isIndexingDue(store))) startTidying(store);
}

/** After an upgrade, searches are slow until the output is indexed anew. No command need come first. */
export function finishUpgradeIfDue(store: Store): void {
  try {
    if (store.read(() => hasRetiredIndex(store))) startTidying(store);
  } catch (error) {
    store.notify(`The trail could not be tidied: ${describeError(error)}`);
  }
}

/** Starts the work that is due, unless some process is at it already. */
export function tidyIfDue(store: Store): void {
  const isDue = (): boolean =>
    !isBeingTidied(store) && (isPastLimits(store) || isIndexingDue(store));
  if (store.snapshot(isDue)) startTidying(store);
}

/** The same after an import. Returns whether the trail is past one of its limits. */
export function tidyAfterImport(store: Store): boolean {
  const pastLimits = store.read(() => isPastLimits(store));
  tidyIfDue(store);
  return pastLimits;
}
