// A stored command on its way back to a terminal.
import * as vscode from 'vscode';
import type { Command } from '../../trail/commands/list';
import { isMasked, MASK } from '../../trail/privacy/secrets';
import { flash } from '../shared/flash';
import { notice } from '../shared/plain-text';
import { insertIntoTerminal } from '../shared/terminals';
import { shortPath } from './wording';

/** Where a command would run now, as far as VS Code knows. */
export function currentFolder(): string | undefined {
  const terminalFolder = vscode.window.activeTerminal?.shellIntegration?.cwd;
  return (terminalFolder ?? vscode.workspace.workspaceFolders?.[0]?.uri)?.fsPath;
}

export async function insertCommand({ command }: Command): Promise<void> {
  await insertIntoTerminal(command);
  if (!isMasked(command)) return;
  void vscode.window.showWarningMessage(
    vscode.l10n.t(
      'This command held a secret, so it was not run. Put the secret in place of {0} first.',
      MASK,
    ),
  );
}

async function mayRunHere({ cwd }: Command): Promise<boolean> {
  const here = currentFolder();
  if (!cwd || !here || cwd === here) return true;
  const message = vscode.l10n.t(
    'This command ran in {0}. Run it in {1}?',
    shortPath(cwd),
    shortPath(here),
  );
  return !!(await vscode.window.showWarningMessage(
    notice(message),
    { modal: true },
    vscode.l10n.t('Run'),
  ));
}

export async function runCommand(command: Command): Promise<void> {
  if (isMasked(command.command)) return insertCommand(command);
  if (await mayRunHere(command)) await insertIntoTerminal(command.command, { run: true });
}

export async function copy(text: string | undefined): Promise<void> {
  if (text === undefined) return;
  await vscode.env.clipboard.writeText(text);
  flash(vscode.l10n.t('Copied to the clipboard'));
}
