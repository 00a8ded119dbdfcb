// What the trail's two quick picks share: rows that act when chosen, and have buttons that do.
import * as vscode from 'vscode';
import type { Command } from '../../trail/commands/list';
import { createOrderedPick } from '../shared/ordered-pick';
import { label } from '../shared/plain-text';
import type { TrailDocuments } from './documents';
import { insertCommand, runCommand } from './reuse';
import { joinFacts, moment, shortPath, statusIcon, trouble } from './wording';

export interface ActionButton extends vscode.QuickInputButton {
  onChosen: () => unknown;
}

export interface ActionItem extends vscode.QuickPickItem {
  onChosen?: () => unknown;
}

export const button = (icon: string, tooltip: string, onChosen: () => unknown): ActionButton => ({
  iconPath: new vscode.ThemeIcon(icon),
  tooltip,
  onChosen,
});

export function commandItem(command: Command, documents: TrailDocuments): ActionItem {
  const { cwd, timed, at } = command;
  return {
    label: label(command.command),
    description: label(joinFacts(trouble(command), timed && moment(at), cwd && shortPath(cwd))),
    iconPath: statusIcon(command),
    onChosen: () => insertCommand(command),
    buttons: [
      button('output', vscode.l10n.t('Open Output'), () => documents.openOutput(command)),
      button('play', vscode.l10n.t('Run'), () => runCommand(command)),
    ],
  };
}

/** A quick pick that keeps its rows in the order given, and is disposed when it closes. */
export function createActionPick(
  report: (error: unknown) => void,
  beforeActing?: () => Promise<void>,
): {
  pick: vscode.QuickPick<ActionItem>;
  choose: (choice: ActionItem | ActionButton | undefined) => void;
} {
  const pick = createOrderedPick<ActionItem>();
  const choose = (choice: ActionItem | ActionButton | undefined): void => {
    if (!choice?.onChosen) return;
    pick.hide();
    Promise.resolve(beforeActing?.()).then(choice.onChosen).catch(report);
  };
  pick.onDidTriggerItemButton((event) => choose(event.button as ActionButton));
  pick.onDidHide(() => pick.dispose());
  return { pick, choose };
}
