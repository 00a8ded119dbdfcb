import * as vscode from 'vscode';
import { oneLine } from '../../base/format';
import type { Command } from '../../trail/commands/list';
import type { Counts } from '../../trail/counts';
import { notice } from '../shared/plain-text';
import type { TrailClient } from './trail-client';
import { describeCounts, number } from './wording';

async function confirm(question: string): Promise<boolean> {
  const options = { modal: true, detail: vscode.l10n.t('This cannot be undone.') };
  return !!(await vscode.window.showWarningMessage(
    notice(question),
    options,
    vscode.l10n.t('Forget'),
  ));
}

const tell = (counts: Counts): void =>
  void vscode.window.showInformationMessage(vscode.l10n.t('Forgot {0}.', describeCounts(counts)));

export async function forgetCommands(trail: TrailClient, commands: Command[]): Promise<void> {
  if (commands.length === 0) return;
  const question =
    commands.length === 1
      ? vscode.l10n.t('Forget "{0}" and its output?', oneLine(commands[0].command, 80))
      : vscode.l10n.t('Forget {0} commands and their output?', commands.length);
  if (await confirm(question))
    await trail.forgetting((api) => api.forget(commands.map(({ id }) => id)));
}

export async function forgetMatching(trail: TrailClient): Promise<void> {
  const text = await vscode.window.showInputBox({
    title: vscode.l10n.t('Forget All That Match'),
    prompt: vscode.l10n.t('Every command, output and clip that holds all of these words will go.'),
  });
  if (!text?.trim()) return;
  const count = await trail.slow.countMatching(text);
  if (count === 0) {
    void vscode.window.showInformationMessage(vscode.l10n.t('Nothing matches.'));
    return;
  }
  const question =
    count === 1
      ? vscode.l10n.t('Forget the 1 entry that matches?')
      : vscode.l10n.t('Forget the {0} entries that match?', number(count));
  if (await confirm(question)) tell(await trail.forgetting((api) => api.forgetMatching(text)));
}

export async function forgetEverything(trail: TrailClient): Promise<void> {
  if (
    await confirm(
      vscode.l10n.t('Forget every command, all output and every clip, pinned ones too?'),
    )
  )
    tell(await trail.forgetting((api) => api.forgetEverything()));
}
