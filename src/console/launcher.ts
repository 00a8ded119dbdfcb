// A terminal keeps its arguments when VS Code revives it, and an update removes the extension's old
// folder. So terminals start this small script, which stays in one place and finds the extension.
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceFile } from '../base/atomic-file';
import { PRIVATE_FILE, PRIVATE_FOLDER } from '../base/paths';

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
  process.exitCode = 1;
}
`;

/** Brings the launcher in `folder` up to date, and returns its path. */
export async function writeLauncher(
  folder: string,
  extensionPath: string,
  extensionId: string,
): Promise<string> {
  const path = join(folder, 'backtrail-launcher.cjs');
  const script = launcherScript(extensionPath, extensionId);
  if ((await readFile(path, 'utf8').catch(() => '')) !== script) {
    await mkdir(folder, { recursive: true, mode: PRIVATE_FOLDER });
    await replaceFile(path, script, PRIVATE_FILE);
  }
  return path;
}
