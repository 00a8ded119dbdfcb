import * as vscode from 'vscode';
import type { ClipsModel } from './model';

/** A lock on the view stops every action; one on the history, those that would change it. */
export function refuseIfLocked(model: ClipsModel, needs: 'view' | 'history'): void {
  const { viewLocks, historyLocks, unit } = model.state;
  if (viewLocks === 0 && (needs === 'view' || historyLocks === 0)) return;
  void vscode.window
    .showWarningMessage(vscode.l10n.t('A script has locked the clips.'), vscode.l10n.t('Unlock'))
    .then((unlock) => (unlock ? model.worker.unlock(unit).catch(model.report) : undefined));
  throw new vscode.CancellationError();
}
