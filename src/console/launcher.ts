// A terminal keeps its program when VS Code revives it, and settings are shared between machines. But
// an update moves the extension and VS Code's runtime. So terminals start these small scripts, which
// have the same place under every home folder, and find both.
import { mkdir, readFile, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { replaceFile } from '../base/atomic-file';
import { PRIVATE_FILE, PRIVATE_FOLDER } from '../base/paths';
import { isLinux } from '../base/system';
import { EDITOR_PATH_VARIABLE, TASK_OPTIONS } from './shells/editor-terminal';
import { quotePosix } from './shells/posix';
import { SHELLS, shellOfProgram } from './shells/table';

const FOLDER = '.local/share/backtrail';
const RUNNABLE = PRIVATE_FILE | 0o100;
/** The launcher's name for a shell without hooks. */
const OTHER_SHELL = 'sh';

export interface Installation {
  extensionPath: string;
  extensionId: string;
  /** The path of the user's shell. */
  shell: string;
  recordsTasks: boolean;
  /** Whether a process can rename itself for others to see, which on macOS it cannot. */
  titleShows?: boolean;
}

export interface Launchers {
  /** A Node script that is the `backtrail` command. */
  script: string;
  /** A program that is a console, with the name of the user's shell. */
  shell: string;
}

/** Each place, under `home`, where a machine may have its shell's launcher. It has one of them. */
export const shellLaunchers = (home: string): string[] =>
  [...SHELLS.map(({ name }) => name), OTHER_SHELL].map(
    (name) => `${home}/${FOLDER}/terminal/${name}`,
  );

export const isShellLauncher = (path: string): boolean =>
  path.includes(`/${FOLDER}/terminal/`) || basename(path) === 'backtrail-shell';

const nodeScript = ({
  extensionPath,
  extensionId,
}: Installation): string => `const fs = require('fs');
const path = require('path');
const last = ${JSON.stringify(extensionPath)};
const entry = (folder) => path.join(folder, 'dist', 'cli.js');
const versions = () =>
  (fs.existsSync(path.dirname(last)) ? fs.readdirSync(path.dirname(last)) : [])
    .filter((name) => name.toLowerCase().startsWith(${JSON.stringify(`${extensionId}-`)}))
    .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
    .map((name) => entry(path.join(path.dirname(last), name)));
const file = fs.existsSync(entry(last)) ? entry(last) : versions().find(fs.existsSync);
if (file) require(file);
else {
  console.error('backtrail: the extension is no longer installed');
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const [command, shell = env.SHELL || '/bin/sh', ...args] = process.argv.slice(2);
  const plain = () => require('child_process').spawnSync(shell, args, { env, stdio: 'inherit' });
  process.exitCode = ['shell', 'terminal'].includes(command) ? plain().status : 1;
}
`;

/** Sets $node. Once VS Code's runtime has moved, the process that starts a terminal runs the new one. */
const findRuntime = (runtime: string): string => `node=${quotePosix(runtime)}
if [ ! -x "$node" ]; then
  node=$(readlink /proc/$PPID/exe 2>/dev/null || ps -o comm= -p $PPID)
  [ "\${node##*/}" = ${quotePosix(basename(runtime))} ] || node=$(command -v node)
fi`;

const OWN_VARIABLES =
  'BACKTRAIL_NODE_OPTIONS="${NODE_OPTIONS-}" NODE_OPTIONS= ELECTRON_RUN_AS_NODE=1';

/** Tools that only want the shell, and a missing runtime, get the plain shell. */
function shellScript(
  script: string,
  { shell, recordsTasks, titleShows = isLinux }: Installation,
): string {
  const { quickArgs, name } = shellOfProgram(shell) ?? {};
  const keepName = name === 'fish' ? `'$argv; exit $status'` : `'"$@"; exit' ${name}`;
  // VS Code tells the kind of shell by the name of the terminal's first process.
  const leader = !titleShows && quickArgs ? `"$shell" ${quickArgs.join(' ')} -c ${keepName} ` : '';
  return `#!/bin/sh
shell=${quotePosix(shell)}
[ -t 0 ] && [ -t 1 ] || exec "$shell" "$@"
${recordsTasks ? '' : `for word; do case $word in ${TASK_OPTIONS.join(' | ')}) exec "$shell" "$@" ;; esac; done`}
${findRuntime(process.execPath)}
if [ ! -x "$node" ] || [ ! -r ${quotePosix(script)} ]; then
  echo 'backtrail: This terminal is not recorded, because VS Code has moved. A new one will be.' >&2
  exec "$shell" "$@"
fi
export ${OWN_VARIABLES} ${EDITOR_PATH_VARIABLE}=${quotePosix(process.env.PATH ?? '')}
exec ${leader}"$node" ${quotePosix(script)} terminal "$shell" "$@"
`;
}

const commandScript = (script: string): string => `#!/bin/sh
${findRuntime(process.execPath)}
[ -x "$node" ] || { echo 'backtrail: VS Code has moved. Start it once, and this command works again.' >&2; exit 1; }
export ${OWN_VARIABLES}
exec "$node" ${quotePosix(script)} "$@"
`;

async function keep(path: string, text: string, mode: number): Promise<void> {
  await mkdir(join(path, '..'), { recursive: true, mode: PRIVATE_FOLDER });
  if ((await readFile(path, 'utf8').catch(() => '')) !== text) await replaceFile(path, text, mode);
}

/** Brings the launchers up to date. `storage` is this editor's own folder for the extension. */
export async function writeLaunchers(
  storage: string,
  installation: Installation,
  home = homedir(),
): Promise<Launchers> {
  const script = join(storage, 'backtrail-launcher.cjs');
  const terminals = join(home, FOLDER, 'terminal');
  const name = shellOfProgram(installation.shell)?.name ?? OTHER_SHELL;
  const shellText = shellScript(script, installation);
  await keep(script, nodeScript(installation), PRIVATE_FILE);
  await keep(join(terminals, name), shellText, RUNNABLE);
  await keep(join(home, FOLDER, 'bin/backtrail'), commandScript(script), RUNNABLE);
  // Settings and revived terminals of version 0.1 name this one.
  await keep(join(storage, 'backtrail-shell'), shellText, RUNNABLE);
  const others = shellLaunchers(home).filter((path) => basename(path) !== name);
  await Promise.all(others.map((path) => rm(path, { force: true })));
  return { script, shell: join(terminals, name) };
}
