// The one question of the first start, the commands that answer it either way, and the state that follows.
import * as vscode from 'vscode';
import { isWindows } from '../../base/system';
import { recording, START_RECORDING } from '../shared/recording';
import type { Services } from '../shared/services';
import type { Consoles } from './consoles';
import {
  DEFAULT_PROFILE,
  defaultIsExtensionProfile,
  defaultIsSettingsProfile,
  makeDefault,
  restoreDefault,
  upgradeEntry,
} from './default-profile';
import type { Profile } from './profile';

const OTHER_TERMINALS = 'backtrail.console.recordOtherTerminals';
const TASKS = 'backtrail.console.recordTasks';
const ASKED_KEY = 'askedToRecord';
const WARNED_KEY = 'warnedOfDefaultProfile';

const settings = (): vscode.WorkspaceConfiguration => vscode.workspace.getConfiguration();
const recordsNewTerminals = (): boolean =>
  defaultIsSettingsProfile() ||
  defaultIsExtensionProfile() ||
  settings().get(OTHER_TERMINALS, false);

async function offer(
  message: string,
  button: string,
  command: string,
  ...others: string[]
): Promise<void> {
  if ((await vscode.window.showInformationMessage(message, button, ...others)) === button)
    await vscode.commands.executeCommand(command);
}

async function startRecording(state: vscode.Memento, profile: Profile): Promise<void> {
  if (isWindows) {
    // The console is a preview there, so VS Code's own terminals are recorded.
    await settings().update(OTHER_TERMINALS, true, true);
  } else {
    await makeDefault(state, async () => {
      await settings().update(TASKS, true, true);
      if (!(await profile.refreshLaunchers()))
        throw new Error(
          vscode.l10n.t('The terminal could not be set up. The Backtrail log says why.'),
        );
    });
  }
  void offer(
    vscode.l10n.t(
      "New terminals and tasks are now recorded. Bring your shell's past commands along?",
    ),
    vscode.l10n.t('Import History'),
    'backtrail.trail.import',
  );
}

async function stopRecording(state: vscode.Memento): Promise<void> {
  await restoreDefault(state);
  for (const key of [TASKS, OTHER_TERMINALS]) await settings().update(key, undefined, true);
  void vscode.window.showInformationMessage(
    vscode.l10n.t(
      'New terminals and tasks are not recorded. Open consoles are, until you close them.',
    ),
  );
}

async function askOnce(state: vscode.Memento): Promise<void> {
  if (state.get(ASKED_KEY)) return;
  await state.update(ASKED_KEY, true);
  if (recordsNewTerminals()) return;
  const question = isWindows
    ? vscode.l10n.t(
        'Record your terminals? Backtrail keeps each command with its output on this machine, with secrets masked.',
      )
    : vscode.l10n.t(
        'Record your terminals? Backtrail keeps each command with its output on this machine, with secrets masked. One that starts with a space is not kept.',
      );
  await offer(
    question,
    vscode.l10n.t('Record My Terminals'),
    START_RECORDING,
    vscode.l10n.t('Not Now'),
  );
}

async function warnOnce(state: vscode.Memento): Promise<void> {
  if (isWindows || !defaultIsExtensionProfile() || state.get(WARNED_KEY)) return;
  await state.update(WARNED_KEY, true);
  await offer(
    vscode.l10n.t(
      "With an extension's profile as the default, VS Code loses running terminals at Reload Window. Backtrail can add an ordinary profile that keeps them.",
    ),
    vscode.l10n.t('Keep My Terminals'),
    START_RECORDING,
  );
}

export function registerRecordingChoice(
  services: Services,
  profile: Profile,
  consoles: Consoles,
): vscode.Disposable {
  const { globalState } = services.context;
  const report = (error: unknown): void => services.report(error);
  function showState(): void {
    const isDefault = recordsNewTerminals();
    void vscode.commands.executeCommand('setContext', 'backtrail.console.isDefault', isDefault);
    recording.update({
      isOn: isDefault || consoles.all.length > 0,
      problem: consoles.active?.status.unrecorded,
    });
  }

  showState();
  profile.launchers.then((launchers) => launchers && upgradeEntry()).catch(report);
  askOnce(globalState).catch(report);
  warnOnce(globalState).catch(report);
  return vscode.Disposable.from(
    services.command(START_RECORDING, () => startRecording(globalState, profile)),
    services.command('backtrail.console.stopRecording', () => stopRecording(globalState)),
    consoles.onDidChange(showState),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('backtrail.console')) void profile.refreshLaunchers();
      if (event.affectsConfiguration(DEFAULT_PROFILE)) warnOnce(globalState).catch(report);
      if ([DEFAULT_PROFILE, OTHER_TERMINALS].some((key) => event.affectsConfiguration(key)))
        showState();
    }),
  );
}
