import { basename } from 'node:path';
import * as vscode from 'vscode';
import { label } from '../shared/plain-text';
import type { Consoles } from './consoles';
import { TERMINAL_NAME } from './profile';

/** Shows the consoles' status: the recorder's status-bar item, the tab's title, and context keys. */
export function registerIndicators(consoles: Consoles): vscode.Disposable {
  const item = vscode.window.createStatusBarItem(
    'backtrail.recorder',
    vscode.StatusBarAlignment.Left,
  );
  item.name = vscode.l10n.t('Backtrail Recorder');
  item.command = 'backtrail.console.stopRecorder';
  item.backgroundColor = new vscode.ThemeColor('statusBarItem.warningBackground');

  function showRecordings(): boolean {
    const files = consoles.all.flatMap(({ status }) => status.recording ?? []);
    item.text = `$(record) ${files.length === 1 ? label(basename(files[0]), 40) : vscode.l10n.t('{0} recordings', files.length)}`;
    item.tooltip = vscode.l10n.t('Recording to {0}. Click to stop.', label(files.join(', ')));
    if (files.length > 0) item.show();
    else item.hide();
    return files.length > 0;
  }

  /** A named terminal ignores title sequences, so it is renamed while the mode lasts. */
  const usualNames = new WeakMap<vscode.Terminal, string>();
  function showMode(terminal: vscode.Terminal, displayMode: boolean): void {
    if (displayMode === usualNames.has(terminal) || !terminal.name.startsWith(TERMINAL_NAME))
      return;
    const name = usualNames.get(terminal) ?? vscode.l10n.t('Backtrail: display mode');
    if (displayMode) usualNames.set(terminal, terminal.name);
    else usualNames.delete(terminal);
    void vscode.commands.executeCommand('workbench.action.terminal.renameWithArg', { name });
  }

  const listener = consoles.onDidChange(() => {
    const { active } = consoles;
    const { displayMode, hardcopy, recording } = (active ?? consoles.all.at(-1))?.status ?? {};
    const keys = {
      active,
      displayMode: active && displayMode,
      hardcopy,
      recording,
      anyRecording: showRecordings(),
    };
    for (const [key, value] of Object.entries(keys)) {
      void vscode.commands.executeCommand('setContext', `backtrail.console.${key}`, !!value);
    }
    if (active) showMode(active.terminal, active.status.displayMode);
  });
  return vscode.Disposable.from(item, listener);
}
