// An extension cannot ask where the focus is: the active editor stays "active" while the user types
// in the commit box or the find box. VS Code's own Paste command knows, so it does the pasting.
import * as vscode from 'vscode';
import { visible } from '../../base/format';
import { withLf } from '../../clips/content';
import { flash } from '../shared/flash';
import type { ClipsModel } from './model';
import { paste, type TextClip } from './paste';

/** The edit of a paste can come after its command has ended, and a formatter's after that. */
const EDIT_WAIT_MS = 400;

const run = vscode.commands.executeCommand;

/** Runs Paste, and returns the document that took it. The find box and the terminal have none. */
async function pasteByCommand(text: string): Promise<vscode.TextDocument | undefined> {
  const [firstLine] = text.trim().split(/[\r\n]/, 1);
  let listener: vscode.Disposable | undefined;
  const edited = new Promise<vscode.TextDocument>((resolve) => {
    listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      const isOurs = contentChanges.some((change) => change.text.includes(firstLine.trim()));
      if (isOurs && !['output', 'backtrail-preview'].includes(document.uri.scheme))
        resolve(document);
    });
  });
  try {
    await run('editor.action.clipboardPasteAction');
    const late = new Promise<undefined>((resolve) => setTimeout(resolve, EDIT_WAIT_MS, undefined));
    return await Promise.race([edited, late]);
  } finally {
    listener?.dispose();
  }
}

/** Pastes where the focus is, and leaves the clip on the clipboard. Returns the editor, if it was one. */
export async function pasteAtFocus(
  model: ClipsModel,
  clip: TextClip,
): Promise<vscode.TextEditor | undefined> {
  const { text, origin } = clip;
  // The focus may be in a terminal, which would run a line that ends.
  const oneLine = visible(
    withLf(text)
      .replace(/\n$/, '')
      .replace(/[\n\t]/g, ' '),
  );
  const first = vscode.window.terminals.length > 0 ? oneLine : text;
  await model.worker.lend(first);
  const document = await pasteByCommand(first);
  if (first !== text) await model.worker.lend(text);

  const { activeTextEditor } = vscode.window;
  const editor = document && document === activeTextEditor?.document ? activeTextEditor : undefined;
  if (document && (first !== text || (editor && (origin?.wholeLine || origin?.cursorLines)))) {
    await run('undo');
    await (editor ? paste(editor, clip) : run('paste', { text }));
  }
  if (document) return editor;
  // A browser lets no extension paste into a plain box. On the desktop that works, unseen.
  if (vscode.env.uiKind === vscode.UIKind.Desktop)
    flash(vscode.l10n.t('The clip is on the clipboard.'));
  else
    void vscode.window.showInformationMessage(
      vscode.l10n.t('The clip is on the clipboard. Paste it where you want it.'),
    );
  return undefined;
}
