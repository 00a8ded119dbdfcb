// What git would ignore, read from its files. Running git would run what a repository configures.
import type { Ignore } from 'ignore';
import { readFile, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { ignoresCase } from '../../base/letter-case';
import { decodeText } from '../../base/text-file';

/** Far more than any list of patterns has. */
const MAX_LIST_BYTES = 1024 * 1024;

async function readList(path: string): Promise<string | undefined> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isFile() || stats.size > MAX_LIST_BYTES) return undefined;
  return decodeText(await readFile(path));
}

const isRepository = (folder: string): Promise<boolean> =>
  stat(join(folder, '.git')).then(
    () => true,
    () => false,
  );

/** The user's own list, which holds in every repository. */
async function userListPath(): Promise<string> {
  const config = (await readList(join(homedir(), '.gitconfig'))) ?? '';
  const named = /^[ \t]*excludesfile[ \t]*=[ \t]*"?([^"\r\n]+)/im.exec(config)?.[1].trim();
  if (named) return named.replace(/^~(?=[\\/])/, () => homedir());
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', 'ignore');
}

/** The patterns that hold in one folder. */
export class GitIgnore {
  /** The innermost list comes first. */
  private constructor(private readonly lists: { folder: string; patterns: Ignore }[]) {}

  /** Outside a repository, only the lists in the folder itself and below it count. */
  static async of(start: string): Promise<GitIgnore> {
    const folders = [resolve(start)];
    while (!(await isRepository(folders[0]))) {
      if (dirname(folders[0]) === folders[0]) return new GitIgnore([]).enter(start);
      folders.unshift(dirname(folders[0]));
    }
    let rules = new GitIgnore([]);
    for (const folder of folders) rules = await rules.enter(folder);
    return rules;
  }

  /** The patterns for a folder inside this one. Another repository starts afresh. */
  async enter(path: string): Promise<GitIgnore> {
    const folder = resolve(path);
    const isRoot = await isRepository(folder);
    const files = isRoot ? [await userListPath(), join(folder, '.git', 'info', 'exclude')] : [];
    const lists = isRoot ? [] : [...this.lists];
    for (const file of [...files, join(folder, '.gitignore')]) {
      const text = await readList(file);
      if (!text) continue;
      const { default: ignore } = await import('ignore');
      const options = { ignoreCase: ignoresCase(folder), allowRelativePaths: true };
      lists.unshift({ folder, patterns: ignore(options).add(text) });
    }
    return new GitIgnore(lists);
  }

  ignores(path: string, isFolder: boolean): boolean {
    for (const { folder, patterns } of this.lists) {
      const name = relative(folder, path).replaceAll(sep, '/') + (isFolder ? '/' : '');
      const { ignored, unignored } = patterns.test(name);
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}
