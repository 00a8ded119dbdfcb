import * as vscode from 'vscode';
import type { ClipsModel } from './model';

/** The status bar's pause button, and the context keys that menus and keys depend on. */
export function registerStatus(model: ClipsModel): vscode.Disposable {
  const item = vscode.window.createStatusBarItem(
    'backtrail.clips',
    vscode.StatusBarAlignment.Right,
  );
  item.name = vscode.l10n.t('Backtrail Clips');
  const keys: Record<string, boolean> = {};

  function update(): void {
    const { status, state, hasQuit } = model;
    const paused = hasQuit || !!status?.paused;
    const locked = state.historyLocks + state.viewLocks > 0;
    const now = {
      paused,
      locked,
      loaded: !!status,
      empty: state.items + model.doubtful.length === 0,
    };
    for (const [name, value] of Object.entries(now)) {
      if (keys[name] !== value)
        void vscode.commands.executeCommand('setContext', `backtrail.clips.${name}`, value);
      keys[name] = value;
    }

    item.text = paused ? `$(clippy) ${vscode.l10n.t('Paused')}` : '$(clippy)';
    item.command = paused ? 'backtrail.clips.resume' : 'backtrail.clips.pause';
    item.tooltip = paused
      ? vscode.l10n.t('Backtrail keeps no clips. Click to resume.')
      : vscode.l10n.t('Backtrail keeps what you copy. Click to pause.');
    item.accessibilityInformation = { label: item.tooltip, role: 'button' };
    // The pause of the whole trail has an item of its own.
    if (status && status.paused !== 'trail') item.show();
    else item.hide();
  }

  return vscode.Disposable.from(
    item,
    model.onDidChange(update),
    model.command('pause', () => model.worker.pause()),
    model.command('resume', async () => {
      model.update({ hasQuit: false });
      await model.worker.resume(model.status?.paused === 'trail');
    }),
    model.command('unlock', () => model.worker.unlock(model.unit)),
  );
}
