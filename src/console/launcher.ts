// A terminal keeps its arguments when VS Code revives it, and an update removes the extension's old
// folder. So terminals start this small script, which stays in one place and finds the extension.
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceFile } from '../base/atomic-file';
import { PRIVATE_FILE, PRIVATE_FOLDER } from '../base/paths';
import { quotePosix } from './shells/quote';

const launcherScript = (
  extensionPath: string,
  extensionId: string,
): string => `const fs = require('fs');
const path = require('path');
const last = ${JSON.stringify(extensionPath)};
const entry = (folder) => path.join(folder, 'dist', 'cli.js');
const versions = () =>
  fs
    .readdirSync(path.dirname(last))
    .filter((name) => name.toLowerCase().startsWith(${JSON.stringify(`${extensionId}-`)}))
    .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
    .map((name) => entry(path.join(path.dirname(last), name)));
const file = fs.existsSync(entry(last)) ? entry(last) : versions().find(fs.existsSync);
if (file) require(file);
else {
  console.error('backtrail: the extension is no longer installed');
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const plain = () => require('child_process').spawnSync(env.SHELL || '/bin/sh', { env, stdio: 'inherit' });
  process.exitCode = process.argv[2] === 'shell' ? plain().status : 1;
}
`;

/** For a profile in the user's settings. Tasks, tools and a missing runtime get the plain shell. */
const shellScript = (launcher: string): string => `#!/bin/sh
node=${quotePosix(process.execPath)}
if [ $# = 0 ] && [ -t 0 ] && [ -x "$node" ]; then
  ELECTRON_RUN_AS_NODE=1 exec "$node" ${quotePosix(launcher)} shell
fi
exec "\${SHELL:-/bin/sh}" "$@"
`;

export interface Launchers {
  /** A Node script that is the `backtrail` command. */
  script: string;
  /** A program that is a console. */
  shell: string;
}

async function keep(path: string, text: string, mode: number): Promise<void> {
  if ((await readFile(path, 'utf8').catch(() => '')) !== text) await replaceFile(path, text, mode);
}

/** Brings the launchers in `folder` up to date. */
export async function writeLaunchers(
  folder: string,
  extensionPath: string,
  extensionId: string,
): Promise<Launchers> {
  const script = join(folder, 'backtrail-launcher.cjs');
  const shell = join(folder, 'backtrail-shell');
  await mkdir(folder, { recursive: true, mode: PRIVATE_FOLDER });
  await keep(script, launcherScript(extensionPath, extensionId), PRIVATE_FILE);
  await keep(shell, shellScript(script), PRIVATE_FILE | 0o100);
  return { script, shell };
}
