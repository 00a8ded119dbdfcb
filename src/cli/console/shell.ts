// `backtrail shell`, and the hidden commands by which a shell gets its hooks.
import { spawn } from 'node:child_process';
import { fstatSync } from 'node:fs';
import { UsageError } from '../../base/errors';
import { findProgram } from '../../base/find-program';
import { isWindows } from '../../base/system';
import { ownConsole } from '../../console/client';
import { CONSOLE_VARIABLE } from '../../console/console-folder';
import { ID_VARIABLE } from '../../console/detached/identity';
import { runDetached } from '../../console/detached/run-detached';
import { ownCommand, userEnvironment } from '../../console/own-command';
import type { Invitation } from '../../console/protocol';
import { endLike, exitOf } from '../../console/relay/end-like';
import { loadPty } from '../../console/relay/pty';
import { runConsole } from '../../console/relay/run-console';
import { readConsoleSettings } from '../../console/settings';
import { chooseProgram, hookedShell, hookStart, OFF_VARIABLE } from '../../console/shells/launch';
import { readRcFile } from '../../console/shells/rc-file';
import type { Shell } from '../../console/shells/shell';
import { SHELL_NAMES, shellNamed, shellOfProgram } from '../../console/shells/table';
import { print, warn } from '../output';
import { HELP } from './help';

export function needShell(name: string | undefined): Shell {
  const shell = shellNamed(name === 'powershell' ? 'pwsh' : name === 'nushell' ? 'nu' : name);
  if (!shell) throw new UsageError(`name a shell: ${SHELL_NAMES}`);
  return shell;
}

/** Undefined unless this process reads the terminal of a console. */
async function askToJoin(shell = ''): Promise<Invitation | undefined> {
  if (!process.env[CONSOLE_VARIABLE]) return undefined;
  // Its console may have ended, as when tmux has outlived it.
  return ownConsole()
    .join(fstatSync(0).rdev, shell)
    .catch(() => undefined);
}

/** An rc file of a console's own shell has run `backtrail shell`. Another console would do the same. */
async function continueInConsole(words: string[], { nonce, setup }: Invitation): Promise<never> {
  const program = chooseProgram(words, readConsoleSettings());
  const shell = hookedShell(program);
  const env = userEnvironment();
  // The hooks can skip `exec backtrail shell`. In any other form, it is the rc files that are left out.
  const rcText = (shell?.rcFiles?.(env) ?? []).map(readRcFile).join('\n');
  const maySkip = !env.BACKTRAIL_SKIP && /\bexec\s+backtrail\s+shell/.test(rcText);
  const args = maySkip ? program.args : [...(shell?.rescueArgs ?? []), ...program.args];
  const start = shell && hookStart(shell, args, env, nonce);
  if (shell)
    warn(`An rc file runs "backtrail shell". Replace that line with: ${shell.initLine.text}`);

  for (const name of ['SIGINT', 'SIGQUIT', 'SIGTSTP']) process.on(name, () => undefined);
  const hooks = { ...start?.env, BACKTRAIL_SETUP: setup, BACKTRAIL_SKIP: maySkip ? 'exec' : 'rc' };
  const child = spawn(program.file, start?.args ?? args, {
    stdio: 'inherit',
    env: { ...env, ...hooks },
  });
  process.on('SIGHUP', () => child.kill('SIGHUP'));
  endLike(await exitOf(child));
}

export async function shell(given: string[]): Promise<void> {
  if (given[0] === '--help' || given[0] === '?') return print(HELP.shell);
  const words = given[0] === '--' ? given.slice(1) : given;
  const detachedId = process.env[ID_VARIABLE];
  if (detachedId) return runDetached(detachedId, words);
  const invitation = await askToJoin(shellOfProgram(words[0] ?? process.env.SHELL ?? '')?.name);
  if (invitation?.isStarting) return continueInConsole(words, invitation);
  return runConsole((settings) => chooseProgram(words, settings));
}

export const init = (name: string): Promise<void> =>
  print(`${needShell(name).initCode(ownCommand())}\n`);

/**
 * Prints code for a shell without hooks: it joins the console that it is in, or else `program`
 * starts again in a new one. Where neither can be done, the shell stays as it is.
 */
export async function joinConsole(name: string, program: string[]): Promise<void> {
  const shell = needShell(name);
  const given = { args: program.slice(1), env: {} };
  const { args } = shell.withoutEditorScripts?.(given) ?? given;
  if (process.env[OFF_VARIABLE] || !shell.isSession(args)) return;
  const invitation = await askToJoin(name);
  if (invitation) return print(shell.joinCode(invitation.nonce, invitation.setup));
  if (program.length === 0 || isWindows) return;
  // A login shell's own name may be that of `su` or `login`.
  const file =
    shellOfProgram(program[0]) && findProgram(program[0]) ? program[0] : findProgram(name);
  if (!file) throw new Error(`This shell is not recorded: ${name} is not on PATH.`);
  await loadPty();
  await print(shell.execCode(ownCommand(), ['shell', file, ...args]));
}

/** Prints code with which the shell `name` starts `words` with hooks; nothing if they are no such shell. */
export async function hookShell(name: string, words: string[]): Promise<void> {
  const [file = '', ...args] = words[0] === '-l' ? [...words.slice(1), '-l'] : words;
  const next = hookedShell({ file, args });
  const { BACKTRAIL_NONCE: nonce } = process.env;
  if (!next || !nonce || !findProgram(file) || process.env[OFF_VARIABLE]) return;
  const start = hookStart(next, args, userEnvironment(), nonce);
  if (start.firstInput) return;
  await print(needShell(name).syntax.setArguments?.([file, ...start.args], start.env) ?? '');
}
