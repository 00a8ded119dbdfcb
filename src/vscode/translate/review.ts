// The question before Apply, in which files can be left out.
import * as vscode from 'vscode';
import { label } from '../shared/plain-text';
import { type DiffItem, type DiffView, textSide } from './diff-view';
import { nameOf } from './documents';
import { countFiles, describeChanges } from './messages';
import type { Preview } from './preview';
import type { TranslateWorker } from './worker';

interface Row extends DiffItem, vscode.QuickPickItem {
  change: Preview['files' | 'editors'][number];
}

function rowsOf(worker: TranslateWorker, { files, editors, leftOut }: Preview): Row[] {
  const reasons = {
    ignored: vscode.l10n.t('ignored by git'),
    'read-only': vscode.l10n.t('read-only'),
  };
  const row = (change: Row['change'], file: vscode.Uri | string): Omit<Row, 'before' | 'after'> => {
    const reason = leftOut.get(typeof file === 'string' ? file : file.fsPath);
    const name = nameOf(file);
    const description = reason && reasons[reason];
    return { change, name, label: label(name), description, picked: !reason };
  };
  return [
    ...editors.map((change) => ({
      ...row(change, change.uri),
      before: textSide(change.before),
      after: textSide(change.after),
    })),
    ...files.map((change) => ({
      ...row(change, change.destination),
      before: () => worker.api.readSide(change.before),
      after: () => worker.api.readSide(change.after),
    })),
  ];
}

function summarise(chosen: Row[], leftOut: number): string {
  const replacements = chosen.reduce((sum, { change }) => sum + change.replacements, 0);
  const where = chosen.length === 1 ? chosen[0].name : countFiles(chosen.length);
  const rest = leftOut > 0 ? ' ' + vscode.l10n.t('{0} left out.', countFiles(leftOut)) : '';
  return describeChanges(replacements, where) + rest;
}

async function chooseFiles(title: string, rows: Row[]): Promise<void> {
  const chosen = await vscode.window.showQuickPick(rows, {
    title,
    placeHolder: vscode.l10n.t('Tick the files to change.'),
    canPickMany: true,
    ignoreFocusOut: true,
  });
  if (!chosen) return;
  const ticked = new Set(chosen);
  for (const row of rows) row.picked = ticked.has(row);
}

/** The part of a preview that the user wants applied, if any. */
export async function review(
  view: DiffView,
  worker: TranslateWorker,
  title: string,
  preview: Preview,
  canLeaveOut: boolean,
): Promise<Preview | undefined> {
  const rows = rowsOf(worker, preview);
  const picked = (): Row[] => rows.filter((row) => row.picked);
  if (picked().length === 0) await chooseFiles(title, rows);
  for (let chosen = picked(); chosen.length > 0; chosen = picked()) {
    const message = summarise(chosen, rows.length - chosen.length);
    const answer = await view.ask(title, chosen, message, canLeaveOut && rows.length > 1);
    if (answer === 'discard') break;
    if (answer === 'choose') {
      await chooseFiles(title, rows);
      continue;
    }
    const changes = new Set(chosen.map(({ change }) => change));
    const files = preview.files.filter((file) => changes.has(file));
    return { ...preview, files, editors: preview.editors.filter((each) => changes.has(each)) };
  }
  return undefined;
}
