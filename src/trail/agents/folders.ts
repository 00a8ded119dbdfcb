import { existsSync, realpathSync } from 'node:fs';

/** A shell may have entered a folder by a symbolic link or by its real path, so both are served. */
export const withRealPaths = (folders: string[]): string[] => [
  ...new Set([...folders, ...folders.filter(existsSync).map((folder) => realpathSync(folder))]),
];
