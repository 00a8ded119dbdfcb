// Text that is changed through an editor rather than on disk: a selection, a file with unsaved
// edits, or a document that is not a file on disk.
import * as vscode from 'vscode';
import { wholeRange } from './documents';
import type { TranslateWorker } from './worker';

export interface EditorTarget {
  document: vscode.TextDocument;
  /** Without these, the whole document. */
  selections?: readonly vscode.Range[];
}

export interface EditorChange {
  uri: vscode.Uri;
  before: string;
  after: string;
  edits: vscode.TextEdit[];
  replacements: number;
  /** A saved file stays saved; a selection is an edit like any other. */
  keepSaved: boolean;
}

const withLineEnds = (text: string, eol: vscode.EndOfLine): string =>
  text.replace(/\r\n?|\n/g, eol === vscode.EndOfLine.CRLF ? '\r\n' : '\n');

function lineEndOf(text: string, fallback: vscode.EndOfLine): vscode.EndOfLine {
  const first = /\r?\n/.exec(text)?.[0];
  return !first ? fallback : first === '\n' ? vscode.EndOfLine.LF : vscode.EndOfLine.CRLF;
}

/** An editor has one kind of line end, and converts what is put into it unless told otherwise. */
const replaceAll = (
  range: vscode.Range,
  text: string,
  eol: vscode.EndOfLine,
): vscode.TextEdit[] => [vscode.TextEdit.replace(range, text), vscode.TextEdit.setEndOfLine(eol)];

export async function translateTarget(
  worker: TranslateWorker,
  { document, selections }: EditorTarget,
): Promise<EditorChange> {
  // The user may type while the worker runs, so all that is needed is taken first.
  const { uri, eol } = document;
  const before = document.getText();
  const parts = (selections ?? [wholeRange(document)])
    .map((range) => ({
      range,
      start: document.offsetAt(range.start),
      end: document.offsetAt(range.end),
    }))
    .sort((a, b) => b.start - a.start);

  const change = { uri, before, after: before, replacements: 0, keepSaved: !selections };
  const edits: vscode.TextEdit[] = [];
  for (const { range, start, end } of parts) {
    const result = await worker.api.translateText(before.slice(start, end));
    const newEol = selections ? eol : lineEndOf(result.text, eol);
    const text = withLineEnds(result.text, newEol);
    edits.push(
      ...(selections ? [vscode.TextEdit.replace(range, text)] : replaceAll(range, text, newEol)),
    );
    change.after = change.after.slice(0, start) + text + change.after.slice(end);
    change.replacements += result.replacements;
  }
  return { ...change, edits };
}

/** False if the document no longer holds `expected`, or cannot be changed. */
async function edit(
  uri: vscode.Uri,
  expected: string,
  keepSaved: boolean,
  editsFor: (document: vscode.TextDocument) => vscode.TextEdit[],
): Promise<boolean> {
  const document = await vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
  if (document?.getText() !== expected) return false;
  const save = keepSaved && !document.isDirty && !document.isUntitled;
  const all = new vscode.WorkspaceEdit();
  all.set(uri, editsFor(document));
  if (!(await vscode.workspace.applyEdit(all))) return false;
  if (save) await document.save();
  return true;
}

export const applyChange = ({ uri, before, keepSaved, edits }: EditorChange): Promise<boolean> =>
  edit(uri, before, keepSaved, () => edits);

/** A change that has been saved since is undone on disk too. */
export const undoChange = ({ uri, before, after }: EditorChange): Promise<boolean> =>
  edit(uri, after, true, (document) =>
    replaceAll(wholeRange(document), before, lineEndOf(before, document.eol)),
  );
