// Whether two spellings of a path name one file. That depends on the disk, not on the system:
// macOS can be formatted either way, and Linux mounts Windows' drives and memory sticks.
import { type BigIntStats, lstatSync, opendirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isMac, isWindows } from './system';

/** Enough of a folder's entries to find one with a letter in its name. */
const MAX_ENTRIES_TRIED = 32;

function statsOf(path: string): BigIntStats | undefined {
  try {
    return lstatSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Undefined if this entry cannot tell: it is missing, or has no letter in its name. */
function answersToOtherCase(folder: string, name: string): boolean | undefined {
  const swapped = name.replace(/[a-z]/gi, (c) => String.fromCharCode(c.charCodeAt(0) ^ 0x20));
  const entry = statsOf(join(folder, name));
  if (!entry || swapped === name) return undefined;
  const twin = statsOf(join(folder, swapped));
  return twin?.ino === entry.ino && twin.dev === entry.dev;
}

function askEntries(folder: string): boolean | undefined {
  const entries = opendirSync(folder);
  try {
    for (let tried = 0; tried < MAX_ENTRIES_TRIED; tried++) {
      const entry = entries.readSync();
      if (!entry) break;
      const answer = answersToOtherCase(folder, entry.name);
      if (answer !== undefined) return answer;
    }
    return undefined;
  } finally {
    entries.closeSync();
  }
}

function askDisk(path: string): boolean | undefined {
  try {
    const real = realpathSync(path);
    // A mount point's own name is on the disk above it, so what it holds is asked first.
    const inside = statsOf(real)?.isDirectory() ? askEntries(real) : undefined;
    return inside ?? answersToOtherCase(dirname(real), basename(real));
  } catch {
    return undefined;
  }
}

/** Whether the disk that holds `path`, which need not exist, ignores letter case. Writes nothing. */
export function ignoresCase(path: string): boolean {
  if (isWindows) return true;
  for (let at = resolve(path); ; at = dirname(at)) {
    const answer = askDisk(at);
    if (answer !== undefined) return answer;
    if (dirname(at) === at) return isMac;
  }
}

/** The same text for each spelling of a path, with `/` between its parts. It follows no links. */
export function comparablePath(path: string, foldCase = ignoresCase(path)): string {
  const forward = isWindows ? path.replaceAll('\\', '/') : path;
  // A Mac's disks also take "é" and "e" with an accent for the same name.
  const composed = isMac ? forward.normalize('NFC') : forward;
  return foldCase ? composed.toLowerCase() : composed;
}
