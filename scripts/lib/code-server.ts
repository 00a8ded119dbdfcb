// A real VS Code from the npm registry alone: code-server holds the workbench and extension host.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE } from './project';

const VERSION = '4.139.1';
const FOLDER = join(CACHE, `code-server-${VERSION}`);

/** The folder with this Node's `include/`: its prefix, or a package inside npm's `node`. */
function nodeHeaders(): string {
  const prefix = join(process.execPath, '../..');
  const inner = join(prefix, `node_modules/node-${process.platform}-${process.arch}`);
  return existsSync(inner) ? inner : prefix;
}

/** Sets code-server up in the cache, once. `env` must hold the user's npm settings. */
export function installCodeServer(env = process.env): void {
  const done = join(FOLDER, '.installed');
  if (existsSync(done)) return;
  console.log(`Setting up code-server ${VERSION} in ${CACHE}; this takes a minute or two, once.`);
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  // The outer `npm run` names this project as the place to install into.
  const own = Object.entries(env).filter(
    ([name]) => !/^npm_config_(local_prefix|nodedir)$/.test(name),
  );
  const run = (folder: string, program: string, args: string[], more = {}): void => {
    const options = { cwd: join(FOLDER, folder), env: { ...Object.fromEntries(own), ...more } };
    execFileSync(program, args, { ...options, stdio: 'pipe', maxBuffer: Infinity });
  };
  const archive = `code-server-${VERSION}.tgz`;
  run('.', 'npm', ['pack', `code-server@${VERSION}`, '--pack-destination', FOLDER]);
  run('.', 'tar', ['xzf', archive, '--strip-components=1']);
  rmSync(join(FOLDER, archive));
  for (const folder of ['.', 'lib/vscode', 'lib/vscode/extensions']) {
    run(folder, 'npm', ['install', '--omit=dev', '--ignore-scripts']);
  }
  try {
    run('lib/vscode', 'npm', ['rebuild', '@vscode/spdlog', '@vscode/native-watchdog'], {
      npm_config_nodedir: nodeHeaders(),
      // conda-forge keeps libuv's headers beside Node's, not among them.
      CPLUS_INCLUDE_PATH: join(nodeHeaders(), 'include'),
    });
  } catch {
    console.log('code-server will write no log files: its logger needs a C++ compiler.');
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
  execFileSync(process.execPath, [...args, '--install-extension', vsix, '--force'], {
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
  const child = spawn(process.execPath, args, {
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
