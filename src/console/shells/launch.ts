// How a program is started behind the relay: with our hooks where it is an interactive shell we know.
import { randomUUID } from 'node:crypto';
import { homedir, userInfo } from 'node:os';
import { basename, join } from 'node:path';
import { findProgram } from '../../base/find-program';
import { installedFile } from '../../base/paths';
import { binFolder, CONSOLE_VARIABLE } from '../console-folder';
import type { ConsoleSettings } from '../settings';
import { quoteFish, type ShellKind } from './quote';
import { SETUP_VARIABLES, setupCode } from './setup-code';

export interface Program {
  file: string;
  args: string[];
}

export interface Launch extends Program {
  env: Record<string, string>;
  /** Undefined for a program without hooks. */
  shell?: ShellKind;
  nonce: string;
}

/** Meant for the relay, not for what runs in it. */
const RELAY_VARIABLES = /^(ELECTRON_RUN_AS_NODE|VSCODE_NONCE|BACKTRAIL_PROFILE)$/;
/** Options with which a shell runs something else than an interactive session, or no rc files. */
const NO_HOOKS: Record<ShellKind, RegExp> = {
  bash: /^(-[a-zA-Z]*[cr]|--(posix|restricted|version|help)$)/,
  zsh: /^(-[a-zA-Z]*[cf]|--(no-?_?rcs|emulate|version|help)$)/,
  fish: /^(-[a-zA-Z]*[cnvh]|--(command|no-execute|version|help))/,
};
const TAKES_VALUE = /^([-+][oO]|-C|--rcfile|--init-file|--init-command|--features)$/;

function loginShell(): string {
  try {
    return process.env.SHELL || userInfo().shell || '/bin/sh';
  } catch {
    // A container's user may have no entry in the password file.
    return '/bin/sh';
  }
}

/** The program that `backtrail shell WORDS` means. Words that start with an option go to the user's shell. */
export function chooseProgram(words: string[], settings: ConsoleSettings): Program {
  const named = words.length > 0 && !words[0].startsWith('-');
  // Terminals on macOS start login shells.
  const usual =
    settings.shellArgs.length === 0 && process.platform === 'darwin' ? ['-l'] : settings.shellArgs;
  const program = named
    ? { file: words[0], args: words.slice(1) }
    : { file: settings.shell || loginShell(), args: [...usual, ...words] };
  if (!findProgram(program.file)) {
    const source =
      !named && settings.shell ? ' It is named by the setting backtrail.console.shell.' : '';
    throw new Error(`Cannot run "${program.file}": there is no such program.${source}`);
  }
  return program;
}

function hookedShell({ file, args }: Program): ShellKind | undefined {
  const shell = /^(bash|zsh|fish)(-?[\d.]+)?$/.exec(basename(file))?.[1] as ShellKind | undefined;
  const isSession = (word: string, at: number): boolean =>
    TAKES_VALUE.test(args[at - 1] ?? '') || (/^[-+]/.test(word) && !NO_HOOKS[shell!].test(word));
  return shell && args.every(isSession) ? shell : undefined;
}

/** bash takes one rc file, so ours reads the one that these options ask for. */
function bashStartup(args: string[]): { rc: string; rest: string[] } {
  let rc = join(homedir(), '.bashrc');
  let [login, profile] = [false, true];
  const rest: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const word = args[at];
    if (word === '--rcfile' || word === '--init-file') rc = args[++at] ?? '';
    else if (word === '--norc') rc = '';
    else if (word === '--noprofile') profile = false;
    else if (word === '--login' || word === '-l') login = true;
    else if (/^-[a-zA-Z]*l/.test(word)) {
      login = true;
      rest.push(word.replace('l', ''));
    } else rest.push(word);
  }
  return { rc: !login ? rc : profile ? ':login' : '', rest };
}

/** Without a `folder` the program runs all the same, with no hooks or commands. */
export function planLaunch(program: Program, folder: string | undefined): Launch {
  const outer = process.env;
  const nonce = /^[\w-]{8,}$/.test(outer.VSCODE_NONCE ?? '') ? outer.VSCODE_NONCE! : randomUUID();
  const shell = folder === undefined ? undefined : hookedShell(program);
  const env = Object.fromEntries(
    Object.entries(outer).filter(
      ([name]) =>
        name !== CONSOLE_VARIABLE &&
        !RELAY_VARIABLES.test(name) &&
        !(shell && SETUP_VARIABLES.test(name)),
    ),
  ) as Record<string, string>;
  const launch = { ...program, env, shell, nonce };
  if (folder === undefined) return launch;

  // A console inside a console drops the outer one's commands.
  const outerBin = outer[CONSOLE_VARIABLE] && binFolder(outer[CONSOLE_VARIABLE]);
  const path = (env.PATH ?? '/usr/local/bin:/usr/bin:/bin')
    .split(':')
    .filter((entry) => entry !== outerBin);
  env.PATH = [...path, binFolder(folder)].join(':');
  env[CONSOLE_VARIABLE] = folder;
  if (!shell) return launch;

  env.BACKTRAIL_NONCE = nonce;
  env.BACKTRAIL_SETUP = setupCode(shell, outer);
  const hook = (name: string): string => installedFile(`media/hooks/${name}`);
  if (shell === 'bash') {
    const { rc, rest } = bashStartup(program.args);
    env.BACKTRAIL_RC = rc;
    return { ...launch, args: ['--rcfile', hook('bash.sh'), ...rest] };
  }
  if (shell === 'zsh') {
    env.BACKTRAIL_RC = env.ZDOTDIR ?? '';
    env.ZDOTDIR = hook('zsh');
    return launch;
  }
  return {
    ...launch,
    args: [...program.args, '--init-command', `source ${quoteFish(hook('fish.fish'))}`],
  };
}
