// A data folder, and a build whose command and threads work on it. All that is timed is built code.
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { storePath } from '../../src/trail/store/file';
import { run, tempDir } from '../../test/support/sandbox';
import { startThread } from '../../test/support/thread';

/** A process that is at work on the store says so more often than this. */
const TIDYING_NOTE_MS = 5000;

/** The processor time of a command line and all that it waits for, as the shell's `times` gives it. */
export async function programSeconds(script: string, args: string[], env = process.env) {
  const shellArgs = ['-c', `${script} >/dev/null && times`, 'sh', ...args];
  const { stdout, stderr, status } = await run('sh', shellArgs, { env });
  if (status !== 0) throw new Error(stderr);
  const times = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)];
  return times.reduce((sum, [, min, s]) => sum + Number(min) * 60 + Number(s), 0);
}

export class BuiltTrail {
  constructor(
    readonly build: string,
    readonly home = tempDir('trail'),
  ) {
    this.writeSettings({});
  }

  get megabytes(): number {
    return statSync(storePath(this.home)).size / 1e6;
  }

  writeSettings(values: object): void {
    const settings = { 'backtrail.trail.maxSizeMB': 0, ...values };
    writeFileSync(join(this.home, 'settings.json'), JSON.stringify(settings));
  }

  /** Runs `backtrail ARGS…`, and returns its processor time. */
  seconds(...args: string[]): Promise<number> {
    const command = [process.execPath, join(this.build, 'dist/cli.js'), ...args];
    return programSeconds('"$@"', command, { ...process.env, BACKTRAIL_HOME: this.home });
  }

  thread<Api>(name: string) {
    return startThread<Api>(join(this.build, `dist/${name}.js`), this.home);
  }

  /** Keeps the background process away during `work`, since its time could not be counted. */
  async withoutUpkeep<T>(work: () => Promise<T>): Promise<T> {
    await this.seconds('log', '--limit', '0');
    const db = new DatabaseSync(storePath(this.home), { timeout: 10_000 });
    const note = db.prepare("INSERT OR REPLACE INTO counters VALUES ('tidying_at', ?)");
    note.run(Date.now());
    const timer = setInterval(() => note.run(Date.now()), TIDYING_NOTE_MS);
    try {
      return await work();
    } finally {
      clearInterval(timer);
      db.close();
    }
  }

  /** The processor time to import an export, and to index it. */
  async importSeconds(file: string): Promise<number> {
    const importing = await this.withoutUpkeep(() => this.seconds('import', 'backtrail', file));
    return importing + (await this.seconds('tidy'));
  }
}
