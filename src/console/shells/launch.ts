// How a program is started behind the relay: with our hooks where it is an interactive shell we know.
import { randomUUID } from 'node:crypto';
import { userInfo } from 'node:os';
import { delimiter } from 'node:path';
import { findProgram } from '../../base/find-program';
import { isMac, isWindows } from '../../base/system';
import { scriptVariables } from '../command-scripts';
import { binFolder, CONSOLE_VARIABLE } from '../console-folder';
import { userEnvironment } from '../own-command';
import type { ConsoleSettings } from '../settings';
import { quotePosix } from './posix';
import { readRcFile } from './rc-file';
import { SETUP_VARIABLES, setupCode } from './setup-code';
import type { HookedStart, Shell, Variables } from './shell';
import { SHELLS, shellOfProgram } from './table';

export interface Program {
  file: string;
  args: string[];
}

export interface Launch extends Program, HookedStart {
  /** Undefined for a program without hooks. */
  shell?: Shell;
  nonce: string;
  /** The environment that the terminal gave, with what VS Code asks of the first shell. */
  outerEnv: Variables;
}

/** Set where `backtrail init` must leave a shell alone: by the user, or by a console that has no folder. */
export const OFF_VARIABLE = 'BACKTRAIL_OFF';

/** Meant for the relay, or for VS Code's own scripts, and not for what runs in a console. */
const RELAY_VARIABLES =
  /^(VSCODE_(NONCE|INJECTION|SHELL_LOGIN|STABLE|SHELL_ENV_REPORTING)|BACKTRAIL_(PROFILE|CONSOLE|NONCE|SETUP|EDITOR_PATH))$/;

export function loginShell(): string {
  if (isWindows) return findProgram('pwsh') ?? findProgram('powershell') ?? 'cmd.exe';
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
  // Terminals on macOS start login shells, and Git Bash has its programs on PATH only as one.
  const logsIn = isMac || (isWindows && shellOfProgram(settings.shell)?.name === 'bash');
  const usual = settings.shellArgs.length === 0 && logsIn ? ['-l'] : settings.shellArgs;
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

export function hookedShell({ file, args }: Program): Shell | undefined {
  const shell = shellOfProgram(file);
  return shell?.isSession(args) ? shell : undefined;
}

/**
 * People who may not change their login shell put `exec zsh` into its rc file. That shell then finds
 * the hooks through variables, which `undo` takes back if the rc file returns after all.
 */
function handOver(shell: Shell, env: Variables): { variables: Variables; undo: string[] } {
  const text = (shell.rcFiles?.(env) ?? []).map(readRcFile).join('\n');
  const isStarted = ({ name }: Shell): boolean =>
    new RegExp(`^[^#\\n]*\\bexec\\s[^\\n]{0,80}\\b${name}\\b`, 'm').test(text);
  const variables = SHELLS.find((next) => next !== shell && isStarted(next))?.hookVariables?.(env);
  const undo = Object.entries(variables ?? {}).map(([name, value]) => {
    const restore = name in env ? `${name}=${quotePosix(env[name])}` : `unset ${name}`;
    return `[ "\${${name}-}" != ${quotePosix(value)} ] || ${restore}`;
  });
  return { variables: variables ?? {}, undo };
}

/** The arguments, and the variables to add to `env`, with which `shell` loads the hooks. */
export function hookStart(
  shell: Shell,
  args: string[],
  env: Variables,
  nonce: string,
): HookedStart {
  const start = shell.withHooks({ args, env });
  const { variables, undo } = handOver(shell, env);
  const setup = [...undo, setupCode(shell, env)].join('\n');
  return {
    ...start,
    env: { ...variables, ...start.env, BACKTRAIL_NONCE: nonce, BACKTRAIL_SETUP: setup },
  };
}

/** Without a `folder` the program runs all the same, with no hooks or commands. */
export function planLaunch(
  program: Program,
  folder: string | undefined,
  outerEnv = userEnvironment(),
): Launch {
  const nonce = /^[\w-]{8,}$/.test(outerEnv.VSCODE_NONCE ?? '')
    ? outerEnv.VSCODE_NONCE
    : randomUUID();
  const shell = folder === undefined ? undefined : hookedShell(program);
  const env = Object.fromEntries(
    Object.entries(outerEnv).filter(
      ([name]) => !RELAY_VARIABLES.test(name) && !(shell && SETUP_VARIABLES.test(name)),
    ),
  );
  const launch = { ...program, env, shell, nonce, outerEnv };
  if (folder === undefined) return { ...launch, env: { ...env, [OFF_VARIABLE]: '1' } };

  // A console inside a console drops the outer one's commands.
  const outerBin = outerEnv[CONSOLE_VARIABLE] && binFolder(outerEnv[CONSOLE_VARIABLE]);
  const path = (env.PATH ?? '/usr/local/bin:/usr/bin:/bin')
    .split(delimiter)
    .filter((entry) => entry !== outerBin);
  env.PATH = [...path, binFolder(folder)].join(delimiter);
  Object.assign(env, scriptVariables(), { [CONSOLE_VARIABLE]: folder });
  if (!shell) return launch;

  const start = hookStart(shell, program.args, outerEnv, nonce);
  return { ...launch, ...start, env: { ...env, ...start.env } };
}
