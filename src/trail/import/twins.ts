// Which commands of a file the trail has already. Each stored command answers for one of the file's,
// so a command that was run twice is kept twice.
import { type Command, commandsAfter } from '../commands/list';
import type { Database, Statement } from '../store/sqlite';
import type { Store } from '../store/store';

type Identity = Pick<Command, 'command' | 'cwd' | 'shell' | 'at'> & { timed: number | boolean };

export interface Span {
  first: number;
  last: number;
  untimed: boolean;
}

/** `export`: the same rows as here. `database`: folders and milliseconds. `text`: at most seconds. */
export type Precision = 'export' | 'database' | 'text';

/** Two programs that saw one command start read the clock at slightly different moments. */
const SKEW_MS = 2500;
/** bash notes when the first line of a command was entered, and a console when the last was. */
const TYPING_MS = 10 * 60_000;

/** Shells save a command with their own blanks, and bash with ";" for its line ends. */
const looseText = (command: string): string => command.replace(/(?:\\\n|[\s;])+/g, ' ').trim();

const familyOf = (shell: string | null): string =>
  (shell ?? '').replace(/^pwsh$/, 'powershell').replace(/^nu$/, 'nushell');

export class Twins {
  private any = false;
  private readonly findSame: Statement;
  private readonly findSimilar: Statement;
  private readonly drop: Statement;

  constructor(
    db: Database,
    store: Store,
    { first, last, untimed }: Span,
    private readonly precision: Precision,
  ) {
    db.exec('CREATE TABLE known (id INTEGER PRIMARY KEY, key, loose, shell, at, slack)');
    const note = db.prepare('INSERT INTO known VALUES (?, ?, ?, ?, ?, ?)');
    const [from, to] = [first - SKEW_MS, last + TYPING_MS];
    for (const command of commandsAfter(store, { at: untimed ? -1 : from, id: 0 })) {
      const inSpan = command.at >= from && command.at < to;
      if (!inSpan && !untimed) break;
      const loose = this.isOtherWitness(command) ? looseText(command.command) : null;
      if (!inSpan && command.timed && loose === null) continue;
      const slack = command.command.includes('\n') ? TYPING_MS : SKEW_MS;
      note.run(command.id, this.key(command), loose, familyOf(command.shell), command.at, slack);
      this.any = true;
    }
    db.exec(`CREATE INDEX by_key ON known (key);
      CREATE INDEX by_text ON known (loose, at) WHERE loose IS NOT NULL`);
    this.findSame = db.prepare('SELECT id FROM known WHERE key = ? LIMIT 1');
    this.findSimilar = db.prepare(`
      SELECT id FROM known WHERE loose = :loose AND at BETWEEN :low AND :high AND at - slack <= :at
        AND (:shell = '' OR shell IN ('', :shell)) ORDER BY at LIMIT 1`);
    this.drop = db.prepare('DELETE FROM known WHERE id = ?');
  }

  /** The id of the stored command that `row` repeats, if there is one. */
  take(row: Identity): number | undefined {
    if (!this.any) return undefined;
    const twin = (this.findSame.get(this.key(row)) ?? this.similar(row)) as
      { id: number } | undefined;
    if (twin) this.drop.run(twin.id);
    return twin?.id;
  }

  private similar({ command, shell, at, timed }: Identity): unknown {
    const never = Number.MAX_SAFE_INTEGER;
    const times = timed
      ? { low: at - SKEW_MS, high: at + TYPING_MS, at }
      : { low: 0, high: never, at: never };
    return this.findSimilar.get({ loose: looseText(command), shell: familyOf(shell), ...times });
  }

  /** Whether it came by another way than this file's kind, and so may differ in its details. */
  private isOtherWitness({ source, cwd, host, timed }: Command): boolean {
    if (this.precision === 'export' || !timed) return false;
    // Format 1 kept no source, but only recorded commands had a folder.
    const recorded = source ? source !== 'import' : cwd !== null;
    const fromDatabase = Boolean(cwd ?? host);
    return recorded || fromDatabase === (this.precision === 'text');
  }

  private key({ command, cwd, shell, at, timed }: Identity): string {
    const exact = this.precision !== 'text';
    const time = exact ? at : Math.floor(at / 1000);
    return [timed ? time : '', shell, exact ? cwd : '', command].join('\n');
  }
}
