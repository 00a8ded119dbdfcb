import { lstatSync, mkdirSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { isMac, isWindows } from './system';

export const PRIVATE_FILE = 0o600;
export const PRIVATE_FOLDER = 0o700;

/** A socket's whole path must fit in 104 bytes on macOS; this leaves 40 for names in the folder. */
const MAX_RUNTIME_FOLDER_BYTES = 63;

/** The folder of the trail and settings.json. It may not exist yet. */
export function dataFolder(): string {
  const { BACKTRAIL_HOME, XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  if (BACKTRAIL_HOME) return resolve(BACKTRAIL_HOME);
  if (isWindows) return join(LOCALAPPDATA || homedir(), 'Backtrail');
  if (isMac) return join(homedir(), 'Library/Application Support/Backtrail');
  return join(XDG_DATA_HOME || join(homedir(), '.local/share'), 'backtrail');
}

/** For a path that no shell has read, such as one in the settings. */
export const expandHome = (path: string): string => path.replace(/^~(?=$|[\\/])/, () => homedir());

export function makePrivateFolder(path: string): string {
  mkdirSync(path, { recursive: true, mode: PRIVATE_FOLDER });
  return path;
}

/** This user's folder for sockets and short-lived files, made on demand. */
export function runtimeFolder(): string {
  const uid = process.getuid?.();
  const name = `backtrail-${uid ?? 'user'}`;
  let path = join(tmpdir(), name);
  if (uid !== undefined && Buffer.byteLength(path) > MAX_RUNTIME_FOLDER_BYTES)
    path = `/tmp/${name}`;
  const stats = lstatSync(makePrivateFolder(path));
  // The temporary folder is shared, so someone else could have made this one first.
  if (uid !== undefined && (!stats.isDirectory() || stats.uid !== uid || stats.mode & 0o077)) {
    throw new Error(`${path} is not a private folder of this user. Remove it, or set TMPDIR.`);
  }
  return path;
}

/** A file that ships with Backtrail, such as `media/…` or `dist/…`. */
export function installedFile(path: string): string {
  // Bundled, this code runs from dist/; under test, from src/base/.
  const root = basename(__dirname) === 'dist' ? dirname(__dirname) : join(__dirname, '../..');
  return join(root, path);
}
