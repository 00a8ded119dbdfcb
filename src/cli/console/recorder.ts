import { resolve } from 'node:path';
import { findConsole, ownConsole } from '../../console/client';
import { DEFAULT_RECORDING, parseRecorderArguments } from '../../console/recorder/arguments';
import { warn } from '../output';

export async function recorder(words: string[]): Promise<void> {
  const {
    to = DEFAULT_RECORDING,
    process: pid,
    append = false,
    off,
  } = parseRecorderArguments(words);
  const console = pid === undefined ? ownConsole() : await findConsole(pid);
  if (!console) throw new Error(`process ${pid} is not a Backtrail console of this user`);
  if (off) return warn(`recorded to ${await console.stopRecorder()}`);
  const backup = await console.startRecorder(resolve(to), append);
  warn(`recording to ${resolve(to)}${backup ? `; the earlier file is now ${backup}` : ''}`);
}
