import { spawnSync } from 'node:child_process';
import { release } from 'node:os';
import { version } from '../../package.json';
import { describeError } from '../base/errors';
import { findProgram } from '../base/find-program';
import { formatBytes } from '../base/format';
import { dataFolder } from '../base/paths';
import { isWindows } from '../base/system';
import { isPaused } from './privacy/pause';
import { readPrivacy } from './privacy/privacy';
import { storePath } from './store/file';
import { FORMAT } from './store/schema';
import { damage, driver, versionOf } from './store/sqlite';
import { openStore, type Store } from './store/store';
import { setAsideStores } from './upkeep/forget';
import { readLimits, storeBytes } from './upkeep/limits';

export interface Finding {
  name: string;
  value: string;
  ok: boolean;
}

const SHELLS = isWindows
  ? ['pwsh', 'powershell', 'bash', 'cmd', 'nu']
  : ['bash', 'zsh', 'fish', 'pwsh', 'nu'];
const VERSION_TIMEOUT_MS = 3000;

function check(name: string, describe: () => string): Finding {
  try {
    return { name, value: describe(), ok: true };
  } catch (error) {
    return { name, value: describeError(error), ok: false };
  }
}

function shellVersion(shell: string): string {
  const program = findProgram(shell);
  if (!program) return `${shell} not found`;
  // These two come with Windows, and have no option that prints a version.
  if (shell === 'powershell' || shell === 'cmd') return shell;
  const { stdout } = spawnSync(program, ['--version'], {
    encoding: 'utf8',
    timeout: VERSION_TIMEOUT_MS,
    windowsHide: true,
  });
  return `${shell} ${/\d+\.\d+[.\d]*/.exec(stdout ?? '')?.[0] ?? 'of an unknown version'}`;
}

function describeSqlite(): string {
  const db = new (driver().DatabaseSync)(':memory:');
  const version = versionOf(db);
  db.close();
  return `${driver().name} ${version}`;
}

/**
 * Damage found here sets the store aside, as it does anywhere else. The connection must be new: one
 * that has searched checks FTS5's index as it last saw it, and takes another's merge for damage.
 */
function checkIntegrity(store: Store): string {
  const [{ integrity_check: result }] = store.all<{ integrity_check: string }>(
    'PRAGMA integrity_check(1)',
  );
  if (result !== 'ok') throw damage(result);
  return result;
}

function contents(store: Store): string {
  const count = (source: string): number =>
    store.get<{ n: number }>(`SELECT count(*) AS n FROM ${source}`)!.n;
  const outputs = count('(SELECT DISTINCT command_id FROM chunks)');
  return `commands: ${count('commands')}, with output: ${outputs}, clips: ${count('clips')}`;
}

function examineStore(home: string): Finding[] {
  const notices: string[] = [];
  let store: Store;
  const opened = check('Integrity', () => {
    store = openStore({ home, onNotice: (message) => notices.push(message) });
    return 'ok';
  });
  if (!opened.ok) return [opened];
  const findings = [
    check('Integrity', () => {
      const result = store.read(() => checkIntegrity(store));
      if (notices.length > 0) throw new Error(notices.join(' '));
      return result;
    }),
    check('Writable', () =>
      store.write(() => (store.setCounter('id', store.counter('id')), 'yes')),
    ),
    check('Size', () => `${formatBytes(store.read(() => storeBytes(store)))}, format ${FORMAT}`),
    check('Contents', () => store.read(() => contents(store))),
    ...setAsideStores(home).map((folder) => check('Set aside', () => folder)),
  ];
  store!.close();
  return findings;
}

/** What `backtrail doctor` reports. The front ends know the clipboard source. */
export function examine(clipboardSource: string, home = dataFolder()): Finding[] {
  const { node, electron } = process.versions;
  const runtime = `Node ${node}${electron ? ` in Electron ${electron}` : ''}`;
  return [
    check('Backtrail', () => version),
    check('Runtime', () => `${runtime}, ${process.platform} ${process.arch} ${release()}`),
    check('SQLite', describeSqlite),
    check(
      'Shells',
      () => `${SHELLS.map(shellVersion).join(', ')}; SHELL is ${process.env.SHELL ?? 'not set'}`,
    ),
    check('Clipboard', () => clipboardSource),
    check('Recording', () => {
      readPrivacy(home);
      const { maxBytes } = readLimits(home);
      const limit = maxBytes === Infinity ? 'no size limit' : `up to ${formatBytes(maxBytes)}`;
      return isPaused(home) ? 'paused; "backtrail resume" ends the pause' : `on, ${limit}`;
    }),
    check('Store', () => storePath(home)),
    ...examineStore(home),
  ];
}

export const formatFindings = (findings: Finding[]): string =>
  findings
    .map(({ name, value, ok }) => `${name.padEnd(10)} ${ok ? '' : 'PROBLEM: '}${value}\n`)
    .join('');
