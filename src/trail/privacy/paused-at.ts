import { statSync } from 'node:fs';
import { join } from 'node:path';
import { dataFolder } from '../../base/paths';
import { PAUSE_FILE, RESUME_FILE } from './pause';

/** Output that is stamped with one time may have gone on for this long. */
const STAMP_MS = 30;

function changedAt(file: string): number | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  } catch {
    // Nothing is stored in a folder that cannot be read, and the store says so.
    return undefined;
  }
}

/** Whether output that was printed at `time` (epoch ms), a moment ago, may lie in a pause. */
export function wasPausedAt(time: number, home = dataFolder()): boolean {
  // A time ahead of the clock means that the clock was set back.
  const isSince = (at: number): boolean => time < at && at <= Date.now();
  const paused = changedAt(join(home, PAUSE_FILE));
  if (paused !== undefined && !(isSince(paused - STAMP_MS) && paused <= Date.now() + 1))
    return true;
  return isSince(Math.round(changedAt(join(home, RESUME_FILE)) ?? 0));
}
