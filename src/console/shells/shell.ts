// All that Backtrail must know of one shell. A new shell is a file that gives this, its hooks in
// media/hooks, and a line in table.ts.
import { sep } from 'node:path';
import { installedFile } from '../../base/paths';
import type { Entry } from '../history/entries';
import type { Stage } from '../pipe/parse';

export type Variables = Record<string, string>;

export interface Start {
  args: string[];
  env: Variables;
}

export interface HookedStart extends Start {
  /** Typed into the shell, where no argument or variable can make it load the hooks. */
  firstInput?: string;
}

/** A variable's new value: `before`, then its old value if `keepsOld`, then `after`. */
export interface VariableChange {
  before?: string;
  keepsOld?: boolean;
  after?: string;
}

export interface Syntax {
  quote(text: string): string;
  exportVariable(name: string, change: VariableChange): string;
  evaluate(code: string): string;
  /** Code for a function of the hooks: it exports `env` there, and makes `words` its arguments. */
  setArguments?(words: string[], env: Variables): string;
}

export interface HistoryDialect {
  /** Reads what the hooks' `__bt_list` writes. `typed` is the command that is running. */
  parseList(dump: string, typed?: string): Entry[];
  /** Why the shell cannot do these. */
  refusals?: { clear: string; size: string };
  /** Whether a repeated command changes the numbers of the others. */
  renumbers?: boolean;
  addCode(commands: string[], historyFile?: string): string | Promise<string>;
  /** Shows and runs `text`. `running` is the entries that are then being run, outermost first. */
  runCode(text: string, running: number[]): string;
  /** The key that the hooks bind to serve the palette's history commands. */
  serveKey: string;
}

export interface PipeContext {
  /** The `backtrail` command, which ends the stages of a broken pipe. */
  backtrail: string;
  /** Opening /dev/stdout again would empty a file that it is being added to. */
  outputIsFile: boolean;
}

export interface PipeDialect {
  /** Whether a backslash escapes inside single quotes. */
  quoteEscapes?: boolean;
  code(pipelines: Stage[][], context: PipeContext): string;
}

export interface Shell {
  name: string;
  /** Matches its program's file name. */
  programName: RegExp;
  /** Whether these arguments start an interactive shell that reads its rc files. */
  isSession(args: string[]): boolean;
  /** The same start, with the hooks. The caller adds BACKTRAIL_NONCE and BACKTRAIL_SETUP. */
  withHooks(start: Start): HookedStart;
  /** The same start, without the scripts that VS Code has added for its own integration. */
  withoutEditorScripts?(start: Start): Start;
  /** Variables that alone bring the hooks into this shell, when another's rc file starts it. */
  hookVariables?(env: Variables): Variables;
  /** The user's files, which may hand over to another shell. Only for POSIX syntax. */
  rcFiles?(env: Variables): string[];
  /** Arguments that keep it from an rc file that runs `backtrail shell`. */
  rescueArgs: string[];
  /** Whether its own start puts other folders in front on PATH. */
  reordersPath?: boolean;
  /** Options that keep it from its rc files, when it only has to run a command. */
  quickArgs?: string[];

  /** The line that loads `initCode`, and where users put it. */
  initLine: { text: string; file: string };
  /** What `backtrail init` prints. It evaluates the output of `backtrail join-console NAME PROGRAM ARGS`. */
  initCode(backtrail: OwnCommand): string;
  /** Loads the hooks into a running shell. */
  joinCode(nonce: string, setup: string): string;
  /** Replaces the running shell with `backtrail ARGS`. */
  execCode(backtrail: OwnCommand, args: string[]): string;
  completionFile?: string;

  syntax: Syntax;
  /** Whether its hooks know a command only from its history, so that the screen must confirm it. */
  reportsFromHistory?: boolean;
  /** For a shell without descriptor 3: a hook's answer, with what it lists, for standard output. */
  encodeAnswer?(code: string, listing: string): string;
  /** What empties its line editor, where Ctrl-E and Ctrl-U may not. */
  clearLineKeys?: string;
  /** Where its line editor's echo of a line ends. */
  echoEndsAt: 'line end' | 'mark';
  history?: HistoryDialect;
  pipe?: PipeDialect;
}

/** How to run `backtrail` whatever PATH and NODE_OPTIONS hold. */
export interface OwnCommand {
  runtime: string;
  script: string;
  env: Variables;
}

/** With forward slashes on Windows too, where Git Bash's hooks find each other by them. */
export const hookFile = (path: string): string =>
  installedFile(`media/hooks/${path}`).replaceAll(sep, '/');

/** Whether `args` holds only options, none of which is `forbidden`. */
export function hasOnlyOptions(args: string[], forbidden: RegExp, takesValue: RegExp): boolean {
  return args.every(
    (word, at) =>
      takesValue.test(args[at - 1] ?? '') || (/^[-+]/.test(word) && !forbidden.test(word)),
  );
}
