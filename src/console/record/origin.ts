// Where a command comes from: its console, its machine, its git branch, and whether an agent ran it.
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** What coding agents put into the terminals that they open. */
const AGENT_VARIABLES = ['COPILOT_AGENT', 'CLINE_ACTIVE', 'CURSOR_AGENT'];
/** `HEAD` and a `.git` file have one short line. */
const MAX_GIT_FILE_BYTES = 4096;

export const defaultSource = (environment = process.env): string =>
  AGENT_VARIABLES.some((name) => environment[name]) ? 'agent' : 'console';

/** The process id, by which programs in a console know it, and a time, since ids are used again. */
export const newConsoleId = (): string => `${process.pid}-${Date.now().toString(36)}`;

function readSmallFile(path: string): string {
  const stats = statSync(path);
  return stats.isFile() && stats.size <= MAX_GIT_FILE_BYTES ? readFileSync(path, 'utf8') : '';
}

/** The branch that is checked out where `folder` lies. It reads git's files, and starts no program. */
export function gitBranch(folder: string | undefined): string | undefined {
  if (!folder) return undefined;
  try {
    const dotGit = join(folder, '.git');
    const stats = statSync(dotGit, { throwIfNoEntry: false });
    if (!stats) return dirname(folder) === folder ? undefined : gitBranch(dirname(folder));
    // In a worktree or a submodule, .git is a file that names the real folder.
    const linked = /^gitdir: (.+)/.exec(readSmallFile(dotGit))?.[1];
    const head = readSmallFile(join(linked ? resolve(folder, linked) : dotGit, 'HEAD'));
    // A repository that keeps its references in tables has the name ".invalid" here.
    return /^ref: refs\/heads\/([^.\s]\S*)/.exec(head)?.[1];
  } catch {
    return undefined;
  }
}
