import { dataFolder } from '../../base/paths';
import { CAN_RENAME_OPEN_FILES } from '../../base/rename';
import {
  connect,
  createFile,
  explain,
  fileIdentity,
  isDamage,
  LOCK_TIMEOUT_MS,
  setAside,
  sleep,
  storePath,
  whenUnlocked,
} from './file';
import type { Database, Statement } from './sqlite';

export interface StoreOptions {
  home?: string;
  /** Told what the user should know although work goes on, such as a store set aside. */
  onNotice?: (message: string) => void;
  lockTimeoutMs?: number;
}

export type Value = string | number | Uint8Array | null;

interface Connection {
  db: Database;
  identity: bigint | undefined;
  statements: Map<string, Statement>;
}

/** The gap after a step of a long job, as a share of the step's time. */
const GAP_SHARE = 0.1;

/**
 * The trail's SQLite file. Do all work inside `read` or `write`: they put failures into words, and
 * when the file turns out to be damaged they set it aside and run the work again on a new one.
 */
export class Store {
  readonly home: string;
  readonly path: string;
  private readonly lockTimeoutMs: number;
  private connection?: Connection;
  private identity?: bigint;
  private guarded = false;
  private writing = false;
  private readonly waitingForCommit = new Set<(store: Store) => void>();

  constructor(private readonly options: StoreOptions) {
    this.home = options.home ?? dataFolder();
    this.path = storePath(this.home);
    this.lockTimeoutMs = options.lockTimeoutMs ?? LOCK_TIMEOUT_MS;
    this.read(() => this.db);
  }

  get db(): Database {
    return this.connect().db;
  }

  /** A statement, compiled once. Run it to its end: an open one holds up forgetting everywhere. */
  prepare(sql: string): Statement {
    const { db, statements } = this.connect();
    let statement = statements.get(sql);
    if (!statement) statements.set(sql, (statement = db.prepare(sql)));
    return statement;
  }

  get<Row>(sql: string, ...values: Value[]): Row | undefined {
    return this.prepare(sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.prepare(sql).all(...values) as Row[];
  }

  /** Runs a statement, and returns how many rows it changed. */
  run(sql: string, ...values: Value[]): number {
    return Number(this.prepare(sql).run(...values).changes);
  }

  read<T>(work: () => T): T {
    if (this.guarded) return work();
    this.guarded = true;
    try {
      if (this.connection && this.connection.identity !== fileIdentity(this.path)) this.close();
      try {
        return work();
      } catch (error) {
        if (!isDamage(error)) throw error;
        this.replaceDamaged();
        return work();
      }
    } catch (error) {
      throw explain(error, this.path);
    } finally {
      this.guarded = false;
    }
  }

  /** One transaction. A call inside another joins it. */
  write<T>(work: () => T): T {
    if (this.writing) return work();
    const result = this.read(() => this.transact(work));
    for (const job of this.waitingForCommit) {
      this.waitingForCommit.delete(job);
      job(this);
    }
    return result;
  }

  /** Runs `job` now, or inside `write` once that has committed. */
  afterCommit(job: (store: Store) => void): void {
    if (this.writing) this.waitingForCommit.add(job);
    else job(this);
  }

  /** `read` for several statements that must see the store as it was at one moment. */
  snapshot<T>(work: () => T): T {
    return this.read(() => {
      if (this.db.isTransaction) return work();
      this.run('BEGIN');
      try {
        return work();
      } finally {
        if (this.db.isTransaction) this.run('ROLLBACK');
      }
    });
  }

  /** `write` for one step of a long job: SQLite has no queue, so it leaves others a gap after. */
  writeInTurn<T>(work: () => T): T {
    const start = performance.now();
    const result = this.write(work);
    if (!this.writing) sleep((performance.now() - start) * GAP_SHARE);
    return result;
  }

  /**
   * `write` for work that frees most of the file. Zeroing all those pages would hold the lock for
   * longer than others wait, so they are cut off the file instead, in the same transaction.
   */
  writeAndShrink<T>(work: () => T): T {
    return this.write(() => {
      this.db.exec('PRAGMA secure_delete = FAST');
      try {
        const result = work();
        this.db.exec('PRAGMA incremental_vacuum');
        return result;
      } finally {
        this.db.exec('PRAGMA secure_delete = ON');
      }
    });
  }

  /** The first of `count` ids that no command or clip has ever had. Call it inside `write`. */
  nextId(count = 1): number {
    const id = this.counter('id') + 1;
    this.setCounter('id', id + count - 1);
    return id;
  }

  /** A named number that all processes share; 0 until it is set. */
  counter(name: string): number {
    return (
      this.get<{ value: number }>('SELECT value FROM counters WHERE name = ?', name)?.value ?? 0
    );
  }

  setCounter(name: string, value: number): void {
    this.run('INSERT OR REPLACE INTO counters VALUES (?, ?)', name, value);
  }

  /** Sets the file aside; the next use starts a new one. */
  replaceDamaged(): void {
    const { identity } = this;
    // Closing writes the log into the damaged file, so where it can it comes last.
    if (!CAN_RENAME_OPEN_FILES) this.close();
    const folder = setAside(this.path, identity);
    this.close();
    this.notify(`The trail was damaged. It was moved to ${folder}, and a new one was started.`);
  }

  notify(message: string): void {
    this.options.onNotice?.(message);
  }

  close(): void {
    this.connection?.db.close();
    this.connection = undefined;
  }

  private connect(): Connection {
    if (this.connection) return this.connection;
    createFile(this.path);
    this.identity = fileIdentity(this.path);
    const db = connect(this.path, this.lockTimeoutMs);
    return (this.connection = { db, identity: this.identity, statements: new Map() });
  }

  private transact<T>(work: () => T): T {
    whenUnlocked(this.db, 'BEGIN IMMEDIATE', this.lockTimeoutMs);
    this.writing = true;
    try {
      const result = work();
      this.db.exec('COMMIT');
      return result;
    } catch (error) {
      // After a full disk, SQLite has rolled back already.
      if (this.db.isTransaction) this.db.exec('ROLLBACK');
      throw error;
    } finally {
      this.writing = false;
    }
  }
}

export const openStore = (options: StoreOptions = {}): Store => new Store(options);
