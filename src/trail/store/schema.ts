import { CLIPS_SCHEMA } from './clips-schema';

/** The store's `user_version`. docs/store.md describes the format. */
export const FORMAT = 2;

/** Reading ids backwards means decoding whole pages, so they are a quarter of the usual size. */
const LEAF_BYTES = 1000;

const indexTable = (kind: string): string => `
  CREATE VIRTUAL TABLE ${kind}_index USING fts5(
    grams, content = '', detail = none, columnsize = 0, tokenize = ascii
  );
  INSERT INTO ${kind}_index (${kind}_index, rank)
    VALUES ('secure-delete', 1), ('usermerge', 2), ('pgsz', ${LEAF_BYTES});`;

/** What format 1 had too. A console of that time that is still running goes on writing to these. */
export const BASE_TABLES = `
  CREATE TABLE counters (name TEXT PRIMARY KEY, value INTEGER NOT NULL) WITHOUT ROWID;

  CREATE TABLE commands (
    id INTEGER PRIMARY KEY,
    command TEXT NOT NULL,
    at INTEGER NOT NULL,           -- its place in time, in epoch ms
    timed INTEGER NOT NULL,        -- 0 if nobody knows when it ran, and "at" only orders it
    cwd TEXT,
    shell TEXT,
    exit_code INTEGER,
    duration_ms INTEGER,
    pid INTEGER,                   -- the recording process, until the command ends
    interrupted INTEGER NOT NULL DEFAULT 0
  );
  CREATE INDEX commands_by_time ON commands (at);

  CREATE TABLE chunks (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    command_id INTEGER NOT NULL,
    at INTEGER NOT NULL,           -- when it was printed
    line INTEGER NOT NULL,         -- how many line ends of the output come before it
    col INTEGER NOT NULL,          -- how many characters of its first line come before it
    data BLOB NOT NULL             -- UTF-8, raw deflate
  );
  CREATE INDEX chunks_by_command ON chunks (command_id);

  ${CLIPS_SCHEMA}
  ${indexTable('command')}
  ${indexTable('clip')}

  -- A run is a stretch of ids whose times rise. An import of older entries starts a new one.
  CREATE TABLE runs (
    kind TEXT NOT NULL,
    first_id INTEGER NOT NULL,
    newest_at INTEGER NOT NULL,
    PRIMARY KEY (kind, first_id)
  ) WITHOUT ROWID;`;

export const FORMAT_2_ADDITIONS = `
  ALTER TABLE chunks ADD COLUMN changes BLOB;  -- styles and times

  CREATE TABLE origins (id INTEGER PRIMARY KEY, console TEXT, host TEXT, branch TEXT, source TEXT);
  CREATE VIEW full_commands AS SELECT * FROM commands LEFT JOIN origins USING (id);

  -- Where the middle of a capped output was left out.
  CREATE TABLE gaps (
    command_id INTEGER PRIMARY KEY,
    after_chunk INTEGER NOT NULL,  -- the last chunk of the head
    line INTEGER NOT NULL,         -- the line on which the note starts
    note TEXT NOT NULL,
    shift INTEGER NOT NULL         -- a later chunk is shown so many lines above its "line"
  );

  CREATE TABLE segments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    first_id INTEGER NOT NULL,
    last_id INTEGER NOT NULL,
    chunks INTEGER NOT NULL,
    bytes INTEGER NOT NULL,
    gone INTEGER NOT NULL DEFAULT 0
  );
  CREATE TABLE postings (id INTEGER PRIMARY KEY, data BLOB NOT NULL);

  -- Stretches of ids near which deleting has moved rows since the last wipe.
  CREATE TABLE unwiped (
    name TEXT NOT NULL,
    first_id INTEGER NOT NULL,
    last_id INTEGER NOT NULL,
    PRIMARY KEY (name, first_id, last_id)
  ) WITHOUT ROWID;

  PRAGMA user_version = 2;`;
