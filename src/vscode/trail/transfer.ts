// "Import History" and "Export History".
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { formatBytes } from '../../base/format';
import type { Format } from '../../trail/import/entry';
import type { ImportReport } from '../../trail/import/import';
import { label, notice } from '../shared/plain-text';
import { withProgress } from '../shared/progress';
import type { Services } from '../shared/services';
import { cancel, newCancelFlag, type TrailClient } from './trail-client';
import { describeCounts, number, shortPath } from './wording';

interface Source {
  format: Format | 'auto';
  path: string;
}

const FORMAT_NAMES: Record<Format, string> = {
  bash: 'bash',
  zsh: 'zsh',
  fish: 'fish',
  powershell: 'PowerShell',
  nushell: 'nushell',
  atuin: 'Atuin',
  'clipboard-manager': 'Clipboard Manager',
  backtrail: 'Backtrail',
};

async function askForFile(): Promise<Source[]> {
  const files = await vscode.window.showOpenDialog({
    title: vscode.l10n.t('Import History'),
    defaultUri: vscode.Uri.file(homedir()),
    openLabel: vscode.l10n.t('Import'),
  });
  return (files ?? []).map(({ fsPath }) => ({ format: 'auto', path: fsPath }));
}

async function askForSources(
  trail: TrailClient,
  context: vscode.ExtensionContext,
): Promise<Source[]> {
  const found = await trail.quick.findHistoryFiles(join(context.globalStorageUri.fsPath, '../..'));
  if (found.length === 0) return askForFile();
  const items: (vscode.QuickPickItem & { source?: Source })[] = found.map((source) => ({
    label: FORMAT_NAMES[source.format],
    description: label(`${shortPath(source.path)} · ${formatBytes(source.bytes)}`),
    // That copy from before an update also holds the clips that were deleted since.
    picked:
      !source.path.endsWith('.migrated') || !found.some(({ path }) => path.endsWith('.msgpack')),
    source,
  }));
  const chosen = await vscode.window.showQuickPick(
    [...items, { label: vscode.l10n.t('Another file…') }],
    {
      title: vscode.l10n.t('Import History'),
      placeHolder: vscode.l10n.t('Secrets are masked, and nothing is imported twice'),
      canPickMany: true,
    },
  );
  const sources: Source[] = [];
  for (const { source } of chosen ?? []) sources.push(...(source ? [source] : await askForFile()));
  return sources;
}

function importOne(
  trail: TrailClient,
  { format, path }: Source,
): Thenable<ImportReport | undefined> {
  const flag = newCancelFlag();
  return withProgress(
    vscode.l10n.t('Importing {0}', shortPath(path)),
    (report) => {
      const listener = trail.onDidImport((entries) => entries && report(number(entries)));
      return trail.slow.importFile(format, path, flag).finally(() => void listener.dispose());
    },
    () => cancel(flag),
  );
}

function summarize(reports: ImportReport[]): string {
  const total = (name: Exclude<keyof ImportReport, 'problems'>): number =>
    reports.reduce((sum, report) => sum + report[name], 0);
  const problem = reports.flatMap(({ problems }) => problems)[0];
  const sentences = [
    vscode.l10n.t(
      'Imported {0}.',
      describeCounts({ commands: total('commands'), clips: total('clips') }),
    ),
    total('known') && vscode.l10n.t('Already in the trail: {0}.', number(total('known'))),
    total('private') && vscode.l10n.t('Left out as private: {0}.', number(total('private'))),
    problem && vscode.l10n.t('Bad entries: {0}, the first at {1}.', number(total('bad')), problem),
  ];
  return sentences.filter(Boolean).join(' ');
}

export async function importHistory(trail: TrailClient, services: Services): Promise<void> {
  const reports: ImportReport[] = [];
  for (const source of await askForSources(trail, services.context)) {
    try {
      const report = await importOne(trail, source);
      if (!report) break;
      for (const problem of report.problems) services.log.warn(`${source.path}: ${problem}`);
      reports.push(report);
    } catch (error) {
      services.report(error);
    }
  }
  if (reports.length === 0) return;
  const pruning =
    (await trail.slow.tidyAfterImport()) &&
    vscode.l10n.t('The trail is now past its limit of age or size, so its oldest entries will go.');
  void vscode.window.showInformationMessage(
    notice(`${summarize(reports)} ${pruning || ''}`.trim()),
  );
}

export async function exportHistory(trail: TrailClient): Promise<void> {
  // Not the workspace, where it could end up in a commit.
  const file = await vscode.window.showSaveDialog({
    title: vscode.l10n.t('Export History'),
    defaultUri: vscode.Uri.file(join(homedir(), 'backtrail.jsonl')),
    saveLabel: vscode.l10n.t('Export'),
  });
  if (!file) return;
  const counts = await withProgress(vscode.l10n.t('Exporting the trail'), () =>
    trail.slow.exportFile(file.fsPath),
  );
  void vscode.window.showInformationMessage(
    notice(vscode.l10n.t('Exported {0} to {1}.', describeCounts(counts), shortPath(file.fsPath))),
  );
}
