// A detached relay and its window share a secret id, from which all that they need follows.
import { join } from 'node:path';
import { runtimeFolder } from '../../base/paths';
import { isWindows } from '../../base/system';
import { tag } from '../../base/tag';

/** Gives a new relay its id. */
export const ID_VARIABLE = 'BACKTRAIL_DETACHED_ID';

export const pipeAddress = (id: string): string =>
  isWindows
    ? `\\\\.\\pipe\\backtrail-terminal-${tag(id)}`
    : join(runtimeFolder(), `terminal-${tag(id)}`);

/** Windows lets other users open a pipe for reading, and take its name once it has gone. */
export const proofOf = (id: string, side: 'relay' | 'terminal'): string => tag(id, side);

/** What the shell signs its marks with. */
export const nonceOf = (id: string): string => tag(id, 'marks');
