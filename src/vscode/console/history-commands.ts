import * as vscode from 'vscode';
import type { HistoryAnswer } from '../../console/history/entries';
import { flash } from '../shared/flash';
import { label } from '../shared/plain-text';
import type { OpenConsole } from './consoles';
import { askFileToRead, askFileToWrite } from './dialogs';
import { promptOf, typeAtPrompt } from './prompts';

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
  if (!pick) return;
  const prompt = await promptOf(console);
  if (!prompt) throw new Error(vscode.l10n.t('The console is busy. Try again at its prompt.'));
  typeAtPrompt(console, prompt, pick.text, true);
}

export async function loadHistory(console: OpenConsole): Promise<void> {
  const { loaded = 0 } = await history(
    console,
    'load',
    await askFileToRead(console, vscode.l10n.t('Load Shell History')),
  );
  flash(vscode.l10n.t('Entries added to the history: {0}', loaded));
}

export async function saveHistory(console: OpenConsole): Promise<void> {
  const path = await askFileToWrite(console, vscode.l10n.t('Save Shell History'), 'history.txt');
  const { saved = 0 } = await history(console, 'save', path);
  flash(vscode.l10n.t('Entries saved: {0}', saved));
}

export async function clearHistory(console: OpenConsole): Promise<void> {
  await history(console, 'clear');
  flash(vscode.l10n.t('The history is empty. Its file and the trail are untouched.'));
}
