import { join } from 'node:path';
import * as vscode from 'vscode';
import { dataFolder } from '../../base/paths';
import { isPaused, PAUSE_FILE, RESUME_FILE, setPaused } from '../../trail/privacy/pause';
import { label } from '../shared/plain-text';
import { recording, START_RECORDING } from '../shared/recording';
import type { Services } from '../shared/services';
import { forgetCommands } from './forgetting';
import { type ActionItem, createActionPick } from './picks';
import type { TrailClient } from './trail-client';
import { onFileChange } from './watch-file';

const MENU = 'backtrail.trail.menu';
/** Room for a reason and its cure. */
const MAX_PROBLEM_CHARS = 400;

const runs = (text: string, command: string, more: Partial<ActionItem> = {}): ActionItem => ({
  label: text,
  onChosen: () => vscode.commands.executeCommand(command),
  ...more,
});

/** A row for lists that are empty, or will stay so, because no terminal is recorded. */
export const notRecordingRows = (): ActionItem[] =>
  recording.state.isOn
    ? []
    : [
        runs(`$(record) ${vscode.l10n.t('Record My Terminals')}`, START_RECORDING, {
          description: vscode.l10n.t('No terminal is being recorded'),
          alwaysShow: true,
        }),
      ];

function problemRows(): ActionItem[] {
  const { problem } = recording.state;
  if (!problem) return [];
  const detail = label(problem, MAX_PROBLEM_CHARS);
  const onChosen = (): unknown => vscode.window.showWarningMessage(detail, { modal: true });
  return [
    { label: `$(warning) ${vscode.l10n.t('This Terminal Is Not Recorded')}`, detail, onChosen },
  ];
}

async function showMenu(services: Services, trail: TrailClient): Promise<void> {
  const { l10n } = vscode;
  // A damaged trail must not keep the user from pausing.
  const last = await trail.quick.latest().catch(() => undefined);
  const forgetting = last && {
    label: `$(trash) ${l10n.t('Forget the Last Command')}`,
    description: label(last.command),
    onChosen: () => forgetCommands(trail, [last]),
  };
  const { pick, choose } = createActionPick((error) => services.report(error));
  pick.title = 'Backtrail';
  pick.items = [
    ...problemRows(),
    ...notRecordingRows(),
    runs(`$(search) ${l10n.t('Search')}`, 'backtrail.trail.search'),
    isPaused()
      ? runs(`$(debug-continue) ${l10n.t('Resume Recording')}`, 'backtrail.trail.resume')
      : runs(`$(debug-pause) ${l10n.t('Pause Recording')}`, 'backtrail.trail.pause', {
          description: l10n.t('Store no commands, output or clips on this machine'),
        }),
    ...(forgetting ? [forgetting] : []),
    runs(`$(terminal) ${l10n.t('Show Commands')}`, 'backtrail.commands.focus'),
    runs(`$(clippy) ${l10n.t('Show Clips')}`, 'backtrail.clips.focus'),
  ];
  pick.onDidAccept(() => choose(pick.selectedItems[0]));
  pick.show();
}

function describeState(): { text: string; tooltip: string; warns?: boolean } {
  const { l10n } = vscode;
  const { isOn, problem } = recording.state;
  if (isPaused()) {
    const tooltip = l10n.t('Backtrail stores no commands, output or clips.');
    return { text: `$(debug-pause) ${l10n.t('Trail paused')}`, tooltip, warns: true };
  }
  if (problem) {
    const tooltip = label(problem, MAX_PROBLEM_CHARS);
    return { text: `$(warning) ${l10n.t('Trail: shell not recorded')}`, tooltip, warns: true };
  }
  return isOn
    ? {
        text: `$(history) ${l10n.t('Trail')}`,
        tooltip: l10n.t('Backtrail: search, pause or forget'),
      }
    : {
        text: `$(circle-slash) ${l10n.t('Trail: terminals off')}`,
        tooltip: l10n.t('No terminal is being recorded. Click to start.'),
      };
}

/** Whether Backtrail records, whichever window or terminal paused it, and a menu of what to do about it. */
export function registerStatusBar(services: Services, trail: TrailClient): vscode.Disposable {
  const item = vscode.window.createStatusBarItem(
    'backtrail.trail',
    vscode.StatusBarAlignment.Right,
  );
  item.name = vscode.l10n.t('Backtrail Recording');
  item.command = MENU;

  function show(): void {
    const { text, tooltip, warns } = describeState();
    Object.assign(item, { text, tooltip });
    item.backgroundColor = warns
      ? new vscode.ThemeColor('statusBarItem.warningBackground')
      : undefined;
    item.show();
    void vscode.commands.executeCommand('setContext', 'backtrail.trail.paused', isPaused());
  }

  function change(paused: boolean): void {
    setPaused(paused);
    show();
  }

  show();
  return vscode.Disposable.from(
    item,
    recording.onDidChange(show),
    // A short pause comes and goes between two polls, but its end changes the other file.
    ...[PAUSE_FILE, RESUME_FILE].map((name) => onFileChange(join(dataFolder(), name), show)),
    services.command(MENU, () => showMenu(services, trail)),
    services.command('backtrail.trail.pause', () => change(true)),
    services.command('backtrail.trail.resume', () => change(false)),
  );
}
