// Reading commands back: the log, a day's page, the recent ones, the previous run.
import { uptime } from 'node:os';
import { isAlive } from '../../base/process';
import type { Store } from '../store/store';
import type { CommandRow, Origin } from './record';

export type CommandState = 'running' | 'finished' | 'interrupted';

export interface Command extends Required<Origin> {
  id: number;
  command: string;
  cwd: string | null;
  shell: string | null;
  /** Its place in time, in epoch ms. Where `timed` is false, that only orders it. */
  at: number;
  timed: boolean;
  exitCode: number | null;
  durationMs: number | null;
  state: CommandState;
}

/** A place in the order of commands. */
export type Place = Pick<Command, 'at' | 'id'>;

const START: Place = { at: -1, id: 0 };
const END: Place = { at: Number.MAX_SAFE_INTEGER, id: 0 };
/** Rows read at once, so that no reader holds the store for long. */
const PAGE_ROWS = 1000;

function stateOf({ pid, interrupted, at }: CommandRow): CommandState {
  if (pid === null) return interrupted ? 'interrupted' : 'finished';
  // After a restart of the machine, the number is some other process's.
  return at > Date.now() - uptime() * 1000 && isAlive(pid) ? 'running' : 'interrupted';
}

export const toCommand = (row: CommandRow): Command => ({
  id: row.id,
  command: row.command,
  cwd: row.cwd,
  shell: row.shell,
  at: row.at,
  timed: !!row.timed,
  exitCode: row.exit_code,
  durationMs: row.duration_ms,
  state: stateOf(row),
  console: row.console ?? null,
  host: row.host ?? null,
  branch: row.branch ?? null,
  source: row.source ?? null,
});

/** A command's fields as `log --json` and an export give them. */
export const commandJson = (command: Command): Record<string, unknown> => ({
  command: command.command,
  cwd: command.cwd,
  exitCode: command.exitCode,
  startedAt: command.timed ? new Date(command.at).toISOString() : null,
  durationMs: command.durationMs,
  state: command.state,
  shell: command.shell,
  console: command.console,
  host: command.host,
  branch: command.branch,
  source: command.source,
});

const select = (store: Store, rest: string, ...values: (string | number | null)[]): Command[] =>
  store
    .read(() => store.all<CommandRow>(`SELECT * FROM full_commands ${rest}`, ...values))
    .map(toCommand);

/** Without the cast, SQLite compiles this join anew for each id, which takes ten times as long. */
export const readCommand = (store: Store, id: number): Command | undefined =>
  select(store, 'WHERE id = CAST(? AS INTEGER)', id)[0];

/** The latest commands of consoles that had this process id, newest first. */
export const latestOfConsoleProcess = (store: Store, pid: number, limit: number): Command[] =>
  select(
    store,
    'WHERE id IN (SELECT id FROM origins WHERE console GLOB ? ORDER BY id DESC LIMIT ?) ORDER BY id DESC',
    `${pid}-*`,
    limit,
  );

/**
 * Commands after (`>`) or before (`<`) a place, nearest first. A whole undated import shares one
 * time, and SQLite would walk through it for every page of a plain `(at, id) > (?, ?)`.
 */
function beyond(store: Store, side: '<' | '>', { at, id }: Place, limit: number): Command[] {
  const way = side === '<' ? 'DESC' : 'ASC';
  const tied = select(
    store,
    `WHERE at = ? AND id ${side} ? ORDER BY id ${way} LIMIT ?`,
    at,
    id,
    limit,
  );
  const rest = `WHERE at ${side} ? ORDER BY at ${way}, id ${way} LIMIT ?`;
  return [...tied, ...select(store, rest, at, limit - tied.length)];
}

/** Every command after `place`, oldest first. */
export function* commandsAfter(store: Store, place = START): Generator<Command> {
  for (let page; (page = beyond(store, '>', place, PAGE_ROWS)).length > 0; place = page.at(-1)!)
    yield* page;
}

/** Commands before `place`, newest first. */
export const commandsBefore = (store: Store, limit: number, place = END): Command[] =>
  beyond(store, '<', place, limit);

/** The last `limit` commands, or all of them, oldest first. */
export function commandLog(store: Store, limit?: number): Iterable<Command> {
  if (limit === undefined) return commandsAfter(store);
  return commandsAfter(
    store,
    select(store, 'ORDER BY at DESC, id DESC LIMIT 1 OFFSET ?', limit)[0],
  );
}

/** A local day, from `start` up to `end`. Commands from before any known time have start 0, end 1. */
export interface Day {
  start: number;
  end: number;
}

function dayOf(at: number): Day {
  if (at === 0) return { start: 0, end: 1 };
  const date = new Date(at);
  const midnight = (days: number): number =>
    new Date(date.getFullYear(), date.getMonth(), date.getDate() + days).getTime();
  return { start: Math.max(1, midnight(0)), end: midnight(1) };
}

/** The latest days on which a command ran, newest first. */
export function recentDays(store: Store, limit: number): Day[] {
  const days: Day[] = [];
  while (days.length < limit) {
    const [last] = commandsBefore(store, 1, { at: days.at(-1)?.start ?? END.at, id: 0 });
    if (!last) break;
    days.push(dayOf(last.at));
  }
  return days;
}

export const commandsOfDay = (store: Store, day: Day, limit: number): Command[] =>
  commandsBefore(store, limit, { at: day.end, id: 0 }).filter(({ at }) => at >= day.start);

/** The run of the same command before this one: in the same folder, else in any. */
export function previousRun(
  store: Store,
  { command, cwd, at, id }: Command,
  onlyPassed = false,
): Command | undefined {
  // A command from a shell's history file has no output to compare.
  const earlier = `WHERE at <= ? AND (at < ? OR id < ?) AND command = ?
    AND source IS NOT 'import' ${onlyPassed ? 'AND exit_code = 0' : ''} AND cwd`;
  const latest = 'ORDER BY at DESC, id DESC LIMIT 1';
  return (
    select(store, `${earlier} = ? ${latest}`, at, at, id, command, cwd)[0] ??
    select(store, `${earlier} IS NOT NULL ${latest}`, at, at, id, command)[0]
  );
}
