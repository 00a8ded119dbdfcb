// `backtrail log` and `backtrail search`.
import { resolve } from 'node:path';
import { UsageError } from '../../base/errors';
import { type Filters, hasFilters, listCommands } from '../../trail/commands/filters';
import { type Command, commandJson, commandLog } from '../../trail/commands/list';
import { hitContext } from '../../trail/search/context';
import type { Hit, Query } from '../../trail/search/query';
import { search } from '../../trail/search/search';
import { parseTerms } from '../../trail/search/terms';
import type { Store } from '../../trail/store/store';
import { finishUpgradeIfDue } from '../../trail/upkeep/tidy-due';
import { warn } from '../output';
import { printListing } from './pager';
import { thisConsole } from './this-console';
import { withStore } from './with-store';
import { contextLines, hitLine, hitTime, logLine } from './wording';

export interface LogOptions extends Omit<Filters, 'folders'> {
  json?: boolean;
  limit?: number;
  folder?: string;
  pager: boolean;
}

export interface SearchOptions
  extends LogOptions, Pick<Query, 'kind' | 'phrase' | 'regex' | 'matchCase'> {
  limit: number;
  context?: number;
}

const jsonLine = (value: unknown): string => JSON.stringify(value) + '\n';

function filtersOf(store: Store, options: LogOptions): Filters {
  const { folder, failed, since, console, branch, source } = options;
  return {
    folders: folder === undefined ? undefined : [resolve(folder)],
    console: console === 'this' ? thisConsole(store) : console,
    failed,
    since,
    branch,
    source,
  };
}

export const log = (options: LogOptions): Promise<void> =>
  withStore(async (store) => {
    const { json, limit, pager } = options;
    const filters = filtersOf(store, options);
    const isFiltered = hasFilters(filters) || filters.since !== undefined;
    let isEmpty = true;
    function* lines(commands: Iterable<Command>): Generator<string> {
      for (const command of commands) {
        isEmpty = false;
        yield json ? jsonLine({ id: command.id, ...commandJson(command) }) : logLine(command);
      }
    }
    const commands = isFiltered
      ? listCommands(store, filters, limit ?? Infinity).reverse()
      : commandLog(store, limit);
    await printListing(lines(commands), pager && !json);
    if (!isEmpty || limit === 0 || !process.stdout.isTTY) return;
    warn(
      isFiltered
        ? 'No command passes those filters.'
        : 'No commands yet. Work in "backtrail shell", or bring yours with "backtrail import".',
    );
  });

function hitJson(hit: Hit): object {
  const { kind, id, text, match, command } = hit;
  const time = hitTime(hit);
  return {
    kind,
    id,
    text,
    time: time === undefined ? null : new Date(time).toISOString(),
    line: match && match.line + 1,
    ...(command && { command: command.command, cwd: command.cwd, exitCode: command.exitCode }),
  };
}

export async function find(text: string, options: SearchOptions): Promise<void> {
  const { json, limit, pager, kind, phrase, regex, matchCase, context } = options;
  const wording = { text, phrase, regex, matchCase };
  const terms = parseTerms(wording);
  if (terms.length === 0) throw new UsageError('Give the words to look for.');
  const coloredTerms = process.stdout.isTTY && !process.env.NO_COLOR ? terms : [];
  await withStore(async (store) => {
    const hits = search(store, { ...wording, kind, ...filtersOf(store, options) }, limit + 1);
    function* lines(): Generator<string> {
      for (const hit of hits.slice(0, limit)) {
        const around = context ? hitContext(store, hit, context) : undefined;
        if (json) yield jsonLine({ ...hitJson(hit), ...around });
        else if (around) yield contextLines(hit, around, coloredTerms);
        else yield hitLine(hit, coloredTerms);
      }
    }
    await printListing(lines(), pager && !json);
    finishUpgradeIfDue(store);
    if (!process.stdout.isTTY) return;
    if (hits.length === 0) warn('Nothing matches.');
    if (hits.length > limit) warn(`These are the newest ${limit}. --limit gives more.`);
  });
}
