import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { insertClip } from '../../src/trail/clips/clips';
import { commandLog } from '../../src/trail/commands/list';
import { beginCommand, finishCommand } from '../../src/trail/commands/record';
import { indexSomeOutput } from '../../src/trail/search-index/build-segments';
import { search } from '../../src/trail/search/search';
import { applyMask, secretSpans } from '../../src/trail/privacy/secrets';
import { openStore } from '../../src/trail/store/store';
import { sandbox } from '../support/sandbox';

const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
export const SEED = { seed: 20_240_229 };

/** Put together here, so that no scanner takes it for a real one. */
export const TOKEN = ['ghp', 'a1B2c3D4e5'.repeat(4).slice(0, 36)].join('_');

/** SQLite's verdict on a trail's file. It needs a new connection, as src/trail/doctor.ts explains. */
export function integrity({ data }) {
  const store = openStore({ home: data });
  try {
    return store.get('PRAGMA integrity_check').integrity_check;
  } finally {
    store.close();
  }
}

/** Stores a finished command as a console does, and returns its id. */
export function record(
  store,
  command,
  output,
  { at, cwd = '/project', exitCode = 0, durationMs = 5 },
) {
  const id = beginCommand(store, { command, cwd, startedAt: at, shell: 'bash', pid: process.pid });
  if (id !== undefined) finishCommand(store, id, { exitCode, durationMs, output });
  return id;
}

const opened = [];
afterEach(() => opened.splice(0).forEach((store) => store.close()));

/** A user with a trail, and ways to fill and read it. Entries come a minute apart by default. */
export function trail(settings = {}, user = sandbox()) {
  if (Object.keys(settings).length > 0) {
    const named = Object.entries(settings).map(([name, value]) => [
      `backtrail.trail.${name}`,
      value,
    ]);
    user.settings(Object.fromEntries(named));
  }
  const notices = [];
  const store = openStore({ home: user.data, onNotice: (text) => notices.push(text) });
  opened.push(store);
  let clock = Date.now() - 10 * HOUR;
  const tick = () => (clock += 60_000);
  return {
    ...user,
    store,
    notices,
    run: (command, output = '', more = {}) =>
      record(store, command, output, { at: tick(), ...more }),
    clip: (text, more = {}) =>
      insertClip(store, { unit: 0, type: 'FTXT', text, createdAt: tick(), ...more }),
    index() {
      while (indexSomeOutput(store));
    },
    log: () => [...commandLog(store)],
    commands: () => [...commandLog(store)].map(({ command }) => command),
    find: (text, filters = {}, limit = 1000) => search(store, { text, ...filters }, limit),
    /** Every byte of the data folder, read by another process: closing a file drops locks on it. */
    disk: () =>
      execFileSync(process.execPath, ['-e', PRINT_FILES, ...readdirSync(user.data)], {
        cwd: user.data,
        maxBuffer: Infinity,
      }),
  };
}

const PRINT_FILES =
  'process.argv.slice(1).forEach((file) => process.stdout.write(fs.readFileSync(file)))';

/** About `bytes` of lines that differ from each other, and from those of another seed. */
export function noise(bytes, seed = 1) {
  let text = '';
  for (let x = seed; text.length < bytes;) {
    for (let i = 0; i < 6; i++)
      text += (x = (Math.imul(x, 1103515245) + 12345) >>> 0).toString(36) + ' ';
    text += '\n';
  }
  return text;
}

export const maskSecrets = (text, userPatterns = []) =>
  applyMask(text, secretSpans(text, userPatterns));
