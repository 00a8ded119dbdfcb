import { readdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { MAX_FILES } from '../limits';
import { RULE_FILE_EXTENSION } from '../rules/bundled';
import { identify, type Job } from './job';

/** Nobody means to translate a repository's database, installed packages or the rules themselves. */
const isLeftOut = (name: string): boolean =>
  name.startsWith('.') || name === 'node_modules' || name.endsWith(RULE_FILE_EXTENSION);

/** Symlinks are not followed, since they may lead out of the folder. */
async function* walk(folder: string): AsyncGenerator<string> {
  const entries = await readdir(folder, { withFileTypes: true });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (isLeftOut(entry.name)) continue;
    if (entry.isDirectory()) yield* walk(join(folder, entry.name));
    else if (entry.isFile()) yield join(folder, entry.name);
  }
}

/**
 * Jobs that change some files, and the files in some folders, in place. A file that is reached twice
 * is taken once, because a second pass would match the output of the first.
 */
export async function jobsInPlace(
  paths: string[],
  ruleFile: string,
  signal?: AbortSignal,
): Promise<Job[]> {
  const rules = await identify(ruleFile);
  const jobs = new Map<string, Job>();
  for (const path of paths) {
    const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
    for await (const name of isFolder ? walk(path) : [path]) {
      signal?.throwIfAborted();
      const identity = await identify(name);
      if (jobs.has(identity) || (isFolder && identity === rules)) continue;
      jobs.set(identity, { name, source: resolve(name), destination: resolve(name) });
      if (jobs.size > MAX_FILES)
        throw new Error(`One run takes at most ${MAX_FILES} files. Choose a smaller folder.`);
    }
  }
  return [...jobs.values()];
}
