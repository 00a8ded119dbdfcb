// Windows' own build of Node, run under Wine on a copy of the built project.
import * as esbuild from 'esbuild';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  cpSync,
  existsSync,
  globSync,
  openSync,
  readFileSync,
  rmSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { installFromCondaForge } from './conda-forge';
import { copyNativeFiles } from './native-files';
import { CACHE, ROOT } from './project';

/** Node 24 crashes at its start under Wine 8. */
const NODE = join(CACHE, 'windows-node-22');
const PREFIX = join(CACHE, 'wine-prefix');
const LOG_LOOK_MS = 200;

export function installWindowsNode(): void {
  if (!existsSync(join(NODE, 'node.exe')))
    installFromCondaForge(NODE, '--platform', 'win-64', 'nodejs=22');
}

/** The project as JavaScript, since tsx would need Windows' esbuild, and with Windows' native files. */
export async function copyProject(folder: string): Promise<void> {
  for (const name of [
    'dist',
    'docs',
    'examples',
    'manifest',
    'media',
    'test',
    'package.json',
    'README.md',
  ]) {
    const filter = (path: string): boolean => !/(\.map|\.ts|dist.node_modules)$/.test(path);
    cpSync(join(ROOT, name), join(folder, name), { recursive: true, filter });
  }
  copyNativeFiles(folder, 'win32-x64');
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: globSync('{src,test,scripts}/**/*.ts', { cwd: ROOT, exclude: ['**/*.d.ts'] }),
    outdir: folder,
    format: 'cjs',
    platform: 'node',
    supported: { 'dynamic-import': false },
    logLevel: 'error',
  });
  // Its own CommonJS build exports nothing to `require`.
  const outfile = join(folder, 'src/node_modules/fzf.js');
  await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: ['fzf'],
    outfile,
    bundle: true,
    format: 'cjs',
  });
}

/** Debian's Wine has no preloader, so a randomly placed heap can take an address that Windows needs. */
const fixedAddresses = (): string[] =>
  spawnSync('setarch', ['-R', 'true']).status === 0 ? ['setarch', '-R'] : [];

export interface Wine {
  /** Runs Node in `cwd`, passes on what it prints, and resolves to its exit code. */
  node(cwd: string, args: string[]): Promise<number>;
  /** Ends every Windows program. */
  stop(): void;
}

export function startWine(outer: NodeJS.ProcessEnv): Wine {
  const env = {
    ...outer,
    WINEPREFIX: PREFIX,
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=;winemenubuilder.exe=d',
    LANG: 'C.UTF-8',
    NO_COLOR: '1',
  };
  const run = (program: string, ...args: string[]): unknown =>
    execFileSync(program, args, { env, stdio: 'ignore' });
  const ready = join(PREFIX, '.ready');
  if (!existsSync(ready)) {
    console.log(`Setting up Wine in ${CACHE}; this takes a minute, once.`);
    rmSync(PREFIX, { recursive: true, force: true });
    run('wine', 'wineboot', '--init');
    // Node refuses Wine's default, Windows 7.
    run('wine', 'winecfg', '-v', 'win10');
    run('wineserver', '--wait');
    writeFileSync(ready, '');
  }
  // Drive Z: is a link to the whole disk. Left in the project, it would draw in every tool that walks it.
  const driveZ = join(PREFIX, 'dosdevices/z:');
  if (!existsSync(driveZ)) symlinkSync('/', driveZ);
  run('wineserver', '--persistent');

  async function node(cwd: string, args: string[]): Promise<number> {
    // Windows' Node cannot write to a Unix pipe.
    const log = join(cwd, 'output.log');
    const file = openSync(log, 'w');
    const NODE_PATH = `Z:${join(cwd, 'dist/node_modules')}`;
    const [program, ...words] = [...fixedAddresses(), 'wine', join(NODE, 'node.exe'), ...args];
    const child = spawn(program, words, {
      cwd,
      env: { ...env, NODE_PATH },
      stdio: ['ignore', file, file],
    });
    closeSync(file);
    let shown = 0;
    const show = (): void => {
      const news = readFileSync(log).subarray(shown);
      shown += news.length;
      process.stdout.write(news);
    };
    const timer = setInterval(show, LOG_LOOK_MS);
    const [code] = await once(child, 'exit');
    clearInterval(timer);
    show();
    return code ?? 1;
  }
  function stop(): void {
    run('wineserver', '--kill');
    unlinkSync(driveZ);
    for (const left of globSync('drive_c/users/*/Temp/bt-*', { cwd: PREFIX }))
      rmSync(join(PREFIX, left), { recursive: true });
  }
  return { node, stop };
}
