// Opening the store's file, and what to do when it is damaged, newer or out of reach.
import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode } from '../../base/errors';
import { makePrivateFolder, PRIVATE_FILE, PRIVATE_FOLDER } from '../../base/paths';
import { renameFileSync } from '../../base/rename';
import { upgrade } from './migrate';
import { FORMAT } from './schema';
import { type Database, driver, resultCode, SQLITE } from './sqlite';

/** Far longer than any transaction of Backtrail's; a lock held longer is a stuck process's. */
export const LOCK_TIMEOUT_MS = 10_000;
/** The write-ahead log starts over after so many pages: 8 MB. */
const LOG_PAGES = 500;
/** It is cut back to this after a large write. Growing it again in each round would cost more than the writes. */
const MAX_IDLE_LOG_BYTES = 9 * 1024 * 1024;
/** How long another process gets to finish setting a damaged store aside. */
const SET_ASIDE_TIMEOUT_MS = 2000;
const RETRY_MS = 2;
/** A packed chunk of output takes about 3 KB, which would leave a third of a 4 KB page empty. */
const PAGE_BYTES = 16_384;

export const SET_ASIDE_PREFIX = 'damaged-';

export const storePath = (home: string): string => join(home, 'trail.db');

/** Tells one file at `path` from the next, so that a process sees when its store was moved. */
export const fileIdentity = (path: string): bigint | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;

export function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

export const isDamage = (error: unknown): boolean =>
  resultCode(error) === SQLITE.CORRUPT || resultCode(error) === SQLITE.NOTADB;

/** SQLite gives its other files the mode of this one, so it is made here. */
export function createFile(path: string): void {
  makePrivateFolder(dirname(path));
  try {
    writeFileSync(path, '', { flag: 'wx', mode: PRIVATE_FILE });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
}

function readFormat(db: Database, path: string): number {
  const { user_version: format } = db.prepare('PRAGMA user_version').get() as Record<
    string,
    number
  >;
  if (format <= FORMAT) return format;
  throw new Error(
    `${path} has format ${format}, from a newer Backtrail; this one reads format ${FORMAT}. ` +
      'It was left untouched. Update Backtrail to use it.',
  );
}

/**
 * Runs `sql` as soon as the lock is free. SQLite's own wait sleeps up to 100 ms at a time, and so
 * misses the gaps that a long job leaves; and it does not wait at all to change the journal mode.
 */
export function whenUnlocked(db: Database, sql: string, timeoutMs: number): void {
  db.exec('PRAGMA busy_timeout = 0');
  try {
    for (const deadline = performance.now() + timeoutMs; ; sleep(RETRY_MS)) {
      try {
        return db.exec(sql);
      } catch (error) {
        if (resultCode(error) !== SQLITE.BUSY || performance.now() > deadline) throw error;
      }
    }
  } finally {
    db.exec(`PRAGMA busy_timeout = ${timeoutMs}`);
  }
}

/** Makes an empty file a store, or brings an older store to this format, in one transaction. */
function initialize(db: Database, path: string, timeoutMs: number): void {
  if (readFormat(db, path) === 0) {
    db.exec(`PRAGMA page_size = ${PAGE_BYTES}; PRAGMA auto_vacuum = INCREMENTAL`);
    whenUnlocked(db, 'PRAGMA journal_mode = WAL', timeoutMs);
  }
  whenUnlocked(db, 'BEGIN IMMEDIATE', timeoutMs);
  upgrade(db, readFormat(db, path));
  db.exec('COMMIT');
}

export function connect(path: string, timeoutMs: number): Database {
  const db = new (driver().DatabaseSync)(path);
  try {
    db.exec(`PRAGMA busy_timeout = ${timeoutMs}; PRAGMA secure_delete = ON`);
    if (readFormat(db, path) < FORMAT) initialize(db, path, timeoutMs);
    db.exec(`
      PRAGMA synchronous = NORMAL;
      PRAGMA wal_autocheckpoint = ${LOG_PAGES};
      PRAGMA journal_size_limit = ${MAX_IDLE_LOG_BYTES};
      SELECT value FROM counters;`);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

/** Moves a damaged store into a folder of its own, and returns that. */
export function setAside(path: string, identity: bigint | undefined): string {
  const day = new Date().toISOString().slice(0, 10);
  const folder = join(dirname(path), `${SET_ASIDE_PREFIX}${day}-${identity}`);
  const stillThere = (): boolean => fileIdentity(path) === identity;
  // Of several processes that find the damage at once, the one that makes the folder moves it.
  if (stillThere() && !mkdirSync(folder, { recursive: true, mode: PRIVATE_FOLDER })) {
    const deadline = Date.now() + SET_ASIDE_TIMEOUT_MS;
    while (stillThere() && Date.now() < deadline) sleep(RETRY_MS);
  }
  for (const file of [`${path}-wal`, `${path}-shm`, path]) {
    if (stillThere() && existsSync(file)) renameFileSync(file, join(folder, basename(file)));
  }
  return folder;
}

const TROUBLES: Record<number, string> = {
  [SQLITE.BUSY]:
    'is locked by another process. End the Backtrail or SQLite process that is stuck on it.',
  [SQLITE.READONLY]: 'is read-only. Make it and its folder writable, or set BACKTRAIL_HOME.',
  [SQLITE.CANTOPEN]: 'cannot be opened. Make it and its folder writable, or set BACKTRAIL_HOME.',
  [SQLITE.FULL]: 'cannot grow, because the disk is full. Free some space.',
  [SQLITE.IOERR]: 'cannot be read or written. The disk may be full or failing.',
};

/** SQLite's failure with its cause and the way out; any other error as it is. */
export function explain(error: unknown, path: string): unknown {
  const trouble = TROUBLES[resultCode(error) ?? 0];
  return trouble ? new Error(`The trail at ${path} ${trouble}`, { cause: error }) : error;
}
