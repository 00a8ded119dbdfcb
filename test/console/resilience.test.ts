import assert from 'node:assert/strict';
import { cpSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { ROOT } from '../../scripts/lib/project';
import { askSocket } from '../../src/base/socket';
import { writeLaunchers } from '../../src/console/launcher';
import { needsOwnMounts } from '../support/needs';
import { CLI, jsonLines, sandbox, tempDir } from '../support/sandbox';
import { Terminal, useConsoles } from '../support/terminal';
import { until } from '../support/until';

const RC = { '.bashrc': "PS1='% '" };
const log = async (user) => jsonLines((await user.cli(['log', '--json'])).stdout);

/** Runs commands until the console has complained, then checks that it does so only once. */
async function assertToldOnce(terminal, cause) {
  await terminal.until(
    async () => (await terminal.keys('echo works\r'), cause.test(terminal.text)),
  );
  assert.equal(await terminal.run('echo still'), 'still');
  await terminal.close();
  assert.equal(terminal.text.match(/^backtrail:/gm).length, 1, terminal.text);
}

describe('a console, when things go wrong', () => {
  const open = useConsoles();

  it('works when the data folder cannot be made', async () => {
    await assertToldOnce(await open({ files: { data: 'a file' } }), /not recorded: .*data/);
  });

  it('works when no file may grow', async () => {
    const user = sandbox(RC);
    // No file may grow past a few blocks, which is what a full disk is to SQLite.
    const terminal = new Terminal(
      user,
      ['-c', 'trap "" XFSZ; ulimit -f 8; exec "$0" "$1" shell bash', process.execPath, CLI],
      { program: 'sh' },
    );
    await terminal.shows(/^%$/);
    await assertToldOnce(terminal, /not recorded: .*(full|disk)/);
  });

  /** A console whose data folder is a mount that only its own processes see. */
  async function openOnMount(context, mount, user = sandbox({ ...RC, 'data/.keep': '' })) {
    needsOwnMounts(context);
    const script = `mount ${mount} "$BACKTRAIL_HOME" && exec "$0" "$1" shell bash`;
    const args = ['-rm', 'sh', '-c', script, process.execPath, CLI];
    const terminal = new Terminal(user, args, { program: 'unshare' });
    await terminal.until(() => terminal.prompts > 0);
    return terminal;
  }

  it('keeps what it had when a real disk fills up, and records again once there is room', async function () {
    const terminal = await openOnMount(this, '-t tmpfs -o size=4m,mode=700 none');
    const finds = (words) =>
      terminal.until(async () => /output/.test(await terminal.run(` backtrail search ${words}`)));
    await terminal.run('echo be$()fore');
    await finds('before');
    await terminal.run(' cat /dev/zero > data/filler');
    await terminal.until(
      async () => (await terminal.run('echo works'), /not recorded: .*full/.test(terminal.text)),
    );
    await terminal.run(' rm data/filler');
    await terminal.run('echo af$()ter');
    await finds('after');
    await finds('before');
    assert.match(await terminal.run('backtrail doctor'), /Integrity +ok/);
    await terminal.close();
    assert.equal(terminal.text.match(/^backtrail: A command/gm).length, 1, terminal.text);
  });

  it('works on a read-only data folder, and leaves its trail as it was', async function () {
    const first = await open();
    await first.run('echo kept');
    const before = await first.trail();
    const terminal = await openOnMount(this, '--bind -o ro "$BACKTRAIL_HOME"', first.user);
    await assertToldOnce(terminal, /not recorded: .*Make it and its folder writable/);
    assert.deepEqual(await terminal.trail(), before);
  });

  it('works, and stores nothing, while settings.json is broken', async () => {
    const terminal = await open({
      files: { 'data/settings.json': '{"backtrail.trail.ignoreCommands": [' },
    });
    await terminal.until(
      async () => (await terminal.keys('echo works\r'), /settings\.json/.test(terminal.text)),
    );
    await terminal.close();
    terminal.user.settings({});
    assert.deepEqual(await log(terminal.user), []);
  });

  it('works without a temporary folder', async () => {
    const terminal = await open({ env: { TMPDIR: '/dev/null/none' }, prompt: false });
    terminal.type('echo $((6*7))\r');
    await terminal.shows(/no commands and keeps no trail[^]*\n42\n/);
  });

  it('keeps flowing while the store is locked, and stores everything afterwards', async () => {
    const terminal = await open();
    await terminal.run('echo first');
    await until(async () => (await log(terminal.user))[0]?.exitCode === 0);
    const stuck = new DatabaseSync(join(terminal.user.data, 'trail.db'), { timeout: 10_000 });
    stuck.exec('BEGIN IMMEDIATE');
    await terminal.run('echo second');
    assert.match(
      await terminal.keys(
        'yes | head -c 9000000 | tr -d "\\n" | fold -w 90 | tail -n 20000; echo\r',
      ),
      /y\n%$/,
    );
    stuck.close();
    assert.deepEqual(
      (await terminal.trail()).map(({ output }) => output.length),
      [6, 7, 20000 * 91],
    );
  });

  it('loses no finished command to SIGKILL, and the next console clears up', async () => {
    const terminal = await open();
    await terminal.run('echo kept');
    terminal.type('cat\r');
    await until(async () => (await log(terminal.user)).length === 2);
    terminal.process.kill('SIGKILL');
    assert.deepEqual(
      (await terminal.trail()).map(({ command, exitCode, output }) => [command, exitCode, output]),
      [
        ['echo kept', 0, 'kept\n'],
        ['cat', null, ''],
      ],
    );
    assert.match((await terminal.user.cli(['log'])).stdout, /interrupted.*cat/);
    await (await open({ user: terminal.user })).close();
    assert.deepEqual(readdirSync(terminal.user.env.TMPDIR), []);
  });

  it('loses nothing when eight consoles write at once, to a folder with an odd name', async () => {
    const user = sandbox(RC, { dataName: `it's "däta" 日本` });
    const terminals = await Promise.all(Array.from({ length: 8 }, () => open({ user })));
    await Promise.all(
      terminals.map((terminal, n) =>
        terminal.paste(Array.from({ length: 25 }, (_, at) => `echo ${n}.${at}`).join('\n')),
      ),
    );
    await Promise.all(terminals.map((terminal) => terminal.close()));
    assert.equal(
      new Set(
        (await log(user)).filter(({ exitCode }) => exitCode === 0).map(({ command }) => command),
      ).size,
      200,
    );
  });

  it('masks a secret that the screen wrapped and the reads split', async () => {
    const token = ['ghp', 'a1B2c3D4e5F6g7H8i9J0k1L2m3N4o5P6q7R8'].join('_');
    const terminal = await open({
      cols: 30,
      files: { a: `key ${token.slice(0, 20)}`, b: `${token.slice(20)} end\n` },
    });
    await terminal.run('cat a; sleep 0.1; cat b');
    const [{ output }] = await terminal.trail();
    assert.match(output, /^key .+ end\n$/);
    assert.ok(!output.includes(token.slice(20)) && !output.includes(token.slice(4, 20)), output);
  });

  it('answers nonsense on its socket with an error, and goes on', async () => {
    const terminal = await open();
    const socket = `${await terminal.run('echo $BACKTRAIL_CONSOLE')}/socket`;
    for (const request of [
      null,
      7,
      { name: 'constructor', args: [] },
      { name: 'push', args: [5] },
      { name: 'changeBuffer', args: [] },
    ]) {
      await assert.rejects(askSocket(socket, request));
    }
    assert.match(await terminal.run('cb'), /Buffer: +on/);
  });

  it('survives an update of the extension, live or revived', async () => {
    const extensions = tempDir('extensions');
    const install = (version) => {
      const folder = join(extensions, `backtrail.backtrail-${version}`);
      for (const part of ['dist', 'media/hooks'])
        cpSync(join(ROOT, part), join(folder, part), { recursive: true });
      symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
      return folder;
    };
    const old = install('0.9.0');
    const { script: cli } = await writeLaunchers(
      tempDir(),
      {
        extensionPath: old,
        extensionId: 'backtrail.backtrail',
        shell: '/bin/sh',
        recordsTasks: false,
      },
      tempDir(),
    );
    const live = await open({ cli });
    await live.run('echo before');
    await until(async () => (await log(live.user)).length > 0);
    install('0.10.0');
    rmSync(old, { recursive: true });

    assert.equal(await live.run('push echo live', 2), '%\nlive');
    await live.close();
    const revived = await open({ cli, user: live.user });
    await revived.run('echo revived');
    assert.deepEqual(
      (await revived.trail()).map(({ command }) => command),
      ['echo before', 'push echo live', 'echo live', 'echo revived'],
    );
  });
});
