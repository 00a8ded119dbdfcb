import type { DatabaseSyncInstance, StatementSyncInstance } from '@photostructure/sqlite';

export type Database = DatabaseSyncInstance;
export type Statement = StatementSyncInstance;

interface Driver {
  name: string;
  DatabaseSync: new (path: string) => Database;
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

/* eslint-disable @typescript-eslint/no-require-imports -- loaded on demand, and synchronously */
function builtIn(): Driver | undefined {
  // Node 22 announces the module as experimental, which would land in the user's terminal.
  const { emitWarning } = process as { emitWarning: unknown };
  Object.assign(process, { emitWarning: () => undefined });
  try {
    const { DatabaseSync } = require('node:sqlite') as Driver;
    const probe = new DatabaseSync(':memory:');
    probe.exec('CREATE VIRTUAL TABLE probe USING fts5(text)');
    probe.close();
    return { name: 'node:sqlite', DatabaseSync };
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

/** The runtime's own SQLite where it has one with FTS5, else the packaged one. */
export const driver = (): Driver => (loaded ??= builtIn() ?? packaged());

/** Damage that SQLite cannot see, reported the way SQLite reports its own. */
export const damage = (cause: unknown): Error =>
  Object.assign(new Error('The trail is damaged.', { cause }), { errcode: SQLITE.CORRUPT });
