import { readdirSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import picomatch from 'picomatch';
import { comparablePath, ignoresCase } from '../../base/letter-case';
import { expandHome } from '../../base/paths';

/** A glob such as `~/clients/*` is followed into this many folders, to find the links among them. */
const MAX_EXPANDED = 256;

/** The path without symbolic links, as far as it exists. */
function physical(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(physical(parent), path.slice(parent.length));
  }
}

function withAncestors(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...withAncestors(dirname(path))];
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Where an absolute glob really leads: each folder that it names, and what is left of it from `**` on. */
function followGlob(glob: string): { folder: string; rest: string }[] {
  const { base, glob: tail } = picomatch.scan(glob);
  const parts = tail.split('/').filter(Boolean);
  let folders = [base || '/'];
  const followed = [{ folder: physical(folders[0]), rest: tail }];
  while (parts.length > 0 && !parts[0].includes('**')) {
    const matches = picomatch(parts.shift()!, { dot: true, nocase: ignoresCase(base) });
    folders = folders
      .flatMap((folder) =>
        namesIn(folder)
          .filter((name) => matches(name))
          .map((name) => join(folder, name)),
      )
      .slice(0, MAX_EXPANDED);
    followed.push(
      ...folders.map((folder) => ({ folder: physical(folder), rest: parts.join('/') })),
    );
  }
  return followed;
}

/** Whether a setting names one of these folders: as written, or as a glob. A relative one may lie anywhere. */
function namesAny(setting: string, folders: string[], foldCase: boolean): boolean {
  const path = comparablePath(expandHome(setting), false).replace(/(.)\/+$/, '$1');
  const matcher = (glob: string): picomatch.Matcher =>
    picomatch(comparablePath(glob, foldCase), { dot: true });
  if (!isAbsolute(path)) {
    const matches = matcher(path.startsWith('**') ? path : `**/${path}`);
    return folders.some((folder) => matches(folder));
  }
  const places = [
    { folder: path, rest: '' },
    { folder: physical(path), rest: '' },
    ...followGlob(path),
  ];
  const matchesAsWritten = matcher(path);
  if (folders.some((folder) => matchesAsWritten(folder))) return true;
  return places.some(({ folder, rest }) => {
    const base = comparablePath(folder, foldCase);
    if (!folders.includes(base)) return false;
    const below = folders.filter((each) => each.startsWith(`${base}/`));
    return !rest || below.some((each) => matcher(rest)(each.slice(base.length + 1)));
  });
}

/** Whether `cwd` is in or below an ignored folder, by whichever links either is reached. */
export function isInIgnoredFolder(cwd: string, settings: string[]): boolean {
  if (!settings.some(Boolean)) return false;
  const written = withAncestors(cwd);
  // A link in mid-path may lead through an ignored folder and out of it again.
  const real = isAbsolute(cwd) ? written.flatMap((path) => withAncestors(physical(path))) : [];
  const foldCase = isAbsolute(cwd) && ignoresCase(cwd);
  const folders = [...new Set([...written, ...real])].map((path) => comparablePath(path, foldCase));
  return settings.some((setting) => setting && namesAny(setting, folders, foldCase));
}
