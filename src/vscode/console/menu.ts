import * as vscode from 'vscode';
import type { Consoles } from './consoles';

type Row = vscode.QuickPickItem & { command?: string };

const heading = (label: string): Row => ({ label, kind: vscode.QuickPickItemKind.Separator });
const row = (name: string, label: string, typed: string): Row => ({
  label,
  description: typed,
  command: `backtrail.console.${name}`,
});

/** All that a console can do, each beside the command that does it at a prompt. */
export async function showConsoleMenu(consoles: Consoles): Promise<void> {
  const { l10n } = vscode;
  const { recording, hardcopy } = (consoles.active ?? consoles.all.at(-1))?.status ?? {};
  const stacking = [
    row('pushSelection', l10n.t('Feed Selected Lines to Terminal First'), 'push'),
    row('queueSelection', l10n.t('Feed Selected Lines to Terminal Last'), 'queue'),
  ];
  const rows = [
    heading(l10n.t('screen')),
    row('openBuffer', l10n.t('Open Terminal Text'), 'cb'),
    row('saveBuffer', l10n.t('Save Terminal Text…'), 'cb -o'),
    row('resetBuffer', l10n.t('Clear Terminal Text'), 'cb -r'),
    recording
      ? row('stopRecorder', l10n.t('Stop Recording to File'), 'recorder off')
      : row('startRecorder', l10n.t('Record Terminal to File…'), 'recorder'),
    hardcopy
      ? row('stopHardcopy', l10n.t('Stop Appending to File'), 'cb -h')
      : row('startHardcopy', l10n.t('Append Terminal Text to File…'), 'cb -hFILE'),
    heading(l10n.t("the shell's history")),
    row('showHistory', l10n.t('Show Shell History'), 'history'),
    row('runHistory', l10n.t('Run from Shell History…'), 'history run'),
    row('loadHistory', l10n.t('Load Shell History…'), 'history load'),
    row('saveHistory', l10n.t('Save Shell History…'), 'history save'),
    row('clearHistory', l10n.t('Clear Shell History'), 'history clear'),
    heading(l10n.t('input')),
    ...(vscode.window.activeTextEditor ? stacking : []),
    row('dropStack', l10n.t('Discard Lines Waiting as Input'), 'dropbuf'),
  ];
  const chosen = await vscode.window.showQuickPick(rows, {
    title: l10n.t('Console'),
    matchOnDescription: true,
  });
  if (chosen?.command) await vscode.commands.executeCommand(chosen.command);
}
