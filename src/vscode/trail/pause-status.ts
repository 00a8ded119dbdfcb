import { join } from 'node:path';
import * as vscode from 'vscode';
import { dataFolder } from '../../base/paths';
import { isPaused, PAUSE_FILE, RESUME_FILE, setPaused } from '../../trail/privacy/pause';
import type { Services } from '../shared/services';
import { onFileChange } from './watch-file';

/** The pause in the status bar, whichever window or terminal began it. */
export function registerPause(services: Services): vscode.Disposable {
  const item = vscode.window.createStatusBarItem(
    'backtrail.trail',
    vscode.StatusBarAlignment.Right,
  );
  item.name = vscode.l10n.t('Backtrail Recording');

  function show(): void {
    const paused = isPaused();
    item.text = paused
      ? `$(debug-pause) ${vscode.l10n.t('Trail paused')}`
      : `$(history) ${vscode.l10n.t('Trail')}`;
    item.tooltip = paused
      ? vscode.l10n.t('Backtrail stores no commands, output or clips. Click to resume.')
      : vscode.l10n.t('Click to pause Backtrail: no commands, output or clips will be stored.');
    item.backgroundColor = paused
      ? new vscode.ThemeColor('statusBarItem.warningBackground')
      : undefined;
    item.command = paused ? 'backtrail.trail.resume' : 'backtrail.trail.pause';
    item.show();
    void vscode.commands.executeCommand('setContext', 'backtrail.trail.paused', paused);
  }

  function change(paused: boolean): void {
    setPaused(paused);
    show();
  }

  show();
  return vscode.Disposable.from(
    item,
    // A short pause comes and goes between two polls, but its end changes the other file.
    ...[PAUSE_FILE, RESUME_FILE].map((name) => onFileChange(join(dataFolder(), name), show)),
    services.command('backtrail.trail.pause', () => change(true)),
    services.command('backtrail.trail.resume', () => change(false)),
  );
}
