// While an extension's profile is the default, VS Code answers Reload Window with new terminals
// instead of the running ones. A profile in the user's settings has no such fault, so we offer one.
import * as vscode from 'vscode';
import type { Services } from '../shared/services';
import { type Profile, TERMINAL_NAME } from './profile';

const SETTINGS_PROFILE = 'Backtrail Console';
const PLATFORM = process.platform === 'darwin' ? 'osx' : 'linux';
const WARNED_KEY = 'warnedOfDefaultProfile';

const terminalSettings = (): vscode.WorkspaceConfiguration =>
  vscode.workspace.getConfiguration('terminal.integrated');

export function registerDefaultProfile(services: Services, profile: Profile): vscode.Disposable {
  async function makeDefault(): Promise<void> {
    const entry = { path: (await profile.launchers).shell, icon: 'history', overrideName: true };
    const settings = terminalSettings();
    const theirs = settings.inspect<object>(`profiles.${PLATFORM}`)?.globalValue;
    await settings.update(`profiles.${PLATFORM}`, { ...theirs, [SETTINGS_PROFILE]: entry }, true);
    await settings.update(`defaultProfile.${PLATFORM}`, SETTINGS_PROFILE, true);
    void vscode.window.showInformationMessage(
      vscode.l10n.t(
        'New terminals are now Backtrail consoles. "Terminal: Select Default Profile" changes that.',
      ),
    );
  }

  async function warnOnce(): Promise<void> {
    const { globalState } = services.context;
    if (
      terminalSettings().get(`defaultProfile.${PLATFORM}`) !== TERMINAL_NAME ||
      globalState.get(WARNED_KEY)
    )
      return;
    void globalState.update(WARNED_KEY, true);
    const fix = vscode.l10n.t('Keep My Terminals');
    const message = vscode.l10n.t(
      "With an extension's profile as the default, VS Code loses running terminals at Reload Window. Backtrail can add an ordinary profile that keeps them.",
    );
    if ((await vscode.window.showWarningMessage(message, fix)) === fix) {
      await vscode.commands.executeCommand('backtrail.console.makeDefault');
    }
  }

  void warnOnce();
  return vscode.Disposable.from(
    services.command('backtrail.console.makeDefault', makeDefault),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('terminal.integrated.defaultProfile')) void warnOnce();
    }),
  );
}
