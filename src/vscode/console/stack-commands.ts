import * as vscode from 'vscode';
import { flash } from '../shared/flash';
import type { OpenConsole } from './consoles';

/** The selected text as lines, top down; a cursor with no selection stands for its line. */
function selectedLines(): string[] {
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new Error(vscode.l10n.t('Select the lines in a text editor first.'));
  const { document, selections } = editor;
  return selections
    .toSorted((a, b) => a.start.compareTo(b.start))
    .map((selection) =>
      selection.isEmpty ? document.lineAt(selection.start).text : document.getText(selection),
    )
    .flatMap((text) => text.replace(/\r?\n$/, '').split(/\r?\n/));
}

export async function stackSelection(
  { client, terminal }: OpenConsole,
  where: 'push' | 'queue',
): Promise<void> {
  await client[where](selectedLines());
  terminal.show(true);
}

export async function dropStack({ client }: OpenConsole): Promise<void> {
  flash(vscode.l10n.t('Stacked lines dropped: {0}', await client.dropStack()));
}
