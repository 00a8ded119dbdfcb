import * as vscode from 'vscode';
import type { Entry } from '../../../translate/rules/model';
import { label } from '../../shared/plain-text';
import { isOnDisk, LANGUAGE } from '../documents';
import { rangeOf, type RuleChecker } from './checker';

function lensesFor(uri: vscode.Uri, entries: Entry[]): vscode.CodeLens[] {
  const lens = ({ name }: Entry, title: string, ...entry: string[]): vscode.CodeLens =>
    new vscode.CodeLens(rangeOf(name), {
      title,
      command: 'backtrail.translate.run',
      arguments: [uri, ...entry],
    });
  if (entries.length === 0 || !isOnDisk(uri)) return [];
  if (entries.length === 1) return [lens(entries[0], vscode.l10n.t('Run Translation'))];
  return [
    lens(entries[0], vscode.l10n.t('Run Translation ({0} entries)', entries.length)),
    ...entries.map((entry) =>
      lens(entry, vscode.l10n.t('Run {0}', label(entry.name.text, 40)), entry.name.text),
    ),
  ];
}

/** CodeLens to run a file list's entries, and links on their paths. */
export function registerFileList(checker: RuleChecker): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerCodeLensProvider(LANGUAGE, {
      provideCodeLenses: async (document) =>
        lensesFor(document.uri, (await checker.check(document))?.entries ?? []),
    }),
    vscode.languages.registerDocumentLinkProvider(LANGUAGE, {
      provideDocumentLinks: async (document) =>
        (await checker.check(document))?.jobs.flatMap((job) =>
          (['source', 'destination'] as const).map(
            (side) => new vscode.DocumentLink(rangeOf(job.entry[side]), vscode.Uri.file(job[side])),
          ),
        ),
    }),
  );
}
