import * as vscode from 'vscode';

/** "Manage History…": what is needed too seldom to have a line in the palette. */
export async function manageHistory(): Promise<void> {
  const entries = [
    ['export', 'export', vscode.l10n.t('Export History')],
    ['forgetMatching', 'search-remove', vscode.l10n.t('Forget All That Match…')],
    ['forgetAll', 'trash', vscode.l10n.t('Forget Everything…')],
    ['doctor', 'pulse', vscode.l10n.t('Check That All Works (Doctor)')],
  ].map(([name, icon, label]) => ({ name, label, iconPath: new vscode.ThemeIcon(icon) }));
  const title = vscode.l10n.t('Manage History');
  const chosen = await vscode.window.showQuickPick(entries, { title });
  if (chosen) await vscode.commands.executeCommand(`backtrail.trail.${chosen.name}`);
}
