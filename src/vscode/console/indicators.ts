import { basename } from 'node:path';
import * as vscode from 'vscode';
import { label } from '../shared/plain-text';
import type { Consoles } from './consoles';

/** Shows the consoles' status: the recorder's status-bar item and context keys. */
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

  const listener = consoles.onDidChange(() => {
    const { active } = consoles;
    const { displayMode, hardcopy, recording } = (active ?? consoles.all.at(-1))?.status ?? {};
    const keys = {
      active,
      any: consoles.all.length > 0,
      displayMode: active && displayMode,
      atPrompt: active?.status.atPrompt,
      hardcopy,
      recording,
      anyRecording: showRecordings(),
    };
    for (const [key, value] of Object.entries(keys)) {
      void vscode.commands.executeCommand('setContext', `backtrail.console.${key}`, !!value);
    }
  });
  return vscode.Disposable.from(item, listener);
}
