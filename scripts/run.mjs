// The entry of every npm script. It needs only Node 20: it installs what is missing, then runs
// the task on the project's own Node 24, which the tools need.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { toolsNode } from './lib/tools-node.mjs';

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const [task, ...args] = process.argv.slice(2);

function npm(...words) {
  // `npm install -g GIT_URL` hands its --global down to this install, and --dry-run comes from pack.
  const flags = ['--global=false', '--location=project', '--dry-run=false', '--loglevel=error'];
  const { status } = spawnSync('npm', [...words, ...flags], {
    cwd: root,
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const read = (file) => JSON.parse(readFileSync(join(root, file), 'utf8'));
  return Object.entries(read('package-lock.json').packages).every(
    ([folder, { version, optional }]) =>
      folder === '' ||
      optional ||
      (existsSync(join(root, folder, 'package.json')) &&
        read(join(folder, 'package.json')).version === version),
  );
}

/**
 * `npm install -g GIT_URL` prepares its temporary clone with an install that is global too, by mistake.
 * That links the clone into the place where the real package is about to be unpacked.
 */
function undoGlobalLink() {
  const { _PACOTE_NO_PREPARE_: preparing, npm_config_global_prefix: prefix } = process.env;
  if (!preparing || !prefix) return;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/backtrail');
  if (!lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() || realpathSync(link) !== root)
    return;
  unlinkSync(link);
  mkdirSync(link);
}

undoGlobalLink();
// Every native module ships prebuilt, so no install script is worth running.
if (!isInstalled()) npm('ci', '--ignore-scripts', '--include=dev');
const node = toolsNode(join(root, 'node_modules'), npm);

const child = spawn(node, ['--import', 'tsx', join(root, 'scripts', `${task}.ts`), ...args], {
  cwd: root,
  stdio: 'inherit',
  env: { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH },
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
child.on('exit', (code) => process.exit(code ?? 1));
