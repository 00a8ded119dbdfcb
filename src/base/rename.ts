// Windows cannot rename a file, or replace one, while any program has it open. Virus scanners,
// indexers and editors' watchers open every new file for a moment.
import { renameSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { setTimeout as pause } from 'node:timers/promises';
import { errorCode } from './errors';
import { isWindows } from './system';

const HELD_PATIENCE_MS = 3000;
const RETRY_MS = 25;

export const CAN_RENAME_OPEN_FILES = !isWindows;

/** Returns if the rename is worth another try. `name` is the file as the user knows it. */
function throwUnlessHeld(error: unknown, name: string, since: number): void {
  if (!isWindows || !['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(error) ?? '')) throw error;
  if (performance.now() - since < HELD_PATIENCE_MS) return;
  throw new Error(`${name} is open in another program, or is read-only.`, { cause: error });
}

/** `check` runs before each try, and may throw: the program that held the file may have changed it. */
export async function renameOver(
  from: string,
  to: string,
  check?: () => Promise<void>,
): Promise<void> {
  for (const since = performance.now(); ; await pause(RETRY_MS)) {
    await check?.();
    try {
      return await rename(from, to);
    } catch (error) {
      throwUnlessHeld(error, to, since);
    }
  }
}

export function renameFileSync(from: string, to: string): void {
  for (const since = performance.now(); ;) {
    try {
      return renameSync(from, to);
    } catch (error) {
      throwUnlessHeld(error, from, since);
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
  }
}
