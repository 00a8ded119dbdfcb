import { randomBytes } from 'node:crypto';
import type { Stats } from 'node:fs';
import { type FileHandle, open, readlink, realpath, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { errorCode } from './errors';
import { renameOver } from './rename';

/** As in Linux. The system misses a loop that passes through a missing folder. */
const MAX_LINKS = 40;

/** The file that a path names, through symlinks, even one whose target does not exist yet. */
export async function followLinks(path: string, followed = 0): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    const target = await readlink(path).catch(() => undefined);
    if (dirname(path) === path) return resolve(path);
    if (followed > MAX_LINKS)
      throw new Error(`${path}: too many symbolic links encountered`, { cause: error });
    const folder = await followLinks(dirname(path), followed);
    return target === undefined
      ? join(folder, basename(path))
      : followLinks(resolve(folder, target), followed + 1);
  }
}

type Content = string | Uint8Array | ((file: FileHandle) => Promise<void>);

const fill = (file: FileHandle, content: Content): Promise<void> =>
  typeof content === 'function' ? content(file) : file.writeFile(content);

async function inherit(file: FileHandle, old: Stats): Promise<void> {
  // Only root may give a file away; anyone else's copy stays theirs.
  await file.chown(old.uid, old.gid).catch(() => undefined);
  await file.chmod(old.mode & 0o7777);
}

/** A failed write names no file, or the temporary one; the user knows the file by its own name. */
function naming(path: string, error: unknown, temporary?: string): Error {
  const failure = error as NodeJS.ErrnoException;
  if (failure.errno !== undefined && (failure.path ?? temporary) === temporary) failure.path = path;
  return failure;
}

/**
 * Replaces a file whole or not at all. An existing file keeps its mode and owner, a symlink stays
 * a symlink, and a device or FIFO is written to rather than replaced. `check` runs last before
 * the old file goes, and keeps it by throwing.
 */
export async function replaceFile(
  path: string,
  content: Content,
  newMode = 0o666,
  check?: () => Promise<void>,
): Promise<void> {
  const old = await stat(path).catch(() => undefined);
  if (old && !old.isFile()) {
    const device = await open(path, 'w');
    return fill(device, content)
      .catch((error: unknown) => Promise.reject(naming(path, error)))
      .finally(() => device.close());
  }
  const target = await followLinks(path);
  const temporary = join(dirname(target), `.backtrail-${randomBytes(6).toString('hex')}.tmp`);
  try {
    const file = await open(temporary, 'wx', old ? 0o600 : newMode);
    try {
      await fill(file, content);
      if (old) await inherit(file, old);
      await file.sync();
    } finally {
      await file.close();
    }
    await renameOver(temporary, target, check);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw naming(path, error, temporary);
  }
}
