import { join } from 'node:path';
import * as vscode from 'vscode';
import { describeError } from '../../base/errors';
import { dataFolder } from '../../base/paths';
import type { Command, Day } from '../../trail/commands/list';
import { label } from '../shared/plain-text';
import type { TrailClient } from './trail-client';
import { onFileChange } from './watch-file';
import { dayName, duration, folderName, joinFacts, statusIcon, tooltip, trouble } from './wording';

const DAYS_PER_PAGE = 30;
const COMMANDS_PER_PAGE = 100;
/** A console that is killed writes nothing, so a running command is looked at again this often. */
const RUNNING_RECHECK_MS = 3000;

export type Row =
  | { kind: 'day'; day: Day; isLatest: boolean }
  | { kind: 'command'; command: Command }
  | { kind: 'more'; day?: Day }
  | { kind: 'problem'; message: string };

function commandItem(row: Row & { kind: 'command' }): vscode.TreeItem {
  const { command } = row;
  const facts = joinFacts(
    trouble(command),
    duration(command),
    command.cwd && folderName(command.cwd),
  );
  return {
    id: `command-${command.id}`,
    label: label(command.command),
    description: label(facts),
    tooltip: tooltip(command),
    iconPath: statusIcon(command),
    contextValue: 'command',
    command: { command: 'backtrail.trail.openOutput', title: '', arguments: [row] },
  };
}

/** The "Commands" view: days, and each day's commands, both newest first and in pages. */
export class CommandsView implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView('backtrail.commands', {
    treeDataProvider: this,
    canSelectMany: true,
  });
  /** How many pages are shown, by the day's start; of the days themselves, under `undefined`. */
  private readonly pages = new Map<number | undefined, number>();
  /** The lists that VS Code was given since it last drew the view: the days, and each open day. */
  private shown: { day?: Day; content: Promise<string> }[] = [];
  private watcher?: vscode.Disposable;
  private recheck?: NodeJS.Timeout;

  constructor(private readonly trail: TrailClient) {
    this.view.onDidChangeVisibility(() => this.watchWhileVisible());
    this.watchWhileVisible();
  }

  get selection(): readonly Row[] {
    return this.view.selection;
  }

  showMore(day?: Day): void {
    this.pages.set(day?.start, (this.pages.get(day?.start) ?? 1) + 1);
    this.refresh();
  }

  getChildren(parent?: Row): Promise<Row[]> {
    const day = parent?.kind === 'day' ? parent.day : undefined;
    const reading = this.rowsOf(day);
    this.shown.push({ day, content: reading.then((rows) => this.contentOf(rows)) });
    return reading;
  }

  getTreeItem(row: Row): vscode.TreeItem {
    const { Expanded, Collapsed } = vscode.TreeItemCollapsibleState;
    switch (row.kind) {
      case 'command':
        return commandItem(row);
      case 'day':
        return {
          id: `day-${row.day.start}`,
          label: dayName(row.day),
          collapsibleState: row.isLatest ? Expanded : Collapsed,
        };
      case 'more':
        return {
          label: row.day ? vscode.l10n.t('More commands…') : vscode.l10n.t('Earlier days…'),
          iconPath: new vscode.ThemeIcon('ellipsis'),
          command: { command: 'backtrail.trail.showMore', title: '', arguments: [row.day] },
        };
      case 'problem':
        return {
          label: label(row.message),
          tooltip: row.message,
          iconPath: new vscode.ThemeIcon('warning'),
          command: { command: 'backtrail.trail.doctor', title: '' },
        };
    }
  }

  dispose(): void {
    clearTimeout(this.recheck);
    for (const part of [this.watcher, this.view, this.changed]) part?.dispose();
  }

  private refresh(): void {
    clearTimeout(this.recheck);
    this.shown = [];
    this.changed.fire(undefined);
  }

  /** A server's output changes the store every second, and a click is lost while the view is drawn. */
  private async refreshIfChanged(): Promise<void> {
    if (!this.view.visible) return;
    for (const { day, content } of this.shown)
      if (this.contentOf(await this.rowsOf(day)) !== (await content)) return this.refresh();
  }

  private contentOf(rows: Row[]): string {
    return JSON.stringify(rows.map((row) => this.getTreeItem(row)));
  }

  private async rowsOf(day?: Day): Promise<Row[]> {
    const limit = (this.pages.get(day?.start) ?? 1) * (day ? COMMANDS_PER_PAGE : DAYS_PER_PAGE);
    try {
      const rows = await (day ? this.commandRows(day, limit + 1) : this.dayRows(limit + 1));
      return rows.length > limit ? [...rows.slice(0, limit), { kind: 'more', day }] : rows;
    } catch (error) {
      return [{ kind: 'problem', message: describeError(error) }];
    }
  }

  private async dayRows(limit: number): Promise<Row[]> {
    const days = await this.trail.quick.days(limit);
    return days.map((day, index) => ({ kind: 'day', day, isLatest: index === 0 }));
  }

  private async commandRows(day: Day, limit: number): Promise<Row[]> {
    const commands = await this.trail.quick.commandsOfDay(day, limit);
    if (commands.some(({ state }) => state === 'running')) {
      clearTimeout(this.recheck);
      this.recheck = setTimeout(() => void this.refreshIfChanged(), RUNNING_RECHECK_MS);
    }
    return commands.map((command) => ({ kind: 'command', command }));
  }

  private watchWhileVisible(): void {
    this.watcher?.dispose();
    if (!this.view.visible) return;
    // Every write goes to the log first; a process that is alone with the store then removes it.
    this.watcher = vscode.Disposable.from(
      ...['trail.db', 'trail.db-wal'].map((name) =>
        onFileChange(join(dataFolder(), name), () => void this.refreshIfChanged()),
      ),
    );
    this.refresh();
  }
}
