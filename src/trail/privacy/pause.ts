// The pause is a file in the data folder, so that it holds for every console and window at once.
import { existsSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataFolder, makePrivateFolder, PRIVATE_FILE } from '../../base/paths';

export const PAUSE_FILE = 'paused';
/** Its time of change is when the last pause ended. */
export const RESUME_FILE = 'resumed';

export const isPaused = (home = dataFolder()): boolean => existsSync(join(home, PAUSE_FILE));

/** Whether the trail was paused at any moment from `time` (epoch ms) until now. */
export function wasPausedSince(time: number, home = dataFolder()): boolean {
  if (isPaused(home)) return true;
  const resumed = statSync(join(home, RESUME_FILE), { throwIfNoEntry: false })?.mtimeMs;
  // A time ahead of the clock means that the clock was set back, not that the pause goes on.
  return resumed !== undefined && time < Math.round(resumed) && Math.round(resumed) <= Date.now();
}

/** Returns whether that changed anything. */
export function setPaused(paused: boolean, home = dataFolder()): boolean {
  if (paused === isPaused(home)) return false;
  const file = join(makePrivateFolder(home), paused ? PAUSE_FILE : RESUME_FILE);
  writeFileSync(file, '', { mode: PRIVATE_FILE });
  utimesSync(file, new Date(), new Date());
  if (!paused) rmSync(join(home, PAUSE_FILE), { force: true });
  return true;
}
