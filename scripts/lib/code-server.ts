// A real VS Code from the npm registry alone: code-server holds the workbench and extension host.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { installFromCondaForge } from './conda-forge';
import { CACHE } from './project';

/** Takes the oldest code-server that `engines.vscode` admits, on the Node that it was made for. */
const IS_OLDEST = !!process.env.BACKTRAIL_OLDEST_VSCODE;
const VERSION = IS_OLDEST ? '4.100.0' : '4.139.1';
const FOLDER = join(CACHE, `code-server-${VERSION}`);
const OLD_NODE = join(CACHE, 'node-20');
const NODE = IS_OLDEST ? join(OLD_NODE, 'bin/node') : process.execPath;
const UNBUILT = ['@vscode/spdlog', IS_OLDEST ? 'native-watchdog' : '@vscode/native-watchdog'];

/** Without a compiler code-server still runs, but writes no log files. */
export const writesLogs = (): boolean =>
  existsSync(join(FOLDER, 'lib/vscode/node_modules/@vscode/spdlog/build/Release/spdlog.node'));

/** The folder with that Node's `include/`: its prefix, or a package inside npm's `node`. */
function nodeHeaders(): string {
  const prefix = join(NODE, '../..');
  const inner = join(prefix, `node_modules/node-${process.platform}-${process.arch}`);
  return existsSync(inner) ? inner : prefix;
}

/** Makes `scratch/code-server`. */
function unpackAndBuild(scratch: string, outer: NodeJS.ProcessEnv): void {
  // The outer `npm run` names this project as the place to install into.
  const own = Object.entries(outer).filter(
    ([name]) => !/^npm_config_(local_prefix|nodedir)$/.test(name),
  );
  const headers = join(scratch, 'node');
  symlinkSync(nodeHeaders(), headers);
  const env = {
    ...Object.fromEntries(own),
    PATH: dirname(NODE) + delimiter + outer.PATH,
    npm_config_nodedir: headers,
    // conda-forge keeps libuv's headers beside Node's, not among them.
    CPLUS_INCLUDE_PATH: join(headers, 'include'),
  };
  const run = (folder: string, program: string, ...args: string[]): unknown =>
    execFileSync(program, args, {
      cwd: join(scratch, 'code-server', folder),
      env,
      stdio: 'pipe',
      maxBuffer: Infinity,
    });
  mkdirSync(join(scratch, 'code-server'));
  run('..', 'npm', 'pack', `code-server@${VERSION}`, '--pack-destination', scratch);
  run('.', 'tar', 'xzf', `../code-server-${VERSION}.tgz`, '--strip-components=1');
  for (const folder of ['.', 'lib/vscode', 'lib/vscode/extensions'])
    run(folder, 'npm', 'install', '--omit=dev', '--ignore-scripts');
  if (IS_OLDEST) {
    // Its install scripts would download these, from outside the registry.
    run('.', 'npm', 'rebuild', 'argon2', '--build-from-source');
    run('lib/vscode', 'npm', 'explore', 'node-pty', '--', 'node-gyp', 'rebuild');
    const ripgrep = join(scratch, 'code-server/lib/vscode/node_modules/@vscode/ripgrep');
    symlinkSync(dirname(NODE), join(ripgrep, 'bin'));
  }
  try {
    run('lib/vscode', 'npm', 'rebuild', ...UNBUILT);
  } catch (error) {
    const log = join(CACHE, 'code-server-build.log');
    writeFileSync(log, (error as Error).message);
    console.log(`code-server will write no log files: its logger did not build. See ${log}.`);
  }
}

/** Sets code-server up in the cache, once. `env` must hold the user's npm settings. */
export function installCodeServer(env = process.env): void {
  const done = join(FOLDER, '.installed');
  if (existsSync(done)) return;
  console.log(`Setting up code-server ${VERSION} in ${CACHE}; this takes a minute or two, once.`);
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(CACHE, { recursive: true });
  if (!existsSync(NODE)) installFromCondaForge(OLD_NODE, 'nodejs=20', 'ripgrep');
  // The makefiles of its native parts break on a path with a space, so it is built elsewhere.
  const scratch = mkdtempSync('/tmp/backtrail-build-');
  try {
    unpackAndBuild(scratch, env);
    execFileSync('mv', [join(scratch, 'code-server'), FOLDER]);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  writeFileSync(done, '');
}

export interface ServerOptions {
  /** Where this VS Code keeps its settings and extensions. */
  profile: string;
  env: NodeJS.ProcessEnv;
  /** Without one there is no login, which is for short test runs only. */
  password?: string;
  port?: number;
  flags?: string[];
}

function command({ profile, env, password }: ServerOptions): {
  args: string[];
  env: NodeJS.ProcessEnv;
} {
  const config = join(profile, 'config.yaml');
  mkdirSync(profile, { recursive: true });
  writeFileSync(config, password ? `auth: password\npassword: "${password}"\n` : 'auth: none\n', {
    mode: 0o600,
  });
  return {
    args: [
      join(FOLDER, 'out/node/entry.js'),
      ...['--config', config],
      ...['--user-data-dir', join(profile, 'user')],
      ...['--extensions-dir', join(profile, 'extensions')],
    ],
    env: { ...env, EXTENSIONS_GALLERY: '{}' },
  };
}

export function installVsix(vsix: string, options: ServerOptions): void {
  const { args, env } = command(options);
  execFileSync(NODE, [...args, '--install-extension', vsix, '--force'], {
    env,
    stdio: 'pipe',
  });
}

/** Starts the server on loopback, as the leader of a process group of its own. */
export function startCodeServer(
  options: ServerOptions,
): Promise<{ url: string; child: ChildProcess }> {
  const { args, env } = command(options);
  args.push('--bind-addr', `127.0.0.1:${options.port ?? 0}`, ...(options.flags ?? []));
  args.push('--disable-telemetry', '--disable-update-check', '--disable-proxy');
  const child = spawn(NODE, args, {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  return new Promise((resolve, reject) => {
    let output = '';
    const read = (chunk: Buffer): void => {
      output = (output + chunk.toString()).slice(-10_000);
      const url = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)?.[1];
      if (url) resolve({ url, child });
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('exit', () => reject(new Error(`code-server ended:\n${output}`)));
  });
}

/** Ends the server with its extension hosts and terminals. */
export function stopCodeServer(child: ChildProcess): void {
  try {
    process.kill(-child.pid!, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}
