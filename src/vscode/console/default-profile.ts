// While an extension's profile is the default, VS Code answers Reload Window with new terminals
// instead of the running ones. A profile in the user's settings has no such fault, so we write one.
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { isMac, isWindows } from '../../base/system';
import { isShellLauncher, shellLaunchers } from '../../console/launcher';
import { loginShell } from '../../console/shells/launch';
import { shellOfProgram } from '../../console/shells/table';
import { TERMINAL_NAME } from './profile';

interface ProfileEntry {
  path?: string | string[];
  args?: string[];
  env?: Record<string, string | null>;
  icon?: string;
}

const SETTINGS_PROFILE = 'Backtrail Console';
const PLATFORM = isWindows ? 'windows' : isMac ? 'osx' : 'linux';
const PROFILES = `terminal.integrated.profiles.${PLATFORM}`;
export const DEFAULT_PROFILE = `terminal.integrated.defaultProfile.${PLATFORM}`;
const EARLIER_DEFAULT_KEY = 'earlierDefaultProfile';

const settings = (): vscode.WorkspaceConfiguration => vscode.workspace.getConfiguration();
const userProfiles = (): Record<string, ProfileEntry | undefined> =>
  settings().inspect<Record<string, ProfileEntry>>(PROFILES)?.globalValue ?? {};
const setForUser = async (key: string, value: unknown): Promise<void> =>
  settings().update(key, value, true);

export const defaultIsSettingsProfile = (): boolean =>
  settings().get(DEFAULT_PROFILE) === SETTINGS_PROFILE;
export const defaultIsExtensionProfile = (): boolean =>
  settings().get(DEFAULT_PROFILE) === TERMINAL_NAME;

/** VS Code takes the first path that exists, so a machine without Backtrail gets its plain shell. */
async function writeEntry(env: ProfileEntry['env']): Promise<void> {
  // In a remote window, ${env:HOME} would be the home folder on the user's own computer.
  const path = [...shellLaunchers('${userHome}'), '${env:SHELL}', '/bin/bash', '/bin/sh'];
  const entry: ProfileEntry = { path, args: isMac ? ['-l'] : undefined, env, icon: 'history' };
  await setForUser(PROFILES, { ...userProfiles(), [SETTINGS_PROFILE]: entry });
}

/** Version 0.1 wrote a path that only its own machine has. */
export async function upgradeEntry(): Promise<void> {
  const { path, env } = userProfiles()[SETTINGS_PROFILE] ?? {};
  if (typeof path === 'string' && isShellLauncher(path)) await writeEntry(env);
}

/** The default so far may run another shell than $SHELL, and the console must run that one. */
async function keepTheirShell(theirs: ProfileEntry | undefined): Promise<void> {
  const { shell } = vscode.env;
  if (!shellOfProgram(shell) || isShellLauncher(shell) || settings().get('backtrail.console.shell'))
    return;
  if (basename(shell) !== basename(loginShell()))
    await setForUser('backtrail.console.shell', shell);
  const hasArgs = settings().get<string[]>('backtrail.console.shellArgs')?.length;
  if (theirs?.args?.length && !hasArgs)
    await setForUser('backtrail.console.shellArgs', theirs.args);
}

/** `prepare` runs once the shell is settled, and must put this machine's launcher in place. */
export async function makeDefault(
  state: vscode.Memento,
  prepare: () => Promise<void>,
): Promise<void> {
  const earlier = settings().inspect<string>(DEFAULT_PROFILE)?.globalValue;
  const theirs = userProfiles()[earlier ?? ''];
  if (earlier !== SETTINGS_PROFILE && earlier !== TERMINAL_NAME) {
    await state.update(EARLIER_DEFAULT_KEY, earlier);
    await keepTheirShell(theirs);
  }
  await prepare();
  await writeEntry(theirs?.env);
  await setForUser(DEFAULT_PROFILE, SETTINGS_PROFILE);
}

export async function restoreDefault(state: vscode.Memento): Promise<void> {
  if (defaultIsSettingsProfile() || defaultIsExtensionProfile())
    await setForUser(DEFAULT_PROFILE, state.get(EARLIER_DEFAULT_KEY));
  const others = Object.entries(userProfiles()).filter(([name]) => name !== SETTINGS_PROFILE);
  await setForUser(PROFILES, others.length > 0 ? Object.fromEntries(others) : undefined);
}
