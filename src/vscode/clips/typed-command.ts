// "Run Clip Command…" from the palette, where there is no caller to read the result.
import * as vscode from 'vscode';
import { ERROR } from '../../clips/script/command';
import { notice } from '../shared/plain-text';
import type { ClipsApi } from './api';

/** `list` has a line for each command: its name, then its template. */
function pickCommand(list: string): Thenable<vscode.QuickPickItem | undefined> {
  const items = list.split('\n').map((usage) => {
    const [label, description] = usage.split(' ');
    return { label, description };
  });
  return vscode.window.showQuickPick(items, { placeHolder: vscode.l10n.t('Pick a clip command') });
}

export async function runTyped(
  api: ClipsApi,
  unit: number,
  picked?: vscode.QuickPickItem,
): Promise<void> {
  const value = picked ? `${picked.label} ` : '';
  const line = await vscode.window.showInputBox({
    prompt: picked
      ? `${value}${picked.description ?? ''}`
      : vscode.l10n.t('A clip command, such as ItemInfo 0. A lone ? lists them all.'),
    value,
    valueSelection: [value.length, value.length],
  });
  if (!line) return;
  const { code, values = {}, message } = await api.run(line, { unit });
  if (values.commands) {
    const choice = await pickCommand(String(values.commands));
    return choice && runTyped(api, unit, choice);
  }
  const shown = 'text' in values ? [values.text] : Object.values(values);
  const text = [message, ...shown].filter((part) => part !== undefined).join(' ');
  if (text)
    void vscode.window[code === ERROR ? 'showErrorMessage' : 'showInformationMessage'](
      notice(text),
    );
}
