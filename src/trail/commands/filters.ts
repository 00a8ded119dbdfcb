// The filters that `search` and `log` share.
import { comparablePath } from '../../base/letter-case';
import { isWindows } from '../../base/system';
import type { Store } from '../store/store';
import { type Command, commandsBefore, type Place } from './list';

export interface Filters {
  /** Only what ran in, or was copied from, one of these folders or a folder below. */
  folders?: string[];
  failed?: boolean;
  /** Epoch milliseconds. */
  since?: number;
  console?: string;
  branch?: string;
  source?: string;
}

const ORIGIN_FILTERS = ['console', 'branch', 'source'] as const;
const PAGE_ROWS = 500;

export function isInFolders(path: string | null | undefined, folders: string[]): boolean {
  const comparable = (text: string): string => comparablePath(text, isWindows).replace(/\/?$/, '/');
  return !!path && folders.some((folder) => comparable(path).startsWith(comparable(folder)));
}

/** Whether a filter is on that no clip can pass. */
export const wantsCommands = (filters: Filters): boolean =>
  !!filters.failed || ORIGIN_FILTERS.some((name) => filters[name] !== undefined);

export const hasFilters = (filters: Filters): boolean =>
  wantsCommands(filters) || !!filters.folders;

/** Whether a command, and so its output, passes all filters but that of time. */
export const passesFilters = (command: Command, filters: Filters): boolean =>
  (!filters.failed || !!command.exitCode) &&
  (!filters.folders || isInFolders(command.cwd, filters.folders)) &&
  ORIGIN_FILTERS.every((name) => filters[name] === undefined || filters[name] === command[name]);

/** The commands before `place` that pass the filters, newest first. */
export function* filteredCommands(
  store: Store,
  filters: Filters,
  place?: Place,
): Generator<Command> {
  for (let page; (page = commandsBefore(store, PAGE_ROWS, place)).length > 0; place = page.at(-1)) {
    for (const command of page) {
      if (command.at < (filters.since ?? -Infinity)) return;
      if (passesFilters(command, filters)) yield command;
    }
  }
}

/** The newest `limit` commands that pass the filters, newest first. */
export function listCommands(store: Store, filters: Filters, limit: number): Command[] {
  const commands: Command[] = [];
  for (const command of limit > 0 ? filteredCommands(store, filters) : [])
    if (commands.push(command) === limit) break;
  return commands;
}
