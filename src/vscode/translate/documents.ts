import * as vscode from 'vscode';
import type { RuleSource } from '../../translate/plan';

export const LANGUAGE = 'translate';

export const isOnDisk = (uri: vscode.Uri): boolean => uri.scheme === 'file';

/** A file as the user knows it: relative to the workspace where it is inside. */
export const nameOf = (file: vscode.Uri | string): string => vscode.workspace.asRelativePath(file);

export const openDocumentAt = (uri: vscode.Uri): vscode.TextDocument | undefined =>
  vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());

/** The files on disk that have unsaved edits. */
export const unsavedDocuments = (): vscode.TextDocument[] =>
  vscode.workspace.textDocuments.filter(({ uri, isDirty }) => isDirty && isOnDisk(uri));

export const unsavedPaths = (): string[] => unsavedDocuments().map(({ uri }) => uri.fsPath);

export const wholeRange = (document: vscode.TextDocument): vscode.Range =>
  new vscode.Range(new vscode.Position(0, 0), document.lineAt(document.lineCount - 1).range.end);

/** Rules as the user sees them: from the editor if they are unsaved there, or not on disk. */
export async function ruleSourceOf(uri: vscode.Uri): Promise<RuleSource> {
  if (isOnDisk(uri) && !openDocumentAt(uri)?.isDirty) return { path: uri.fsPath };
  return { path: uri.fsPath, unsaved: (await vscode.workspace.openTextDocument(uri)).getText() };
}
