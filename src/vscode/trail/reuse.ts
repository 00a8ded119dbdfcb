// A stored command on its way back to a terminal.
import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import * as vscode from 'vscode';
import type { Command } from '../../trail/commands/list';
import { isMasked, MASK } from '../../trail/privacy/secrets';
import { flash } from '../shared/flash';
import { notice } from '../shared/plain-text';
import { sendCommand } from '../shared/terminals';
import { shortPath } from './wording';

/** Where a command would run now, as far as VS Code knows. */
export function currentFolder(): string | undefined {
  const terminalFolder = vscode.window.activeTerminal?.shellIntegration?.cwd;
  return (terminalFolder ?? vscode.workspace.workspaceFolders?.[0]?.uri)?.fsPath;
}

/** Undefined if it is not known, or not on this machine any more. */
function ownFolder({ cwd }: Command): string | undefined {
  return cwd && statSync(cwd, { throwIfNoEntry: false })?.isDirectory() ? cwd : undefined;
}

export async function insertCommand(stored: Command, folder = ownFolder(stored)): Promise<void> {
  const { command } = stored;
  await sendCommand({ text: command, run: false, folder });
  if (!isMasked(command)) return;
  void vscode.window.showWarningMessage(
    vscode.l10n.t(
      'This command held a secret, so it was not run. Put the secret in place of {0} first.',
      MASK,
    ),
  );
}

async function mayRunElsewhere(cwd: string, here: string): Promise<boolean> {
  const message = vscode.l10n.t(
    'This command ran in {0}, which is not there. Run it in {1}?',
    shortPath(cwd),
    shortPath(here),
  );
  return !!(await vscode.window.showWarningMessage(
    notice(message),
    { modal: true },
    vscode.l10n.t('Run'),
  ));
}

export async function runCommand(stored: Command): Promise<void> {
  const { command, cwd } = stored;
  if (isMasked(command)) return insertCommand(stored);
  const folder = ownFolder(stored) ?? currentFolder() ?? homedir();
  if (!cwd || cwd === folder || (await mayRunElsewhere(cwd, folder)))
    await sendCommand({ text: command, run: true, folder });
}

export async function copy(text: string | undefined): Promise<void> {
  if (text === undefined) return;
  await vscode.env.clipboard.writeText(text);
  flash(vscode.l10n.t('Copied to the clipboard'));
}
