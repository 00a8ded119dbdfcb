import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from '../../scripts/lib/project';

export const CLI = join(ROOT, 'dist/cli.js');
/** The user's environment, for npm alone: it needs their registry settings and cache. */
export const REAL_ENV = JSON.parse(process.env.BACKTRAIL_TEST_REAL_ENV ?? 'null') ?? {
  ...process.env,
};

/** The processes of one run share it, and the first removes it. */
let base = process.env.BACKTRAIL_TEST_TEMP;

function removeBase() {
  try {
    rmSync(base, { recursive: true, force: true, maxRetries: 3 });
  } catch (error) {
    // Windows cannot remove a store that this process still has open.
    if (process.platform !== 'win32') throw error;
  }
}

/** A new empty folder, removed when the run ends. */
export function tempDir(name = 't') {
  if (!base) {
    base = realpathSync(mkdtempSync(join(tmpdir(), 'bt-')));
    process.on('exit', removeBase);
  }
  return mkdtempSync(join(base, `${name}-`));
}

/** Windows has its own names for the home folder and the folders in it. */
const homeVariables = (HOME) =>
  process.platform === 'win32'
    ? {
        HOME,
        USERPROFILE: HOME,
        APPDATA: join(HOME, 'AppData/Roaming'),
        LOCALAPPDATA: join(HOME, 'AppData/Local'),
      }
    : { HOME };

/** Keeps this process, and all that it starts, away from the user's files and display. */
export function isolateHome() {
  for (const name of Object.keys(process.env)) {
    if (
      /^(XDG_|VSCODE_|BACKTRAIL_CONSOLE|ZDOTDIR|HIST|TERM_PROGRAM|(WAYLAND_)?DISPLAY$)/.test(name)
    ) {
      delete process.env[name];
    }
  }
  Object.assign(process.env, homeVariables(tempDir('home')));
  process.env.BACKTRAIL_TEST_TEMP = base;
  process.env.BACKTRAIL_TEST_REAL_ENV = JSON.stringify(REAL_ENV);
  process.env.BACKTRAIL_HOME = join(process.env.HOME, 'data');
  Object.assign(process.env, { POWERSHELL_TELEMETRY_OPTOUT: '1', POWERSHELL_UPDATECHECK: 'Off' });
  process.env.LANG = process.env.LC_ALL = 'C.UTF-8';
}

/** Windows has no modes: there a file has the rights of its folder, which is in the user's profile. */
export const isPrivate = (path) =>
  (statSync(path).mode & 0o077) === 0 || process.platform === 'win32';

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries<string | Uint8Array>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** One user's world: a home folder holding `files`, a data folder, and the built command. */
export function sandbox(files = {}, { dataName = 'data' } = {}) {
  const home = writeFiles(tempDir('home'), files);
  const data = join(home, dataName);
  const TMPDIR = tempDir('tmp');
  const env = {
    ...process.env,
    ...homeVariables(home),
    BACKTRAIL_HOME: data,
    TMPDIR,
    TEMP: TMPDIR,
  };
  return {
    home,
    data,
    env,
    write: (more) => writeFiles(home, more),
    /** Writes settings.json, as the extension does. Keys are full setting names. */
    settings: (values) => writeFiles(data, { 'settings.json': JSON.stringify(values) }),
    /** Runs `backtrail ARGS…`; resolves to `{ status, stdout, stderr, bytes }`. */
    cli: (args, options = {}) =>
      run(process.execPath, [CLI, ...args], { cwd: home, env, ...options }),
  };
}

export function run(program, args, { input = '' as string | Uint8Array, ...options } = {}) {
  return new Promise<{ status; stdout: string; stderr: string; bytes: Buffer }>(
    (resolve, reject) => {
      const child = spawn(program, args, options);
      const [out, err] = [[], []];
      child.stdout.on('data', (chunk) => out.push(chunk));
      child.stderr.on('data', (chunk) => err.push(chunk));
      child.stdin.on('error', () => {}).end(input);
      child.on('error', reject).on('close', (status) => {
        const bytes = Buffer.concat(out);
        resolve({ status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() });
      });
    },
  );
}

export const jsonLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
