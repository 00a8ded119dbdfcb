import { sep } from 'node:path';
import * as vscode from 'vscode';
import { oneLine } from '../../base/format';
import { identify } from '../../translate/files/job';
import type { PlannedJob } from '../../translate/translate-worker';
import { countFiles } from './messages';

/** As many as a dialog has room for. */
const MAX_PATHS_SHOWN = 10;

/** Asks before a file list writes outside the workspace, symlinks that lead out included. */
export async function confirmOutside(jobs: PlannedJob[]): Promise<boolean> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  const roots = await Promise.all(folders.map(({ uri }) => identify(uri.fsPath)));
  const outside = jobs
    .map(({ writes }) => writes)
    .filter(
      (path) => !roots.some((root) => path.startsWith(root.endsWith(sep) ? root : root + sep)),
    );
  if (outside.length === 0) return true;

  const lines = outside.slice(0, MAX_PATHS_SHOWN).map((path) => oneLine(path));
  if (outside.length > lines.length)
    lines.push(vscode.l10n.t('And {0} more.', outside.length - lines.length));
  const write = vscode.l10n.t('Write');
  const choice = await vscode.window.showWarningMessage(
    vscode.l10n.t('Write {0} outside the workspace?', countFiles(outside.length)),
    { modal: true, detail: lines.join('\n') },
    write,
  );
  return choice === write;
}
