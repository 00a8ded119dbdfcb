import { CLIPS_SCHEMA } from '../clips/schema';
import { INDEX_SCHEMA } from '../search-index/tables';

/** The store's `user_version`. docs/store.md describes the format. */
export const FORMAT = 1;

export const SCHEMA = `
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
    at INTEGER NOT NULL,           -- when the command ended
    line INTEGER NOT NULL,         -- how many line ends of the output come before it
    col INTEGER NOT NULL,          -- how many characters of its first line come before it
    data BLOB NOT NULL             -- UTF-8, raw deflate
  );
  CREATE INDEX chunks_by_command ON chunks (command_id);

  ${CLIPS_SCHEMA}
  ${INDEX_SCHEMA}
  PRAGMA user_version = ${FORMAT};
`;
