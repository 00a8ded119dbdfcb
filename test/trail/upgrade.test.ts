// From the last release itself, which wrote format 1, to this build.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { hasRetiredIndex } from '../../src/trail/store/retired-index';
import { needsRelease } from '../support/needs';
import { jsonLines, run, sandbox } from '../support/sandbox';
import { startThread } from '../support/thread';
import { RC, storedCommands, useConsoles } from '../support/terminal';
import { eventually, until } from '../support/until';
import { integrity, noise, trail } from './support';

function formatOf({ data }) {
  const db = new DatabaseSync(join(data, 'trail.db'), { timeout: 10_000 });
  const { user_version: format } = db.prepare('PRAGMA user_version').get();
  db.close();
  return format;
}

describe('an upgrade from the last release', () => {
  const open = useConsoles();
  let [release, cli] = ['', ''];
  before(function () {
    release = needsRelease(this);
    cli = join(release, 'dist/cli.js');
  });

  const newUser = (files = {}) => sandbox({ [RC.bash[0]]: RC.bash[1], ...files });
  const oldCli = (user, args) =>
    run(process.execPath, [cli, ...args], { cwd: user.home, env: user.env });
  const oldLog = async (user) => jsonLines((await oldCli(user, ['log', '--json'])).stdout);

  async function oldConsole(user, ...lines) {
    const terminal = await open({ user, cli });
    for (const line of lines) await terminal.run(line);
    await until(async () => (await oldLog(user)).at(-1)?.state === 'finished');
    return terminal;
  }

  it('gives the same answers, under the same ids, before and after the new index', async () => {
    const user = newUser({
      log: `first ẞ 日本\n${noise(150_000)}last mark\n`,
      long: `${'word '.repeat(4000)}mark\n`,
      history: '#1700000000\nimported mark\n#1700000100\nls\n',
      picture: Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'),
    });
    user.settings({ 'backtrail.console.maxOutputBytes': 100_000 });
    const terminal = await oldConsole(user, 'cat log', 'echo doomed', 'cat long; false', 'true');
    await terminal.close();
    for (const line of [
      'forget 2',
      'import bash history',
      'clip --unit 3 PutText a mark',
      'clip --unit 7 PutText mark of seven',
      'clip --unit 3 PutFile picture',
      'tidy',
    ])
      assert.equal((await oldCli(user, line.split(' '))).status, 0, line);

    const questions = [
      'log',
      'show 1',
      'show 3',
      'search --json mark',
      'search --json 日本',
      'clip --unit 3 --json HistoryInfo',
      'clip --unit 7 GetTextClip',
    ].map((line) => line.split(' '));
    const answers = async (ask) => {
      const all = [];
      for (const args of questions) all.push((await ask(args)).stdout);
      // Today's entries have more fields, which the release could not fill.
      const entries = jsonLines((await ask(['export', '-'])).stdout);
      const filled = (entry) => Object.entries(entry).filter(([, value]) => value !== null);
      return [...all, entries.map((entry) => Object.fromEntries(filled(entry)))];
    };
    const before = await answers((args) => oldCli(user, args));
    assert.equal(jsonLines(before[3]).length, 5);
    assert.equal(formatOf(user), 1);
    assert.deepEqual(await answers(user.cli), before);
    await user.cli(['tidy']);
    assert.deepEqual(await answers(user.cli), before);
    const t = trail({}, user);
    assert.deepEqual([formatOf(user), t.run('next'), integrity(t) === 'ok'], [2, 10, true]);
  });

  it('is made once when several processes start at the same moment', async () => {
    const user = newUser();
    await oldCli(user, ['clip', '--unit', '3', 'PutText', 'kept']);
    const results = await Promise.all([1, 2, 3, 4].map(() => user.cli(['show', '1'])));
    for (const { stdout, stderr } of results) assert.deepEqual([stdout, stderr], ['kept', '']);
  });

  it('keeps what a console of the release records meanwhile and afterwards', async () => {
    const user = newUser({ log: `${noise(400_000)}the end\n` });
    const old = await oldConsole(user, 'echo before');
    old.type('read line; echo during\r');
    await until(async () => (await oldLog(user)).length === 2);
    const fresh = await open({ user });
    await fresh.run('echo doomed');
    await until(() => formatOf(user) === 2);
    await old.keys('\r');
    await old.run('cat log');
    await fresh.close();
    assert.equal((await user.cli(['forget', '--matching', 'doomed'])).stderr, '');
    await old.run('echo after');
    await old.close();

    assert.doesNotMatch(old.text, /backtrail:/);
    assert.deepEqual(
      storedCommands(user).map(({ exitCode, output }) => [exitCode, output.slice(-7).trim()]),
      ['before', 'during', 'he end', 'after'].map((output) => [0, output]),
    );
    await user.cli(['tidy']);
    const t = trail({}, user);
    assert.deepEqual([t.find('the end').length, integrity(t) === 'ok'], [1, true]);
  });

  it('is told in a console of the release that had yet to open the store', async () => {
    const user = newUser();
    const old = await open({ user, cli });
    await user.cli(['run', 'true']);
    await old.until(async () => {
      await old.run('true');
      return /not recorded: [^]*Update Backtrail/.test(old.text);
    });
    assert.equal((await old.trail()).length, 1);
  });

  it('lets a window of the release fail to forget output, rather than leave traces', async () => {
    const user = newUser();
    await (await oldConsole(user, 'echo kept')).close();
    await oldCli(user, ['clip', '--unit', '3', 'PutText', 'doomed']);
    const window = startThread(join(release, 'dist/trail-worker.js'), user.data);
    try {
      assert.equal(await window.api.text(1), 'kept\n');
      await user.cli(['tidy']);
      await assert.rejects(window.api.forget([1]));
      await assert.rejects(window.api.forgetEverything());
      await window.api.forget([2]);
    } finally {
      await window.close();
    }
    const t = trail({}, user);
    assert.deepEqual(
      [t.find('kept').length, t.disk().includes('doomed'), integrity(t) === 'ok'],
      [2, false, true],
    );
  });

  it('is finished in the background after a first search', async () => {
    const user = newUser();
    await (await oldConsole(user, 'echo kept')).close();
    await user.cli(['search', 'kept']);
    const t = trail({}, user);
    await until(() => !hasRetiredIndex(t.store));
  });

  it('holds up no console while the store is locked, and loses none of its commands', async () => {
    const user = newUser();
    await (await oldConsole(user, 'echo old')).close();
    const stuck = new DatabaseSync(join(user.data, 'trail.db'), { timeout: 10_000 });
    stuck.exec('BEGIN IMMEDIATE');
    const fresh = await open({ user });
    assert.equal(await fresh.run('echo new'), 'new');
    stuck.close();
    await eventually(() =>
      assert.deepEqual(
        storedCommands(user).map(({ output }) => output),
        ['old\n', 'new\n'],
      ),
    );
  });
});
