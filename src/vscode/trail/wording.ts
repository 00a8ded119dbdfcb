import { homedir } from 'node:os';
import { basename, sep } from 'node:path';
import * as vscode from 'vscode';
import { visible } from '../../base/format';
import { formatDuration } from '../../trail/commands/describe';
import type { Command, Day } from '../../trail/commands/list';
import type { Counts } from '../../trail/counts';

const TOOLTIP_CHARS = 1000;

export const joinFacts = (...facts: (string | false | null | undefined)[]): string =>
  facts.filter(Boolean).join(' · ');

export const number = (value: number): string => value.toLocaleString(vscode.env.language);

export function describeCounts({ commands, clips }: Counts): string {
  const ofCommands =
    commands === 1 ? vscode.l10n.t('1 command') : vscode.l10n.t('{0} commands', number(commands));
  const ofClips = clips === 1 ? vscode.l10n.t('1 clip') : vscode.l10n.t('{0} clips', number(clips));
  if (clips === 0) return ofCommands;
  return commands === 0 ? ofClips : vscode.l10n.t('{0} and {1}', ofCommands, ofClips);
}

export const shortPath = (path: string): string =>
  (path + sep).startsWith(homedir() + sep) ? `~${path.slice(homedir().length)}` : path;

export const folderName = (path: string): string => basename(shortPath(path)) || path;

// Making a formatter is slow, and a list needs hundreds of dates.
const formatters = new Map<string, Intl.DateTimeFormat>();

function formatDate(at: number, options: Intl.DateTimeFormatOptions): string {
  const key = JSON.stringify(options);
  if (!formatters.has(key))
    formatters.set(key, new Intl.DateTimeFormat(vscode.env.language, options));
  return formatters.get(key)!.format(at);
}

function dateName(at: number, weekday: 'long' | 'short'): string {
  const daysAgo = (days: number): string =>
    new Date(new Date().setDate(new Date().getDate() - days)).toDateString();
  if (new Date(at).toDateString() === daysAgo(0)) return vscode.l10n.t('Today');
  if (new Date(at).toDateString() === daysAgo(1)) return vscode.l10n.t('Yesterday');
  const year = new Date(at).getFullYear() === new Date().getFullYear() ? undefined : 'numeric';
  return formatDate(at, { weekday, day: 'numeric', month: 'short', year });
}

export const dayName = ({ start }: Day): string =>
  start === 0 ? vscode.l10n.t('No date') : dateName(start, 'long');

const clockTime = (at: number): string => formatDate(at, { timeStyle: 'short' });

export const moment = (at: number): string => `${dateName(at, 'short')} ${clockTime(at)}`;

/** Nothing for a command that went well, since its icon says so. */
export function trouble({ state, exitCode }: Command): string | undefined {
  if (state === 'running') return vscode.l10n.t('running');
  if (state === 'interrupted') return vscode.l10n.t('interrupted');
  return exitCode ? vscode.l10n.t('exit {0}', exitCode) : undefined;
}

export const duration = ({ durationMs }: Command): string | undefined =>
  durationMs === null ? undefined : formatDuration(durationMs);

export function statusIcon({ state, exitCode }: Command): vscode.ThemeIcon {
  const icon = (id: string, color: string): vscode.ThemeIcon =>
    new vscode.ThemeIcon(id, new vscode.ThemeColor(color));
  if (state === 'running') return new vscode.ThemeIcon('loading~spin');
  if (state === 'interrupted') return icon('circle-slash', 'list.warningForeground');
  if (exitCode === null) return new vscode.ThemeIcon('history');
  return exitCode === 0 ? icon('pass', 'testing.iconPassed') : icon('error', 'testing.iconFailed');
}

/** A plain string, which VS Code does not read as Markdown. */
export function tooltip(command: Command): string {
  const { command: text, cwd, at, timed, exitCode, shell } = command;
  const status = trouble(command) ?? (exitCode === 0 && vscode.l10n.t('exit {0}', 0));
  const lines = [
    text.length > TOOLTIP_CHARS ? `${text.slice(0, TOOLTIP_CHARS)}…` : text,
    cwd && shortPath(cwd),
    joinFacts(timed && moment(at), status, duration(command), shell, `#${command.id}`),
  ];
  return visible(lines.filter(Boolean).join('\n'));
}
