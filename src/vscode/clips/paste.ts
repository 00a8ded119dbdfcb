// Pasting a clip into an editor, and replacing what was just pasted.
import * as vscode from 'vscode';
import { type Origin, withLf } from '../../clips/content';
import { spread } from '../../clips/capture/cursors';
import { insertIntoTerminal } from '../shared/terminals';

export interface TextClip {
  text: string;
  origin?: Origin;
}

/** Where a paste goes. */
export type Target = vscode.TextEditor | 'terminal';

/** The editor in front, or else the terminal. */
export function usualTarget(): Target {
  const target = vscode.window.activeTextEditor ?? (vscode.window.activeTerminal && 'terminal');
  if (target) return target;
  throw new Error(vscode.l10n.t('There is nowhere to paste. Open an editor or a terminal.'));
}

const fromTop = <T extends vscode.Range>(ranges: readonly T[]): T[] =>
  ranges.toSorted((a, b) => a.start.compareTo(b.start));

function pieces(
  { text, origin }: TextClip,
  document: vscode.TextDocument,
  count: number,
): string[] {
  const mode = vscode.workspace.getConfiguration('editor', document).get('multiCursorPaste');
  const eol = document.eol === vscode.EndOfLine.CRLF ? '\r\n' : '\n';
  return spread(text, count, origin?.cursorLines, mode !== 'full').map((piece) =>
    piece.replace(/[\r\n]/g, eol),
  );
}

/** Where edits, given from the top by their old offset and length, leave their new texts. */
function rangesAfter(
  document: vscode.TextDocument,
  edits: { rangeOffset: number; rangeLength: number; text: string }[],
): vscode.Range[] {
  let shift = 0;
  return edits.map(({ rangeOffset, rangeLength, text }) => {
    const start = rangeOffset + shift;
    shift += text.length - rangeLength;
    return new vscode.Range(document.positionAt(start), document.positionAt(start + text.length));
  });
}

async function replace(
  editor: vscode.TextEditor,
  places: vscode.Range[],
  texts: string[],
): Promise<void> {
  const { document } = editor;
  const { version } = document;
  if (!(await editor.edit((edit) => places.forEach((place, i) => edit.replace(place, texts[i])))))
    throw new Error(vscode.l10n.t('The text changed meanwhile. Paste again.'));
  // A read-only editor reports success too.
  if (document.version === version && places.some((at, i) => document.getText(at) !== texts[i]))
    throw new Error(
      vscode.l10n.t('This editor is read-only. Go to another, or paste into the terminal.'),
    );
}

/** A whole line goes above each cursor's line, and the cursors stay in their text. */
async function pasteAbove(editor: vscode.TextEditor, clip: TextClip): Promise<void> {
  const cursors = fromTop(editor.selections).map(({ active }) => active);
  const lines = [...new Set(cursors.map(({ line }) => line))];
  const [text] = pieces(clip, editor.document, 1);
  await replace(
    editor,
    lines.map((line) => new vscode.Range(line, 0, line, 0)),
    lines.map(() => text),
  );
  editor.selections = cursors
    .map((cursor) => cursor.translate(lines.indexOf(cursor.line) + 1))
    .map((cursor) => new vscode.Selection(cursor, cursor));
}

/** One edit, so one step to undo. `ranges` are replaced; by default they are the selections. */
export async function paste(
  target: Target,
  clip: TextClip,
  ranges?: readonly vscode.Range[],
): Promise<void> {
  if (target === 'terminal') return insertIntoTerminal(clip.text);
  const { document } = target;
  if (
    clip.origin?.wholeLine === true &&
    !ranges &&
    target.selections.every(({ isEmpty }) => isEmpty)
  )
    return pasteAbove(target, clip);
  const places = fromTop(ranges ?? target.selections);
  const texts = pieces(clip, document, places.length);
  const edits = places.map(({ start, end }, index) => {
    const rangeOffset = document.offsetAt(start);
    return { rangeOffset, rangeLength: document.offsetAt(end) - rangeOffset, text: texts[index] };
  });
  await replace(target, places, texts);
  target.selections = rangesAfter(document, edits).map(({ end }) => new vscode.Selection(end, end));
  target.revealRange(target.selection);
}

/** Knows the latest edit, so that it can tell whether that was a paste, ours or VS Code's own. */
export class LastEdit implements vscode.Disposable {
  private last?: vscode.TextDocumentChangeEvent;
  private readonly listener = vscode.workspace.onDidChangeTextDocument((event) => {
    const isInFront = event.document === vscode.window.activeTextEditor?.document;
    if (isInFront && event.contentChanges.length > 0) this.last = event;
  });

  /** The ranges that the latest edit filled, while the cursors still stand at their ends. */
  insertion(): { editor: vscode.TextEditor; ranges: vscode.Range[] } | undefined {
    const [editor, last] = [vscode.window.activeTextEditor, this.last];
    if (!editor || last?.document !== editor.document || last.reason !== undefined)
      return undefined;
    const edits = last.contentChanges.toSorted((a, b) => a.rangeOffset - b.rangeOffset);
    const ranges = rangesAfter(editor.document, edits);
    const cursors = fromTop(editor.selections);
    const isUnmoved =
      cursors.length === ranges.length &&
      cursors.every(({ isEmpty, end }, i) => isEmpty && end.isEqual(ranges[i].end));
    return isUnmoved ? { editor, ranges } : undefined;
  }

  dispose(): void {
    this.listener.dispose();
  }
}

/** Whether the ranges hold what pasting this clip would have put there. */
export function holdsPaste(
  { document }: vscode.TextEditor,
  ranges: vscode.Range[],
  clip: TextClip,
): boolean {
  const texts = pieces(clip, document, ranges.length);
  return ranges.every((range, i) => withLf(document.getText(range)) === withLf(texts[i]));
}
