import { followLinks } from '../../base/atomic-file';
import { blame, describeError } from '../../base/errors';
import { comparablePath } from '../../base/letter-case';

/** One file to translate. Both paths are absolute, and equal for a file changed in place. */
export interface Job {
  /** The entry's name, or the file's path as the user knows it. */
  name: string;
  source: string;
  destination: string;
}

export const describeFailure = (path: string, error: unknown): string =>
  describeError(blame(path, error));

/** The same text for every path to one file, whether or not the file exists yet. */
export async function identify(path: string): Promise<string> {
  return comparablePath(await followLinks(path).catch(() => path));
}
