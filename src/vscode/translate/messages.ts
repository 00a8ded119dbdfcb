import * as vscode from 'vscode';
import type { Tally } from '../../translate/preview/journal';
import type { Problem } from '../../translate/rules/model';
import { formatProblem } from '../../translate/rules/problems';
import { notice } from '../shared/plain-text';
import { nameOf } from './documents';

/** A notification has room for this many; the log has them all. */
const MAX_NOTES_SHOWN = 2;

export const countFiles = (count: number): string =>
  count === 1 ? vscode.l10n.t('1 file') : vscode.l10n.t('{0} files', count);

/** What a preview would do, in one sentence. */
export function describeChanges(replacements: number, where: string): string {
  if (replacements === 1) return vscode.l10n.t('1 replacement in {0}.', where);
  if (replacements > 1) return vscode.l10n.t('{0} replacements in {1}.', replacements, where);
  return vscode.l10n.t(
    '{0} will change without replacements. A diff does not show line ends or encodings.',
    where,
  );
}

export const describeLeft = ({ left }: Tally): string[] =>
  left.map(
    ({ path, error }) =>
      error ?? vscode.l10n.t('{0} has been edited since, and is left as it is.', nameOf(path)),
  );

/** Tells what was skipped or failed. */
export function showNotes(log: vscode.LogOutputChannel, notes: string[]): void {
  if (notes.length === 0) return;
  for (const note of notes) log.warn(note);
  const shown = notes.slice(0, MAX_NOTES_SHOWN).map((note) => note.replace(/\.?$/, '.'));
  const more = notes.length - shown.length;
  if (more > 0) shown.push(vscode.l10n.t('And {0} more.', more));
  const buttons = more > 0 ? [vscode.l10n.t('Show All')] : [];
  void vscode.window
    .showWarningMessage(notice(shown.join(' ')), ...buttons)
    .then((choice) => choice && log.show());
}

export const describeWarnings = (rules: vscode.Uri, problems: Problem[]): string[] =>
  problems.map((problem) => formatProblem(nameOf(rules), problem));

/** If there is an error, logs a rule file's problems, opens the file at the first and throws. */
export async function stopAtErrors(
  log: vscode.LogOutputChannel,
  rules: vscode.Uri,
  problems: Problem[],
): Promise<void> {
  const [first, ...more] = problems.filter(({ severity }) => severity === 'error');
  if (!first) return;
  for (const problem of problems) log.warn(formatProblem(nameOf(rules), problem));
  const place = new vscode.Position(first.line - 1, first.column - 1);
  await vscode.commands.executeCommand('vscode.open', rules, {
    selection: new vscode.Range(place, place),
  });
  const message = formatProblem(nameOf(rules), first);
  throw new Error(
    more.length === 0
      ? message
      : vscode.l10n.t('{0} ({1} more in Problems and in the Backtrail log)', message, more.length),
  );
}
