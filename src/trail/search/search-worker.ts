// Searching for the extension. It is a thread apart, since only ending it stops a slow pattern.
import { serveWorker } from '../../base/worker';
import { commandsBefore } from '../commands/list';
import { readLines } from '../commands/output';
import { openStore, type Store } from '../store/store';
import type { CancelFlag, TrailCallbacks } from '../trail-worker';
import { finishUpgradeIfDue } from '../upkeep/tidy-due';
import { hitContext } from './context';
import type { Hit, Query } from './query';
import { searchFolded } from './repeats';
import { search } from './search';

/** A hit among the lines around it. */
export interface Excerpt {
  hit: Hit;
  before: string[];
  after: string[];
}

/** Consoles, branches and sources are offered from this many of the latest commands. */
const RECENT_COMMANDS = 5000;
/** A row of an editor shows no more. */
const MAX_CONTEXT_CHARS = 500;

let opened: Store | undefined;

function store(): Store {
  if (opened) return opened;
  opened = openStore({ onNotice: (text) => void extension.notice(text) });
  setImmediate(finishUpgradeIfDue, opened);
  return opened;
}

/** The context of a command is the start of its output. */
function excerpt(hit: Hit, lines: number): Excerpt {
  const cut = (all: string[] = []): string[] => all.map((line) => line.slice(0, MAX_CONTEXT_CHARS));
  if (hit.kind === 'command')
    return { hit, before: [], after: cut(readLines(store(), hit.id, 0, lines)) };
  const context = hitContext(store(), hit, lines);
  return { hit, before: cut(context?.before), after: cut(context?.after) };
}

const api = {
  search: (query: Query, limit: number, flag: CancelFlag) =>
    searchFolded(store(), query, limit, () => Atomics.load(flag, 0) === 1),
  excerpt,
  excerpts: (query: Query, limit: number, lines: number) =>
    search(store(), query, limit).map((hit) => excerpt(hit, hit.kind === 'command' ? 0 : lines)),
  /** For each console, branch and source, its latest command. */
  origins() {
    const commands = commandsBefore(store(), RECENT_COMMANDS);
    return (['console', 'branch', 'source'] as const).flatMap((name) => {
      const seen = new Set<string>();
      return commands.flatMap((command) => {
        const value = command[name];
        if (!value || seen.has(value)) return [];
        seen.add(value);
        return [{ name, value, command }];
      });
    });
  },
};

export type SearchApi = typeof api;

const extension = serveWorker<Pick<TrailCallbacks, 'notice'>>(api);
