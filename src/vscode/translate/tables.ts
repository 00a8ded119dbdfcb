// Tables in VS Code: finding them, asking for their columns, and converting them.
import { open } from 'node:fs/promises';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { decodeText } from '../../base/text-file';
import { findArrow } from '../../translate/tables/arrows';
import type { TableOptions } from '../../translate/tables/model';
import { label } from '../shared/plain-text';
import type { Services } from '../shared/services';
import { isOnDisk, LANGUAGE, nameOf, ruleSourceOf } from './documents';
import { describeWarnings, showNotes, stopAtErrors } from './messages';
import { withWorker } from './worker';

/** Of each kind. Browse… reaches the rest. */
const MAX_CANDIDATES = 200;
const HEAD_BYTES = 2048;
const STRING = String.raw`\s*"(?:[^"\\]|\\.)*"\s*`;
const FLAT_JSON = new RegExp(
  String.raw`^\s*(?:\{(?:${STRING}:${STRING},)*${STRING}:${STRING}\}\s*$|\{(?:${STRING}:${STRING},){20}|\[\s*\[${STRING},|\[\s*\{${STRING}:${STRING},${STRING}:${STRING})`,
);

/** Most files with these endings are something else, so their start is looked at. */
async function startsLikeTable(uri: vscode.Uri): Promise<boolean> {
  if (!isOnDisk(uri) || /\/(package|composer|tsconfig)\.json$/.test(uri.path)) return false;
  const file = await open(uri.fsPath);
  const { buffer, bytesRead } = await file
    .read({ buffer: Buffer.alloc(HEAD_BYTES) })
    .finally(() => file.close());
  const head = decodeText(buffer.subarray(0, bytesRead)) ?? '';
  if (uri.path.endsWith('.json')) return FLAT_JSON.test(head);
  return findArrow(head) !== undefined || /^([^\t\n]+\t[^\t\n]+\n){3}/.test(head);
}

export async function findTables(): Promise<vscode.Uri[]> {
  const find = (endings: string): Thenable<vscode.Uri[]> =>
    vscode.workspace.findFiles(`**/*.{${endings}}`, '**/{node_modules,.*}/**', MAX_CANDIDATES);
  const [tables, others] = await Promise.all([find('csv,tsv,CSV,TSV'), find('json,txt')]);
  const fit = await Promise.all(others.map((uri) => startsLikeTable(uri).catch(() => false)));
  return [...tables, ...others.filter((_, n) => fit[n])];
}

async function choose<T extends vscode.QuickPickItem>(
  table: vscode.Uri,
  placeHolder: string,
  items: T[],
): Promise<T> {
  const title = label(posix.basename(table.path));
  const item = await vscode.window.showQuickPick(items, { title, placeHolder });
  if (!item) throw new vscode.CancellationError();
  return item;
}

/** `names` are the cells of the table's first row. */
export async function askColumns(table: vscode.Uri, names: string[]): Promise<TableOptions> {
  const items = names.map((name, n) => ({
    label: label(name, 60),
    description: vscode.l10n.t('column {0}', n + 1),
    name,
    number: String(n + 1),
  }));
  const from = await choose(table, vscode.l10n.t('Which column has the text to look for?'), items);
  const others = items.filter((item) => item !== from);
  const to = await choose(table, vscode.l10n.t('Which column has the replacements?'), others);
  const question = vscode.l10n.t('What is the row "{0}"?', `${from.label}, ${to.label}`);
  const { isHeader } = await choose(table, question, [
    { label: vscode.l10n.t('A header'), isHeader: true },
    { label: vscode.l10n.t('A rule like the others'), isHeader: false },
  ]);
  if (!isHeader) return { columns: [from.number, to.number], noHeader: true };
  return { columns: [from.name || from.number, to.name || to.number] };
}

/** Opens a table's rules as a new rule file. */
export async function convertTable({ log }: Services, clicked?: vscode.Uri): Promise<void> {
  const table = clicked ?? vscode.window.activeTextEditor?.document.uri;
  if (!table) throw new Error(vscode.l10n.t('Open the table to convert first.'));
  const source = await ruleSourceOf(table);
  const { text, isTable, problems } = await withWorker(async ({ api }) => {
    const first = await api.convert(source);
    if (!first.columnsInDoubt) return first;
    return api.convert({ ...source, choices: await askColumns(table, first.columnsInDoubt) });
  });
  if (!isTable) throw new Error(vscode.l10n.t('{0} is not a table.', nameOf(table)));
  await stopAtErrors(log, table, problems);
  showNotes(log, describeWarnings(table, problems));
  const content = `# ${vscode.l10n.t('From {0}', label(nameOf(table)))}\n${text}`;
  await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument({ language: LANGUAGE, content }),
  );
}
