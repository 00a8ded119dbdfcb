import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, statSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { ROOT } from '../scripts/lib/project';
import { writeVsix } from '../scripts/lib/vsix';
import { needs } from './support/needs';
import { CLI, jsonLines, REAL_ENV, run, sandbox, tempDir } from './support/sandbox';
import { Terminal } from './support/terminal';
import { quietly, SETUP_TIMEOUT_MS } from './support/workbench';

/** The machine's own Node and npm, as a user would have them: none of the project's on PATH. */
const PATH = REAL_ENV.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);
const NPM_ENV = {
  ...Object.fromEntries(
    Object.entries(REAL_ENV).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local)/.test(name),
    ),
  ),
  PATH,
};
const exec = (program, args, cwd) =>
  execFileSync(program, args, { cwd, env: NPM_ENV, stdio: 'pipe', encoding: 'utf8' });

/** The project's files as they are now, committed to a new repository. */
function repository() {
  const folder = tempDir('repository');
  for (const file of exec('git', ['ls-files', '-co', '--exclude-standard', '-z'], ROOT).split(
    '\0',
  )) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  }
  exec('git', ['init', '-q'], folder);
  exec('git', ['add', '-A'], folder);
  exec(
    'git',
    ['-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '-qm', 'Test'],
    folder,
  );
  return folder;
}

async function checkCommand(prefix) {
  const backtrail = join(prefix, 'bin/backtrail');
  for (const path of [PATH, process.env.PATH]) {
    const user = sandbox({ '.bashrc': "PS1='% '", rules: 'colour\\_color\n', text: 'colour\n' });
    const env = { ...user.env, PATH: path };
    const call = async (...args) => (await run(backtrail, args, { cwd: user.home, env })).stdout;
    assert.equal(await call('translate', 'rules', 'text'), 'color\n');
    await call('clip', '--unit', '1', 'PutText', 'a clip');
    const terminal = new Terminal(user, ['shell', 'bash'], { program: backtrail, env });
    await terminal.shows(/^%$/);
    assert.equal(await terminal.run('echo a command'), 'a command');
    await terminal.close();
    const hits = jsonLines(await call('search', '--json', 'a c'));
    assert.deepEqual(hits.map(({ kind }) => kind).sort(), ['clip', 'command', 'output']);
  }
}

describe('installing the command outside the checkout', function () {
  this.timeout(SETUP_TIMEOUT_MS);

  it("works from npm pack's tarball, on the machine's Node and the project's", async () => {
    const prefix = tempDir('prefix');
    // Packing builds, and other suites are running from dist/, so it happens in a copy.
    const copy = repository();
    execFileSync('ln', ['-s', join(ROOT, 'node_modules'), copy]);
    const tarball = exec('npm', ['pack', '--silent', '--pack-destination', prefix], copy)
      .trim()
      .split('\n')
      .pop();
    exec(
      'npm',
      ['install', '--global', '--prefer-offline', '--prefix', prefix, join(prefix, tarball)],
      prefix,
    );
    await checkCommand(prefix);
  });

  it('works from a git URL', async function () {
    needs(this, 'git');
    const prefix = tempDir('prefix');
    exec(
      'npm',
      ['install', '--global', '--prefer-offline', '--prefix', prefix, `git+file://${repository()}`],
      prefix,
    );
    await checkCommand(prefix);
  });
});

describe("the command's start", () => {
  function loadedFor(...args) {
    const argv = JSON.stringify(['node', 'cli', ...args]);
    const code = `process.on('exit', () => console.log(JSON.stringify(Object.keys(require.cache)))); process.argv = ${argv}; require(${JSON.stringify(CLI)})`;
    const printed = execFileSync(process.execPath, ['-e', code], { encoding: 'utf8' });
    return JSON.parse(printed.trim().split('\n').at(-1)).map((file) => basename(file));
  }

  it('reads no large library', () => {
    assert.deepEqual(loadedFor('--version'), ['cli.js', 'program-library.js']);
  });

  it('reads none of the other commands for a console', () => {
    assert.deepEqual(loadedFor('shell', '--help'), ['cli.js', 'start-library.js']);
  });
});

describe('the VSIX', () => {
  const OWN_FILES = {
    'linux-x64': ['pty.node', 'koffi.node'],
    'darwin-arm64': ['pty.node', 'spawn-helper', 'pasteboard.js'],
    'win32-x64': [
      'conpty.node',
      'conpty_console_list.node',
      'conpty.dll',
      'OpenConsole.exe',
      'koffi.node',
    ],
  };
  for (const [target, own] of Object.entries(OWN_FILES)) {
    it(`for ${target} holds only its own native files, and is small`, async () => {
      const vsix = await quietly(() => writeVsix(target, tempDir()));
      const listed = readFileSync(vsix, 'latin1').match(
        /extension\/[\w@+./-]+?(\.(node|map|ts|pdb|dll|exe)|spawn-helper|pasteboard\.js)(?![\w.])/g,
      );
      const names = [...new Set(listed)];
      assert.deepEqual(
        names.map((name) => basename(name)).sort(),
        ['@photostructure+sqlite.glibc.node', ...own].sort(),
      );
      assert.deepEqual(
        names.filter((name) => !name.includes(target) && !name.includes('macos')),
        [],
      );
      assert.ok(statSync(vsix).size < 6_000_000);
    });
  }
});
