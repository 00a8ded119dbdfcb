import * as vscode from 'vscode';
import type { Command } from '../../trail/commands/list';
import type { TrailDocuments } from './documents';
import { type ActionItem, commandItem, createActionPick } from './picks';
import { currentFolder } from './reuse';
import type { TrailClient } from './trail-client';

/** VS Code filters the list itself, and grows slow with many more rows. */
const MAX_RECENT_COMMANDS = 2000;

export async function showRecentCommands(
  trail: TrailClient,
  documents: TrailDocuments,
  report: (error: unknown) => void,
): Promise<void> {
  const folder = currentFolder();
  const { pick, choose } = createActionPick(report);
  pick.placeholder = vscode.l10n.t('Enter inserts a command in the terminal; its button runs it');
  pick.busy = true;
  pick.onDidAccept(() => choose(pick.selectedItems[0]));
  pick.show();

  const group = (title: string, commands: Command[]): ActionItem[] => [
    { label: title, kind: vscode.QuickPickItemKind.Separator },
    ...commands.map((command) => commandItem(command, documents)),
  ];
  try {
    const commands = await trail.quick.recent(MAX_RECENT_COMMANDS, folder);
    if (commands.length === 0)
      pick.placeholder = vscode.l10n.t(
        'No commands yet. Work in a Backtrail terminal, or use "Backtrail: Import History".',
      );
    pick.items = [
      ...group(
        vscode.l10n.t('this folder'),
        commands.filter(({ cwd }) => cwd === folder),
      ),
      ...group(
        vscode.l10n.t('elsewhere'),
        commands.filter(({ cwd }) => cwd !== folder),
      ),
    ];
    pick.busy = false;
  } catch (error) {
    pick.hide();
    throw error;
  }
}
