// Recording commands. Everything passes the user's privacy rules here, before it reaches the disk.
import { plainText } from '../output/rich-text';
import { OutputWriter } from '../output/writer';
import type { KnownSecrets } from '../privacy/known-secrets';
import { wasPausedSince } from '../privacy/pause';
import { readPrivacy } from '../privacy/privacy';
import { addToIndex, extendRun } from '../search-index/tables';
import type { Store } from '../store/store';
import { tidyIfDue } from '../upkeep/tidy-due';

/** Where a command came from. */
export interface Origin {
  /** Tells one console from every other. */
  console?: string | null;
  host?: string | null;
  /** The git branch of its folder. */
  branch?: string | null;
  /** `console`, `task`, `terminal`, `import`, `agent`, or the name that was given to `run`. */
  source?: string | null;
}

export interface CommandStart extends Origin {
  command: string;
  cwd?: string;
  /** Epoch milliseconds. */
  startedAt: number;
  shell?: string;
  /** The recording process. If it dies first, the command shows as interrupted. */
  pid: number;
}

export interface CommandEnd {
  /** Undefined if the command was interrupted; null if it ended and the shell did not say how. */
  exitCode?: number | null;
  durationMs: number;
  /** All that it printed, unless an `OutputWriter` has stored that. */
  output?: string;
}

/** A row of the view `full_commands`. */
export interface CommandRow extends Origin {
  id: number;
  command: string;
  at: number;
  timed: number;
  cwd: string | null;
  shell: string | null;
  exit_code: number | null;
  duration_ms: number | null;
  pid: number | null;
  interrupted: number;
}

/** Text as SQLite gives it back: some drivers end a string at NUL, and UTF-8 has no half pairs. */
export const storable = (text: string): string =>
  /[\0\ud800-\udfff]/.test(text) ? Buffer.from(text.replaceAll('\0', '␀')).toString() : text;

/** Adds commands that are masked and storable, inside `store.write`. Returns their ids. */
export function insertCommands(store: Store, rows: Omit<CommandRow, 'id'>[]): number[] {
  if (rows.length === 0) return [];
  const firstId = store.nextId(rows.length);
  const ids = rows.map((row, i) => {
    const id = firstId + i;
    store.run(
      'INSERT INTO commands VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
      id,
      row.command,
      row.at,
      row.timed,
      row.cwd,
      row.shell,
      row.exit_code,
      row.duration_ms,
      row.pid,
      row.interrupted,
    );
    const origin = [row.console, row.host, row.branch, row.source].map((text) =>
      text ? storable(text) : null,
    );
    if (origin.some(Boolean))
      store.run('INSERT INTO origins VALUES (?, ?, ?, ?, ?)', id, ...origin);
    // While times rise, only the first and the last row can change the run.
    const isBetween = rows[i - 1]?.at <= row.at && row.at <= rows[i + 1]?.at;
    if (!isBetween) extendRun(store, 'command', id, row.at);
    return id;
  });
  // Any other statement in between could make FTS5 write out a segment for each row.
  rows.forEach(({ command }, i) => addToIndex(store, 'command', ids[i], command));
  return ids;
}

/** Stores a command as running. Returns its id, or undefined if it is private. */
export function beginCommand(
  store: Store,
  start: CommandStart,
  known?: KnownSecrets,
  privacy = readPrivacy(store.home, known),
): number | undefined {
  if (privacy.excludes(start.command, start.cwd) || wasPausedSince(start.startedAt, store.home)) {
    known?.addPrivateCommand(start.command);
    return undefined;
  }
  const row = {
    command: storable(privacy.mask(start.command)),
    at: Math.round(start.startedAt),
    timed: 1,
    cwd: start.cwd || null,
    shell: start.shell ?? null,
    exit_code: null,
    duration_ms: null,
    pid: start.pid,
    interrupted: 0,
    console: start.console,
    host: start.host,
    branch: start.branch,
    source: start.source,
  };
  return store.write(() => insertCommands(store, [row]))[0];
}

/** Ends a command that this process began. In a store that replaced a damaged one, `id` may be another's. */
export function finishCommand(store: Store, id: number, end: CommandEnd): void {
  const durationMs = Math.max(0, Math.round(end.durationMs));
  try {
    if (end.output) writeWholeOutput(store, id, end.output, durationMs);
  } finally {
    store.write(() =>
      store.run(
        `UPDATE commands SET exit_code = ?, duration_ms = ?, interrupted = ?, pid = NULL
         WHERE id = ? AND pid = ?`,
        end.exitCode ?? null,
        durationMs,
        Number(end.exitCode === undefined),
        id,
        process.pid,
      ),
    );
  }
  tidyIfDue(store);
}

/** Nothing says which part of such an output was printed during a pause, so a pause drops it all. */
function writeWholeOutput(store: Store, id: number, output: string, durationMs: number): void {
  const row = store.read(() => store.get<CommandRow>('SELECT at FROM commands WHERE id = ?', id));
  if (!row || wasPausedSince(row.at, store.home)) return;
  const writer = new OutputWriter(store, id);
  writer.add(plainText(output));
  writer.end(row.at + durationMs);
}
