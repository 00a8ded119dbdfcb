import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

function isRunnable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The file that running `name` would start: a path as it is, or a name looked up on PATH. */
export function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return (name.includes('/') ? [name] : folders.map((folder) => join(folder, name))).find(
    isRunnable,
  );
}
