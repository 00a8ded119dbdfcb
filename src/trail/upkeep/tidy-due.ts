// Indexing megabytes of output and pruning a full store take long, so they get a process of their
// own, `backtrail tidy`: a console must be free to record the next command, and to exit.
import { spawn } from 'node:child_process';
import { installedFile } from '../../base/paths';
import { CHUNKS_PER_WRITE, indexBacklog, indexSomeOutput } from '../commands/output';
import { mergeSomeSegments } from '../search-index/tables';
import type { Store } from '../store/store';
import { isPastLimits } from './limits';

/** Output is indexed once this many chunks wait. Until then a search reads them all. */
const MIN_BACKLOG_CHUNKS = 16;
/** No other process starts to tidy for this long after one last showed that it was at work. */
const QUIET_MS = 30_000;

export const noteTidying = (store: Store, at = Date.now()): void =>
  store.write(() => store.setCounter('tidying_at', at));

function startTidying(store: Store): void {
  const isQuiet = (): boolean => Math.abs(Date.now() - store.counter('tidying_at')) > QUIET_MS;
  if (!store.write(() => isQuiet() && (noteTidying(store), true))) return;
  spawn(process.execPath, [installedFile('dist/cli.js'), 'tidy'], {
    cwd: store.home,
    env: { ...process.env, BACKTRAIL_HOME: store.home, ELECTRON_RUN_AS_NODE: '1' },
    detached: true,
    stdio: 'ignore',
    windowsHide: true,
  })
    .on('error', (error) => store.notify(`The trail could not be tidied: ${error.message}`))
    .unref();
}

/** Does what is quick, and starts the rest. Returns whether the trail is past one of its limits. */
export function tidyIfDue(store: Store): boolean {
  const [backlog, pastLimits] = store.read(
    () => [indexBacklog(store), isPastLimits(store)] as const,
  );
  if (pastLimits || backlog > CHUNKS_PER_WRITE) startTidying(store);
  else if (backlog >= MIN_BACKLOG_CHUNKS && indexSomeOutput(store)) mergeSomeSegments(store);
  return pastLimits;
}
