// Each console has a private folder with its socket and the commands that it adds to PATH.
import { existsSync, readdirSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { makePrivateFolder, PRIVATE_FOLDER, runtimeFolder } from '../base/paths';
import { isAlive } from '../base/process';
import { commandScripts } from './command-scripts';

/** Names the console's folder to everything that runs in it. */
export const CONSOLE_VARIABLE = 'BACKTRAIL_CONSOLE';

export const socketPath = (folder: string): string => join(folder, 'socket');
export const binFolder = (folder: string): string => join(folder, 'bin');

export function consoleFolders(): { folder: string; pid: number }[] {
  const root = runtimeFolder();
  return readdirSync(root).flatMap((name) => {
    const pid = /^console-(\d+)$/.exec(name)?.[1];
    return pid ? [{ folder: join(root, name), pid: Number(pid) }] : [];
  });
}

/** Writes the commands that are missing. A cleaner of the temporary folder removes them after some days. */
export function writeCommands(folder: string): void {
  const bin = binFolder(folder);
  const missing = commandScripts().filter(([name]) => !existsSync(join(bin, name)));
  if (missing.length === 0) return;
  // This checks again that the parent is private.
  runtimeFolder();
  makePrivateFolder(bin);
  for (const [name, text] of missing)
    writeFileSync(join(bin, name), text, { mode: PRIVATE_FOLDER });
}

export function makeConsoleFolder(): string {
  // A console that was killed could not clean up after itself.
  for (const { folder, pid } of consoleFolders()) {
    if (pid === process.pid || !isAlive(pid)) rmSync(folder, { recursive: true, force: true });
  }
  const folder = join(runtimeFolder(), `console-${process.pid}`);
  writeCommands(folder);
  return folder;
}

export function removeConsoleFolder(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
    rmdirSync(dirname(folder));
  } catch {
    // Other consoles are still using the parent.
  }
}
