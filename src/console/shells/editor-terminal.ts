// VS Code takes our launcher for the shell that it is named after, and starts it as it would that shell.
import { delimiter } from 'node:path';
import type { ConsoleSettings } from '../settings';
import { chooseProgram, type Program } from './launch';
import type { Variables } from './shell';
import { shellOfProgram } from './table';

/** The launcher gives the PATH of VS Code itself in this variable. */
export const EDITOR_PATH_VARIABLE = 'BACKTRAIL_EDITOR_PATH';

/** The options by which VS Code hands a task's command line to a shell. */
export const TASK_OPTIONS = ['-c', '-Command'];

/** What extensions have put in front of PATH. VS Code says so only for fish, and on macOS. */
function pathPrefix(env: Variables): string {
  const usual = new Set(env[EDITOR_PATH_VARIABLE]?.split(delimiter));
  const folders = (env.PATH ?? '').split(delimiter);
  const count = Math.max(
    0,
    folders.findIndex((folder) => usual.has(folder)),
  );
  return folders
    .slice(0, count)
    .map((folder) => folder + delimiter)
    .join('');
}

/** The console that VS Code means by starting the launcher of `file` with `args`. */
export function editorConsole(
  { file, args }: Program,
  given: Variables,
  settings: ConsoleSettings,
): Program & { env: Variables } {
  const shell = shellOfProgram(file);
  const { args: rest, env } = shell?.withoutEditorScripts?.({ args, env: given }) ?? {
    args,
    env: given,
  };
  const usual = chooseProgram([], { ...settings, shell: file }).args;
  const all = [...usual, ...rest.filter((word) => !usual.includes(word))];
  // The system's login files put their own folders first, and so does fish.
  const reordersPath = shell?.reordersPath || all.some((word) => /^(-i?li?|--login)$/.test(word));
  const prefix = env.VSCODE_PATH_PREFIX ?? (reordersPath ? pathPrefix(env) : '');
  return { file, args: all, env: { ...env, VSCODE_PATH_PREFIX: prefix } };
}
