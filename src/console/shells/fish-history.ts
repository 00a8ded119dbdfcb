import { appendFile } from 'node:fs/promises';
import { setTimeout as pause } from 'node:timers/promises';
import { PRIVATE_FILE } from '../../base/paths';

/** fish 3 can add to its list only by merging its history file, so entries go there first. */
export async function appendToFishHistory(
  file: string | undefined,
  commands: string[],
): Promise<void> {
  if (!file)
    throw new Error('fish cannot load entries in private mode, where it has no history file');
  const when = Math.floor(Date.now() / 1000);
  const escape = (text: string): string => text.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
  await appendFile(
    file,
    commands.map((text) => `- cmd: ${escape(text)}\n  when: ${when}\n`).join(''),
    { mode: PRIVATE_FILE },
  );
  // A merge does nothing within the same second as the last one. The kernel's coarse clock lags a little.
  await pause((when + 1) * 1000 + 20 - Date.now());
}
