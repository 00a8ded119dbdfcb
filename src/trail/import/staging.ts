// Commands on their way in wait in a scratch database, which SQLite keeps in an unnamed temporary
// file. There they are sorted by time and compared with the store, in bounded memory.
import { OutputBatch, readOutput } from '../commands/output';
import { type CommandRow, insertCommands } from '../commands/record';
import type { RichText } from '../output/rich-text';
import { removeOutputs } from '../output/rows';
import { type Database, driver, type Statement } from '../store/sqlite';
import type { Store } from '../store/store';
import { type Precision, type Span, Twins } from './twins';

export type NewRow = Omit<CommandRow, 'id' | 'pid'>;
type Staged = NewRow & { seq: number; pid: null };

/** Commands written in one transaction: a few hundredths of a second's work. */
const COMMANDS_PER_WRITE = 2000;
const BYTES_PER_WRITE = 512 * 1024;

export class Staging {
  count = 0;
  private readonly db: Database = new (driver().DatabaseSync)('');
  private readonly insertRow: Statement;
  private readonly insertOutput: Statement;
  private readonly span: Span = { first: Infinity, last: 0, untimed: false };

  constructor(private readonly precision: Precision) {
    this.db.exec(`
      PRAGMA journal_mode = OFF;
      CREATE TABLE staged (
        seq INTEGER PRIMARY KEY, command, at, timed, cwd, shell, exit_code, duration_ms, interrupted,
        console, host, branch, source
      );
      CREATE TABLE outputs (seq INTEGER PRIMARY KEY, ended_at, text, changes);
      CREATE TABLE owners (seq INTEGER PRIMARY KEY, id);
      BEGIN;`);
    this.insertRow = this.db.prepare(
      'INSERT INTO staged VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
    );
    this.insertOutput = this.db.prepare('INSERT INTO outputs VALUES (?, ?, ?, ?)');
  }

  /** Takes text that has been masked. */
  add(row: NewRow, output?: RichText): void {
    const { command, at, timed, cwd, shell, exit_code, duration_ms, interrupted } = row;
    const seq = ++this.count;
    const origin = [row.console, row.host, row.branch, row.source].map((text) => text ?? null);
    const facts = [command, at, timed, cwd, shell, exit_code, duration_ms, interrupted];
    this.insertRow.run(seq, ...facts, ...origin);
    if (output?.text) {
      const endedAt = at + (duration_ms ?? 0);
      this.insertOutput.run(seq, endedAt, Buffer.from(output.text), JSON.stringify(output.changes));
    }
    this.span.first = Math.min(this.span.first, at);
    this.span.last = Math.max(this.span.last, at);
    this.span.untimed ||= !timed;
  }

  /** Moves what is new into the store. Yields how many commands each step added and passed over. */
  *moveTo(store: Store): Generator<{ added: number; known: number }> {
    if (this.count === 0) return;
    const twins = new Twins(this.db, store, this.span, this.precision);
    const lastKnownId = store.read(() => store.counter('id'));
    const own = this.db.prepare('INSERT INTO owners SELECT seq, ? FROM outputs WHERE seq = ?');
    for (const batch of this.batches()) {
      const known = batch.map((row) => twins.take(row));
      const fresh = batch.filter((_, i) => known[i] === undefined);
      const ids = store.writeInTurn(() => insertCommands(store, fresh)).reverse();
      if (this.precision === 'export')
        batch.forEach(({ seq }, i) => own.run(known[i] ?? ids.pop()!, seq));
      yield { added: fresh.length, known: batch.length - fresh.length };
    }
    const order = this.db.prepare(
      'SELECT seq, id, ended_at FROM outputs JOIN owners USING (seq) ORDER BY ended_at, seq',
    );
    const read = this.db.prepare('SELECT text, changes FROM outputs WHERE seq = ?');
    const outputs = new OutputBatch(store);
    for (const { seq, id, ended_at } of order.iterate() as Iterable<Record<string, number>>) {
      const row = read.get(seq) as { text: Uint8Array; changes: string };
      const text = Buffer.from(row.text).toString();
      // A known command may lack its output, or the end of it, after an import that was cut off.
      const stored = id > lastKnownId ? '' : readOutput(store, id);
      if (stored.length >= text.length || !text.startsWith(stored)) continue;
      if (stored) removeOutputs(store, [id]);
      outputs.add(id, ended_at, { text, changes: JSON.parse(row.changes) as number[] });
      yield { added: 0, known: 0 };
    }
    outputs.flush();
  }

  close(): void {
    this.db.close();
  }

  private *batches(): Generator<Staged[]> {
    const rows = this.db.prepare('SELECT *, NULL AS pid FROM staged ORDER BY at, seq');
    let [batch, size] = [[] as Staged[], 0];
    for (const row of rows.iterate() as Iterable<Staged>) {
      size += row.command.length;
      if (batch.push(row) < COMMANDS_PER_WRITE && size < BYTES_PER_WRITE) continue;
      yield batch;
      [batch, size] = [[], 0];
    }
    if (batch.length > 0) yield batch;
  }
}
