import * as esbuild from 'esbuild';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { readOutput } from '../../src/trail/commands/output';
import { beginCommand, finishCommand, insertCommands } from '../../src/trail/commands/record';
import { examine } from '../../src/trail/doctor';
import { readRuns } from '../../src/trail/search-index/tables';
import { openStore } from '../../src/trail/store/store';
import { setAsideStores } from '../../src/trail/upkeep/forget';
import { needsUnix } from '../support/needs';
import { CLI, jsonLines, run, sandbox, tempDir, writeFiles } from '../support/sandbox';
import { integrity, noise, SEED, trail } from './support';

const lines = (text) => text.split('\n').filter(Boolean);

describe('the store', () => {
  let writer;
  before(async () => {
    // Beside the command, as a console's worker is.
    writer = join(
      writeFiles(tempDir(), { 'dist/cli.js': `require(${JSON.stringify(CLI)})` }),
      'dist/writer.js',
    );
    // Under Wine there is no esbuild, and the tests are JavaScript already.
    const built = join(__dirname, 'writer.js');
    if (existsSync(built)) return writeFileSync(writer, `require(${JSON.stringify(built)})`);
    await esbuild.build({
      entryPoints: [join(__dirname, 'writer.ts')],
      outfile: writer,
      bundle: true,
      platform: 'node',
      external: ['@photostructure/sqlite'],
    });
  });

  function assertKept(t, acknowledged) {
    const outputs = new Map(t.log().map(({ id, command }) => [command, readOutput(t.store, id)]));
    for (const command of acknowledged)
      assert.equal(outputs.get(command), `output of ${command}.\n`);
    assert.ok(t.find('output of', {}, Infinity).length >= acknowledged.length);
    assert.equal(integrity(t), 'ok');
  }

  it("is the user's alone, also in a folder with an odd name", async function () {
    needsUnix(this);
    const t = trail({}, sandbox({}, { dataName: `dä ta's "日本" ?#%20/sub` }));
    t.run('ls');
    await t.cli(['pause']);
    const modes = readdirSync(t.data).map((name) => statSync(join(t.data, name)).mode & 0o777);
    assert.deepEqual([statSync(t.data).mode & 0o777, modes], [0o700, [0o600, 0o600, 0o600, 0o600]]);
    assert.equal(jsonLines((await t.cli(['log', '--json'])).stdout)[0].command, 'ls');
  });

  it('gives commands the same ids and runs in a batch as one by one', () => {
    const [batched, single] = [trail().store, trail().store];
    const blank = { cwd: null, shell: null, exit_code: null, duration_ms: null, pid: null };
    const row = (n) => ({ ...blank, command: 'ls', at: n * 1000, timed: 1, interrupted: 0 });
    const insert = (store, rows) => store.write(() => insertCommands(store, rows));
    fc.assert(
      fc.property(fc.array(fc.nat(12).map(row)), (rows) => {
        const ids = rows.flatMap((one) => insert(single, [one]));
        assert.deepEqual(insert(batched, rows), ids);
        assert.deepEqual(readRuns(batched, 'command'), readRuns(single, 'command'));
      }),
      SEED,
    );
    assert.equal(batched.counter('id'), single.counter('id'));
  });

  it('loses nothing to ten writers that start on an empty folder at once', async () => {
    const user = sandbox();
    const results = await Promise.all(
      Array.from({ length: 10 }, (_, i) =>
        run(process.execPath, [writer, `w${i}`, '60'], { env: user.env }),
      ),
    );
    assert.deepEqual(results.map(({ stderr }) => stderr).join(''), '');
    const t = trail({}, user);
    assertKept(
      t,
      results.flatMap(({ stdout }) => lines(stdout)),
    );
    assert.equal(t.commands().length, 600);
  });

  it('loses nothing to forgetting while others write', async () => {
    const t = trail();
    const writers = ['a', 'b', 'c'].map((name) =>
      run(process.execPath, [writer, name, '400'], { env: t.env }),
    );
    let done = false;
    const results = Promise.all(writers).finally(() => (done = true));
    do {
      t.run('doomed', noise(30_000), { at: Date.now() });
      assert.equal((await t.cli(['forget', '--matching', 'doomed'])).status, 0);
    } while (!done);
    assertKept(
      t,
      (await results).flatMap(({ stdout }) => lines(stdout)),
    );
    assert.equal(t.commands().length, 1200);
  });

  it('is never called damaged by doctor while others write and merge its index', async () => {
    const t = trail();
    t.run('first');
    let done = false;
    const writers = Promise.all(
      ['a', 'b'].map((name) => run(process.execPath, [writer, name, '1000'], { env: t.env })),
    ).finally(() => (done = true));
    do {
      const findings = examine('none', t.data).filter(({ name }) => name === 'Integrity');
      assert.deepEqual(
        findings.map(({ ok }) => ok),
        [true],
      );
      await setImmediate();
    } while (!done);
    await writers;
    assert.deepEqual([setAsideStores(t.data), t.commands().length], [[], 2001]);
  });

  it('loses nothing acknowledged to SIGKILL at any moment', async () => {
    const user = sandbox();
    async function killAfter(name, count) {
      const child = spawn(process.execPath, [writer, name, 'Infinity'], { env: user.env });
      let printed = '';
      child.stdout.on(
        'data',
        (chunk) => lines((printed += chunk)).length >= count && child.kill('SIGKILL'),
      );
      assert.deepEqual(await once(child, 'close'), [null, 'SIGKILL']);
      return lines(printed);
    }
    const acknowledged = [];
    for (let round = 0; round < 6; round++) {
      const killed = [0, 1, 2].map((i) =>
        killAfter(`r${round}w${i}`, 1 + ((round * 17 + i * 11) % 40)),
      );
      acknowledged.push(...(await Promise.all(killed)).flat());
    }
    const t = trail({}, user);
    assertKept(t, acknowledged);
    assert.ok(t.log().every(({ state }) => state !== 'running'));
  });

  it('shows a command as running while its recorder lives, and as interrupted after', async () => {
    const t = trail();
    const child = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
    beginCommand(t.store, { command: 'sleep', startedAt: Date.now(), pid: child.pid });
    assert.equal(t.log()[0].state, 'running');
    child.kill('SIGKILL');
    await once(child, 'close');
    beginCommand(t.store, { command: 'before the last boot', startedAt: 1, pid: process.pid });
    assert.deepEqual(
      t.log().map(({ state }) => state),
      ['interrupted', 'interrupted'],
    );
  });

  const DAMAGE = {
    'is not a database': (bytes) => bytes.fill('x'),
    'is cut short': (bytes) => bytes.subarray(0, 20_000),
    'has rubbish in its middle': (bytes) => bytes.fill('x', 2 * 16_384),
  };
  for (const [name, spoil] of Object.entries(DAMAGE)) {
    it(`is set aside whole when it ${name}, and work goes on`, async () => {
      const t = trail();
      t.run('lost', noise(20_000));
      t.store.close();
      const damaged = spoil(readFileSync(t.store.path));
      writeFileSync(t.store.path, damaged);
      const results = await Promise.all([1, 2, 3].map(() => t.cli(['log'])));
      assert.deepEqual(
        results.map(({ status }) => status),
        [0, 0, 0],
      );
      const [folder, ...others] = setAsideStores(t.data);
      assert.ok(
        results.some(({ stderr }) => stderr.includes(`damaged. It was moved to ${folder}`)),
      );
      assert.deepEqual([readFileSync(join(folder, 'trail.db')), others], [damaged, []]);
      t.run('new');
      assert.deepEqual(t.commands(), ['new']);
      assert.match((await t.cli(['forget', '--all'])).stderr, /may still hold this text/);
    });
  }

  it('is followed by a process that had it open when another set it aside', function () {
    needsUnix(this);
    const t = trail();
    t.run('before');
    const other = trail({}, t);
    other.store.replaceDamaged();
    other.run('one');
    t.run('two', '', { at: Date.now() });
    assert.deepEqual(
      [t.commands(), other.commands()],
      [
        ['one', 'two'],
        ['one', 'two'],
      ],
    );
  });

  it("gives no output to another console's command that has the same id after damage", function () {
    needsUnix(this);
    const t = trail();
    const begin = (command, pid) => beginCommand(t.store, { command, startedAt: Date.now(), pid });
    const id = begin('mine', process.pid);
    t.store.replaceDamaged();
    assert.equal(begin('theirs', process.ppid), id);
    finishCommand(t.store, id, { exitCode: 0, durationMs: 1, output: 'of mine' });
    assert.deepEqual([t.log()[0].state, readOutput(t.store, id)], ['running', '']);
  });

  it('is left untouched when its format is newer', async () => {
    const t = trail();
    t.store.db.exec('PRAGMA user_version = 3');
    t.store.close();
    const before = t.disk();
    for (const args of [['log'], ['forget', '--all'], ['doctor']]) {
      const { status, stdout, stderr } = await t.cli(args);
      assert.equal(status, 1);
      assert.match(stdout + stderr, /format 3, from a newer Backtrail.*Update Backtrail/);
    }
    assert.deepEqual(t.disk(), before);
  });

  it('can be read while a stuck process locks it, and written once that ends', () => {
    const t = trail();
    t.run('before');
    t.store.db.exec('BEGIN IMMEDIATE');
    const store = openStore({ home: t.data, lockTimeoutMs: 20 });
    const record = () => beginCommand(store, { command: 'after', startedAt: Date.now(), pid: 1 });
    assert.throws(record, /is locked by another process/);
    assert.equal(store.get('SELECT command FROM commands').command, 'before');
    t.store.db.exec('ROLLBACK');
    record();
    store.close();
    assert.deepEqual(t.commands(), ['before', 'after']);
  });

  it('says that the disk is full, keeps what it has, and recovers', () => {
    const t = trail();
    t.run('before', 'kept');
    t.store.db.exec('PRAGMA max_page_count = 1');
    assert.throws(() => t.run('big', noise(200_000)), /the disk is full/);
    t.store.db.exec('PRAGMA max_page_count = 100000');
    t.run('after', 'kept');
    assert.deepEqual(
      [t.commands(), t.find('kept').length, integrity(t) === 'ok'],
      [['before', 'big', 'after'], 2, true],
    );
  });

  it('survives writes that the system refuses half way', async function () {
    needsUnix(this);
    const user = sandbox();
    const limited = [
      '-c',
      'ulimit -f 3000; exec "$@"',
      'sh',
      process.execPath,
      writer,
      'w',
      'Infinity',
    ];
    const { stdout, stderr } = await run('sh', limited, { env: user.env });
    assert.match(stderr, /disk (is|may be) full/);
    assert.ok(lines(stdout).length > 0);
    assertKept(trail({}, user), lines(stdout));
    assert.deepEqual(setAsideStores(user.data), []);
  });

  it('names a read-only data folder, and changes nothing in it', async function () {
    needsUnix(this);
    const t = trail();
    t.run('kept');
    t.store.close();
    const before = t.disk();
    // Root may write anywhere, so the command gives that up once it has been loaded.
    const hook = join(
      writeFiles(t.home, {
        'drop.cjs': 'if (!process.getuid()) process.nextTick(() => process.seteuid(65534))',
      }),
      'drop.cjs',
    );
    for (const folder of [t.home, join(t.home, '..'), t.data])
      chmodSync(folder, folder === t.data ? 0o555 : 0o755);
    chmodSync(t.store.path, 0o444);
    const { status, stderr } = await run(process.execPath, ['-r', hook, CLI, 'forget', '--all'], {
      env: t.env,
    });
    chmodSync(t.data, 0o700);
    assert.match(stderr, /Make it and its folder writable, or set BACKTRAIL_HOME/);
    assert.deepEqual([status, t.disk()], [1, before]);
  });
});
