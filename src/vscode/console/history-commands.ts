import * as vscode from 'vscode';
import type { HistoryAnswer } from '../../console/history/plan';
import { flash } from '../shared/flash';
import { label } from '../shared/plain-text';
import { insertIntoTerminal } from '../shared/terminals';
import type { OpenConsole } from './consoles';
import { askFileToRead, askFileToWrite } from './dialogs';

/** A quick pick slows down past this; "Run Recent Command" searches them all. */
const MAX_PICKS = 5000;

async function history({ client }: OpenConsole, ...args: string[]): Promise<HistoryAnswer> {
  const answer = await client.history(args);
  if (answer.error) throw new Error(answer.error);
  return answer;
}

export async function runHistory(console: OpenConsole): Promise<void> {
  const { entries } = await history(console, String(MAX_PICKS));
  const picks = entries
    .reverse()
    .map(({ number, text }) => ({ label: label(text), description: String(number), text }));
  const placeHolder =
    picks.length > 0
      ? vscode.l10n.t('Pick a command to run')
      : vscode.l10n.t("This shell's history is empty");
  const pick = await vscode.window.showQuickPick(picks, { placeHolder, matchOnDescription: true });
  if (pick) await insertIntoTerminal(pick.text, { run: true, terminal: console.terminal });
}

export async function loadHistory(console: OpenConsole): Promise<void> {
  const { loaded = 0 } = await history(
    console,
    'load',
    await askFileToRead(console, vscode.l10n.t('Load Console History')),
  );
  flash(vscode.l10n.t('Entries added to the history: {0}', loaded));
}

export async function saveHistory(console: OpenConsole): Promise<void> {
  const path = await askFileToWrite(console, vscode.l10n.t('Save Console History'), 'history.txt');
  const { saved = 0 } = await history(console, 'save', path);
  flash(vscode.l10n.t('Entries saved: {0}', saved));
}

export async function clearHistory(console: OpenConsole): Promise<void> {
  await history(console, 'clear');
  flash(vscode.l10n.t('The history is empty. Its file and the trail are untouched.'));
}
