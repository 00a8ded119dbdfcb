// Each console has a private folder with its socket and the commands that it adds to PATH.
import { mkdirSync, readdirSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { makePrivateFolder, PRIVATE_FOLDER, runtimeFolder } from '../base/paths';
import { isAlive } from '../base/process';
import { quotePosix } from './shells/quote';

/** Names the console's folder to everything that runs in it. */
export const CONSOLE_VARIABLE = 'BACKTRAIL_CONSOLE';

const COMMANDS = ['push', 'queue', 'dropbuf', 'cb', 'recorder', 'pipe'];

export const socketPath = (folder: string): string => join(folder, 'socket');
export const binFolder = (folder: string): string => join(folder, 'bin');

export function consoleFolders(): { folder: string; pid: number }[] {
  const root = runtimeFolder();
  return readdirSync(root).flatMap((name) => {
    const pid = /^console-(\d+)$/.exec(name)?.[1];
    return pid ? [{ folder: join(root, name), pid: Number(pid) }] : [];
  });
}

/** `entry` is the script that runs the `backtrail` command. */
export function makeConsoleFolder(entry: string): string {
  // A console that was killed could not clean up after itself.
  for (const { folder, pid } of consoleFolders()) {
    if (pid === process.pid || !isAlive(pid)) rmSync(folder, { recursive: true, force: true });
  }
  const folder = makePrivateFolder(join(runtimeFolder(), `console-${process.pid}`));
  mkdirSync(binFolder(folder), PRIVATE_FOLDER);
  const runtime = process.versions.electron ? 'env ELECTRON_RUN_AS_NODE=1 ' : '';
  const start = `#!/bin/sh\nexec ${runtime}${quotePosix(process.execPath)} ${quotePosix(entry)}`;
  for (const name of ['', ...COMMANDS]) {
    const file = join(binFolder(folder), name || 'backtrail');
    writeFileSync(file, `${start} ${name} "$@"\n`, { mode: PRIVATE_FOLDER });
  }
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
