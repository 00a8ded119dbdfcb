import { readdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { MAX_FILES } from '../limits';
import { RULE_FILE_EXTENSION } from '../rules/bundled';
import { GitIgnore } from './git-ignore';
import { identify, type Job } from './job';

/** Nobody means to translate a repository's database, installed packages or the rules themselves. */
const isLeftOut = (name: string): boolean =>
  name.startsWith('.') || name === 'node_modules' || name.endsWith(RULE_FILE_EXTENSION);

export interface FolderOptions {
  /** The identities of the files that the rules come from. */
  ruleFiles: string[];
  /** What to do with the files in a folder that git ignores. By default git is not asked. */
  ignored?: 'skip' | 'mark';
}

export interface FoundJob extends Job {
  /** It was found in a folder, and not named. */
  inFolder: boolean;
  ignored: boolean;
}

/** Symlinks are not followed, since they may lead out of the folder. */
async function* walk(
  folder: string,
  git: GitIgnore | undefined,
  skipIgnored: boolean,
  allIgnored = false,
): AsyncGenerator<{ name: string; ignored: boolean }> {
  const entries = await readdir(folder, { withFileTypes: true });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (isLeftOut(entry.name)) continue;
    const name = join(folder, entry.name);
    const ignored = allIgnored || (git?.ignores(name, entry.isDirectory()) ?? false);
    if (ignored && skipIgnored) continue;
    if (entry.isFile()) yield { name, ignored };
    else if (entry.isDirectory())
      yield* walk(name, ignored ? undefined : await git?.enter(name), skipIgnored, ignored);
  }
}

/**
 * Jobs that change some files, and the files in some folders, in place. A file that is reached twice
 * is taken once, because a second pass would match the output of the first.
 */
export async function jobsInPlace(paths: string[], options: FolderOptions): Promise<FoundJob[]> {
  const jobs = new Map<string, FoundJob>();
  for (const path of paths) {
    const inFolder = (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
    const git = inFolder && options.ignored ? await GitIgnore.of(path) : undefined;
    const found = inFolder
      ? walk(path, git, options.ignored === 'skip')
      : [{ name: path, ignored: false }];
    for await (const { name, ignored } of found) {
      const identity = await identify(name);
      if (jobs.has(identity) || (inFolder && options.ruleFiles.includes(identity))) continue;
      const source = resolve(name);
      jobs.set(identity, { name, source, destination: source, inFolder, ignored });
      if (jobs.size > MAX_FILES)
        throw new Error(`One run takes at most ${MAX_FILES} files. Choose a smaller folder.`);
    }
  }
  return [...jobs.values()];
}
