import { accessSync, constants, lstatSync, statSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { isWindows } from './system';

function isRunnable(path: string): boolean {
  try {
    // A program from the Microsoft Store, as PowerShell often is, is a link that cannot be followed.
    if (isWindows) return !lstatSync(path).isDirectory();
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Windows runs a file by its extension, which may be left out. */
function spellings(path: string): string[] {
  if (!isWindows) return [path];
  const extensions = (process.env.PATHEXT ?? '.com;.exe;.bat;.cmd')
    .toLowerCase()
    .split(';')
    .filter(Boolean);
  const hasOne = extensions.some((extension) => path.toLowerCase().endsWith(extension));
  return hasOne ? [path] : extensions.map((extension) => path + extension);
}

/** Git for Windows is seldom on PATH with its bash, and the `bash` that is there starts WSL. */
function gitBashFolders(): string[] {
  const { ProgramFiles, LOCALAPPDATA } = process.env;
  const git = findProgram('git');
  const roots = [
    git && join(git, '../..'),
    ProgramFiles && join(ProgramFiles, 'Git'),
    LOCALAPPDATA && join(LOCALAPPDATA, 'Programs/Git'),
  ];
  return roots.flatMap((root) => (root ? [join(root, 'bin')] : []));
}

/** The file that running `name` would start: a path as it is, or a name looked up on PATH. */
export function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  if (isWindows && name === 'bash') folders.unshift(...gitBashFolders());
  const paths = basename(name) === name ? folders.map((folder) => join(folder, name)) : [name];
  return paths.flatMap(spellings).find(isRunnable);
}
