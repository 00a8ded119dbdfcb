// "Clips…": the commands that are too seldom needed for a palette entry each.
import * as vscode from 'vscode';
import type { ClipsModel } from './model';

type Entry = [command: string, label: string, applies?: boolean];

function groups({ state, status, hasQuit, doubtful }: ClipsModel): [string, Entry[]][] {
  const paused = hasQuit || !!status?.paused;
  const hasSelection = vscode.window.activeTextEditor?.selections.some(({ isEmpty }) => !isEmpty);
  return [
    [
      vscode.l10n.t('History'),
      [
        ['focus', vscode.l10n.t('Show Clips')],
        ['pause', vscode.l10n.t('Pause Keeping Copies'), !paused],
        ['resume', vscode.l10n.t('Resume Keeping Copies'), paused],
        ['chooseCapture', vscode.l10n.t('Choose Which Copies to Keep…')],
        ['export', vscode.l10n.t('Export Clips…')],
        ['import', vscode.l10n.t('Import Clips…')],
        ['deleteAll', vscode.l10n.t('Delete All Clips…'), state.items + doubtful.length > 0],
      ],
    ],
    [
      vscode.l10n.t('Clipboard'),
      [
        ['showClipboard', vscode.l10n.t('Show Clipboard')],
        ['openOntoClipboard', vscode.l10n.t('Open File onto Clipboard…')],
        ['saveClipboardAs', vscode.l10n.t('Save Clipboard As…')],
        ['clearClipboard', vscode.l10n.t('Clear Clipboard')],
      ],
    ],
    [
      vscode.l10n.t('Other clipboards'),
      [
        ['copyToUnit', vscode.l10n.t('Copy to Another Clipboard (Unit)…'), !!hasSelection],
        ['pasteFromUnit', vscode.l10n.t('Paste from Another Clipboard (Unit)…')],
        ['switchUnit', vscode.l10n.t('Switch to Another Clipboard (Unit)…')],
      ],
    ],
    [
      vscode.l10n.t('More'),
      [
        ['run', vscode.l10n.t('Run a Clip Script Command…')],
        ['about', vscode.l10n.t('About Clips')],
      ],
    ],
  ];
}

export function registerMenu(model: ClipsModel): vscode.Disposable {
  return model.command('menu', async () => {
    const items = groups(model).flatMap(
      ([name, entries]): (vscode.QuickPickItem & { command?: string })[] => [
        { label: name, kind: vscode.QuickPickItemKind.Separator },
        ...entries
          .filter(([, , applies = true]) => applies)
          .map(([command, label]) => ({ label, command })),
      ],
    );
    const choice = await vscode.window.showQuickPick(items, {
      placeHolder: vscode.l10n.t('Clips'),
    });
    if (choice) await vscode.commands.executeCommand(`backtrail.clips.${choice.command}`);
  });
}
