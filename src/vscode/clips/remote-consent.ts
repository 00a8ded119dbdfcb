import { hostname } from 'node:os';
import * as vscode from 'vscode';
import { readConsent, writeConsent } from '../../clips/capture/remote-consent';
import { notice } from '../shared/plain-text';
import type { ClipsModel } from './model';

export const storedConsent = (): boolean | undefined => readConsent(vscode.env.machineId);

/** Asks whether this host may store what is copied outside its editors. Closing the question is no yes. */
export async function askConsent(model: ClipsModel): Promise<void> {
  const [yes, no] = [vscode.l10n.t('Store Them There'), vscode.l10n.t('Only Editor Copies')];
  const question = vscode.l10n.t(
    'This window stores clips on {0}. Should it also store there what you copy outside its editors? It cannot tell a password from other text.',
    hostname(),
  );
  const answer = await vscode.window.showWarningMessage(notice(question), no, yes);
  if (!answer) return;
  writeConsent(vscode.env.machineId, answer === yes);
  model.update({ hasConsent: answer === yes });
}
