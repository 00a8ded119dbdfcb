import type { DatabaseSyncInstance, StatementSyncInstance } from '@photostructure/sqlite';

export type Database = DatabaseSyncInstance;
export type Statement = StatementSyncInstance;

interface Driver {
  name: string;
  DatabaseSync: new (path: string, options?: { readOnly: boolean }) => Database;
}

/** SQLite's primary result codes, as far as Backtrail tells them apart. */
export const SQLITE = {
  BUSY: 5,
  READONLY: 8,
  IOERR: 10,
  CORRUPT: 11,
  FULL: 13,
  CANTOPEN: 14,
  NOTADB: 26,
};

export function resultCode(error: unknown): number | undefined {
  const { errcode, sqliteCode } = (error ?? {}) as { errcode?: number; sqliteCode?: number };
  const code = errcode ?? sqliteCode;
  return code === undefined ? undefined : code & 0xff;
}

export const versionOf = (db: Database): string =>
  (db.prepare('SELECT sqlite_version() AS version').get() as { version: string }).version;

/**
 * Whether two processes that write and checkpoint at one instant can corrupt the file. See
 * https://sqlite.org/wal.html#walresetbug: it was mended in 3.51.3, and in two older branches.
 */
export function hasWalResetBug(version: string): boolean {
  const [major, minor, patch] = version.split('.').map(Number);
  const mendedFrom: Record<number, number> = { 44: 6, 50: 7, 51: 3 };
  return major === 3 && minor <= 51 && patch < (mendedFrom[minor] ?? Infinity);
}

/* eslint-disable @typescript-eslint/no-require-imports -- loaded on demand, and synchronously */
function builtIn(): Driver | undefined {
  // Node 22 announces the module as experimental, which would land in the user's terminal.
  const { emitWarning } = process as { emitWarning: unknown };
  Object.assign(process, { emitWarning: () => undefined });
  try {
    const { DatabaseSync } = require('node:sqlite') as Driver;
    const probe = new DatabaseSync(':memory:');
    probe.exec('CREATE VIRTUAL TABLE probe USING fts5(text)');
    const version = versionOf(probe);
    probe.close();
    return hasWalResetBug(version) ? undefined : { name: 'node:sqlite', DatabaseSync };
  } catch {
    return undefined;
  } finally {
    Object.assign(process, { emitWarning });
  }
}

function packaged(): Driver {
  const { DatabaseSync } = require('@photostructure/sqlite') as Driver;
  return { name: '@photostructure/sqlite', DatabaseSync };
}

let loaded: Driver | undefined;

/** The runtime's own SQLite where it has one with FTS5 that is safe for many writers, else the packaged one. */
export const driver = (): Driver => (loaded ??= builtIn() ?? packaged());

/** Damage that SQLite cannot see, reported the way SQLite reports its own. */
export const damage = (cause: unknown): Error =>
  Object.assign(new Error('The trail is damaged.', { cause }), { errcode: SQLITE.CORRUPT });
