// Recording commands. Everything passes the user's privacy rules here, before it reaches the disk.
import { asBuffer } from '../../base/bytes';
import { wasPausedSince } from '../privacy/pause';
import { readPrivacy } from '../privacy/privacy';
import { addToIndex, extendRun } from '../search-index/tables';
import type { Store } from '../store/store';
import { tidyIfDue } from '../upkeep/tidy-due';
import { addOutput } from './output';

export interface CommandStart {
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
  /** Text, or its UTF-8. */
  output: string | Uint8Array;
}

/** A row of the table `commands`. */
export interface CommandRow {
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
export function beginCommand(store: Store, start: CommandStart): number | undefined {
  const privacy = readPrivacy(store.home);
  if (privacy.excludes(start.command, start.cwd)) return undefined;
  if (wasPausedSince(start.startedAt, store.home)) return undefined;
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
  };
  return store.write(() => insertCommands(store, [row]))[0];
}

/** Ends a command that this process began. In a store that replaced a damaged one, `id` may be another's. */
export function finishCommand(
  store: Store,
  id: number,
  end: CommandEnd,
  onStored?: (chars: number) => void,
): void {
  const durationMs = Math.max(0, Math.round(end.durationMs));
  const row = store.write(() =>
    store.all<{ at: number }>(
      `UPDATE commands SET exit_code = ?, duration_ms = ?, interrupted = ?, pid = NULL
       WHERE id = ? AND pid = ? RETURNING at`,
      end.exitCode ?? null,
      durationMs,
      Number(end.exitCode === undefined),
      id,
      process.pid,
    ),
  )[0];
  if (!row || wasPausedSince(row.at, store.home)) return;
  const { output } = end;
  const bytes = typeof output === 'string' ? Buffer.from(output) : asBuffer(output);
  function* pieces(): Generator<string> {
    for (const piece of readPrivacy(store.home).maskInPieces(bytes)) {
      yield piece;
      onStored?.(piece.length);
    }
  }
  addOutput(store, id, row.at + durationMs, pieces());
  tidyIfDue(store);
}
