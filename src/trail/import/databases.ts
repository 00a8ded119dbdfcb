// The SQLite histories of Atuin and nushell. They are only read, and may be in use meanwhile.
import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { formatBytes } from '../../base/format';
import { makePrivateFolder, PRIVATE_FILE, runtimeFolder } from '../../base/paths';
import { type Database, driver, resultCode } from '../store/sqlite';
import { type Entry, type ImportedCommand, saneTime, wholeNumber } from './entry';
import { decodeBytes, STANDARD_INPUT, WrongFile } from './lines';
import { MAX_COMMAND_BYTES } from './shells';

/** SQLite cannot read a pipe, so what comes through one is copied to a file first. */
const MAX_PIPED_BYTES = 1024 * 1024 * 1024;

type Row = Record<string, unknown>;
type Facts = Omit<ImportedCommand, 'command'>;

const text = (value: unknown): string | undefined =>
  typeof value === 'string' && value !== '' ? value : undefined;
/** Both write -1 for what they do not know. */
const known = (value: unknown): number | undefined =>
  value === -1 ? undefined : wholeNumber(value);

/** Times in nanoseconds are past what a number holds, so SQLite divides them. */
function atuinQuery(columns: string[]): string {
  const later = ['shell', 'author_kind'].filter((name) => columns.includes(name));
  return `SELECT CAST(command AS BLOB) AS command, timestamp / 1000000 AS at, cwd, hostname,
    CASE WHEN duration >= 0 THEN duration / 1000000 END AS ms, ${['exit', ...later].join(', ')}
    FROM history ${columns.includes('deleted_at') ? 'WHERE deleted_at IS NULL' : ''}`;
}

const READERS = {
  atuin: {
    mark: 'timestamp',
    query: atuinQuery,
    facts: (row: Row): Facts => ({
      cwd: row.cwd === 'unknown' ? undefined : text(row.cwd),
      // HOST:USER
      host: text(row.hostname)?.split(':')[0],
      shell: text(row.shell),
      source: row.author_kind === 2 ? 'agent' : undefined,
    }),
  },
  nushell: {
    mark: 'command_line',
    query:
      () => `SELECT CAST(command_line AS BLOB) AS command, start_timestamp AS at, cwd, hostname,
      duration_ms AS ms, exit_status AS exit FROM history`,
    facts: (row: Row): Facts => ({ cwd: text(row.cwd), host: text(row.hostname) }),
  },
};

export type DatabaseFormat = keyof typeof READERS;

function openReadOnly(path: string): Database {
  const { DatabaseSync } = driver();
  // With no journal beside it, nobody has it open, and opening it as usual would leave one there.
  if (!existsSync(`${path}-wal`) && !existsSync(`${path}-journal`)) {
    try {
      return new DatabaseSync(`${pathToFileURL(path).href}?immutable=1`, { readOnly: true });
    } catch {
      // This driver takes no URIs.
    }
  }
  return new DatabaseSync(path, { readOnly: true });
}

function copyPipe(blocks: Iterable<Buffer>, copy: string): string {
  let size = 0;
  for (const block of blocks) {
    if ((size += block.length) > MAX_PIPED_BYTES)
      throw new WrongFile(`it is over ${formatBytes(MAX_PIPED_BYTES)}. Name the file instead`);
    writeFileSync(copy, block, { flag: 'a', mode: PRIVATE_FILE });
  }
  return copy;
}

function asWrongFile(error: unknown): unknown {
  if (resultCode(error) === undefined) return error;
  return new WrongFile(`SQLite cannot read it (${(error as Error).message})`);
}

export class HistoryDatabase {
  readonly format: DatabaseFormat;
  private readonly columns: string[];
  private readonly db: Database | undefined;
  private readonly folder: string | undefined;

  constructor(path: string, blocks: Iterable<Buffer>) {
    try {
      if (path === STANDARD_INPUT || !statSync(path).isFile()) {
        this.folder = mkdtempSync(join(makePrivateFolder(runtimeFolder()), 'import-'));
        path = copyPipe(blocks, join(this.folder, 'history.db'));
      }
      this.db = openReadOnly(path);
      this.db.exec('PRAGMA busy_timeout = 5000');
      const columns = this.db.prepare("SELECT name FROM pragma_table_info('history')").all();
      this.columns = (columns as Row[]).map(({ name }) => String(name));
      const formats = Object.keys(READERS) as DatabaseFormat[];
      const format = formats.find((name) => this.columns.includes(READERS[name].mark));
      if (!format)
        throw new WrongFile("it is a database, but neither Atuin's history nor nushell's");
      this.format = format;
    } catch (error) {
      this.close();
      throw asWrongFile(error);
    }
  }

  *entries(): Generator<Entry> {
    const { query, facts } = READERS[this.format];
    let number = 0;
    try {
      for (const row of this.db!.prepare(query(this.columns)).iterate() as Iterable<Row>) {
        const place = `row ${++number}`;
        const bytes = Buffer.from((row.command as Uint8Array | null) ?? []);
        if (bytes.length > MAX_COMMAND_BYTES || bytes.includes(0)) {
          yield { place, problem: `a command is over ${MAX_COMMAND_BYTES} bytes, or holds a NUL` };
          continue;
        }
        const command = decodeBytes(bytes.toString('latin1'));
        if (command.trim() === '') continue;
        const times = { startedAt: saneTime(row.at), durationMs: known(row.ms) };
        yield { command, ...times, exitCode: known(row.exit), ...facts(row) };
      }
    } catch (error) {
      throw asWrongFile(error);
    }
  }

  close(): void {
    this.db?.close();
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }
}
