import { homedir } from 'node:os';
import * as vscode from 'vscode';
import type { OpenConsole } from './consoles';

/** Dialogs open in the console's own folder. */
const folderOf = ({ terminal }: OpenConsole): vscode.Uri =>
  vscode.Uri.file(
    (terminal.shellIntegration?.cwd ?? vscode.workspace.workspaceFolders?.[0]?.uri)?.fsPath ??
      homedir(),
  );

function pathOf(uri: vscode.Uri | undefined): string {
  if (!uri) throw new vscode.CancellationError();
  if (uri.scheme !== 'file')
    throw new Error(vscode.l10n.t('The console can only use files on the machine where it runs.'));
  return uri.fsPath;
}

export async function askFileToWrite(
  console: OpenConsole,
  title: string,
  name: string,
): Promise<string> {
  return pathOf(
    await vscode.window.showSaveDialog({
      title,
      defaultUri: vscode.Uri.joinPath(folderOf(console), name),
    }),
  );
}

export async function askFileToRead(console: OpenConsole, title: string): Promise<string> {
  return pathOf(
    (await vscode.window.showOpenDialog({ title, defaultUri: folderOf(console) }))?.[0],
  );
}
