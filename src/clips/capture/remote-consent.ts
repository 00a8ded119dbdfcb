// In a remote window, the clipboard is the user's own computer's and the store is the host's. The
// answer is kept on that host, so that no setting can give it for every host at once.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataFolder, makePrivateFolder, PRIVATE_FILE } from '../../base/paths';
import { tag } from '../../base/tag';

/** `client` names the user's computer: several people may share an account on a host. */
const answerFile = (client: string, home: string): string => join(home, `capture-${tag(client)}`);

/** Undefined until the user has answered. */
export function readConsent(client: string, home = dataFolder()): boolean | undefined {
  const file = answerFile(client, home);
  return existsSync(file) ? readFileSync(file, 'utf8').trim() === 'yes' : undefined;
}

export function writeConsent(client: string, isGiven: boolean, home = dataFolder()): void {
  const file = answerFile(client, makePrivateFolder(home));
  writeFileSync(file, isGiven ? 'yes\n' : 'no\n', { mode: PRIVATE_FILE });
}
