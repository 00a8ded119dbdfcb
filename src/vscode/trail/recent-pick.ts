import * as vscode from 'vscode';
import type { Command } from '../../trail/commands/list';
import { activePrompt } from '../shared/terminals';
import type { TrailDocuments } from './documents';
import { type ActionItem, button, commandItem, createActionPick } from './picks';
import { currentFolder, insertCommand } from './reuse';
import { notRecordingRows } from './status-bar';
import type { TrailClient } from './trail-client';

/** Typing finds the rest. */
const MAX_ROWS = 100;

const agentsButton = (areShown: boolean): vscode.QuickInputButton =>
  button(
    areShown ? 'eye' : 'eye-closed',
    areShown ? vscode.l10n.t("Hide Agents' Commands") : vscode.l10n.t("Show Agents' Commands"),
    () => undefined,
  );

export async function showRecentCommands(
  trail: TrailClient,
  documents: TrailDocuments,
  report: (error: unknown) => void,
): Promise<void> {
  const prompt = await activePrompt();
  const folder = prompt?.cwd ?? currentFolder();
  const { pick, choose } = createActionPick(report);
  let withAgents = false;
  let listed: Promise<void> = Promise.resolve();
  let latest = 0;

  const row = (command: Command): ActionItem => ({
    ...commandItem(command, documents),
    alwaysShow: true,
    // As with Ctrl-R, the command comes to the prompt that asked for it.
    onChosen: () => insertCommand(command, prompt ? folder : undefined),
  });

  async function list(): Promise<void> {
    const turn = ++latest;
    pick.busy = true;
    pick.buttons = [agentsButton(withAgents)];
    const commands = await trail.quick.recall({ text: pick.value, folder, withAgents }, MAX_ROWS);
    if (turn !== latest) return;
    pick.items = [...commands.map(row), ...notRecordingRows()];
    pick.busy = false;
  }
  const refresh = (): void => {
    listed = list().catch(report);
  };

  pick.placeholder = vscode.l10n.t('Enter puts a command at the prompt; its button runs it');
  pick.onDidChangeValue(refresh);
  pick.onDidTriggerButton(() => {
    withAgents = !withAgents;
    refresh();
  });
  // A quick Enter means the best match of all that was typed, not of the rows still on the screen.
  pick.onDidAccept(() => {
    if (pick.busy) void listed.then(() => choose(pick.items[0]));
    else choose(pick.selectedItems[0]);
  });
  pick.show();
  // Set before it shows, the text would be selected, and the next key would replace it.
  pick.value = prompt?.typed.trimStart() ?? '';
  refresh();
}
