import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { openPort } from '../../src/clips/script/port';
import { needsUnix } from '../support/needs';
import { isPrivate } from '../support/sandbox';
import { user } from './support';

describe('backtrail clip', () => {
  it('prints values on one line, text as it is, and JSON by name', async () => {
    const me = user();
    for (const [args, status, stdout, input] of [
      [['PutText', '--json', 'a  b'], 0, ''],
      [['GetTextClip'], 0, '--json a  b'],
      [['PutFile', '-'], 0, '', 'piped\r\n'],
      [['GetTextItem 0'], 0, 'piped\r\n'],
      [['iteminfo', '0'], 0, 'FTXT 7 1\n'],
      [['--json', 'HistoryInfo'], 0, '{"items":2,"size":18}\n'],
      [['GetTextItem', '2'], 5, ''],
      [['--unit', '256', 'HistoryInfo'], 10, ''],
      [['--unit', '254', 'HistoryInfo'], 0, '0 0\n'],
      [['--unit', '0', 'PutText', 'a'], 5, ''],
      [['--frobnicate'], 10, ''],
      [[], 10, ''],
    ]) {
      const result = await me.cli(['clip', '--unit', '255', ...args], { input });
      assert.deepEqual([result.status, result.stdout], [status, stdout], args.join(' '));
      assert.equal(result.stderr === '', status === 0, result.stderr);
    }
  });

  it('loses nothing when many scripts add at once', async () => {
    const me = user();
    const texts = Array.from({ length: 12 }, (_, n) => `clip ${n}`);
    await Promise.all(texts.map((text) => me.cli(['clip', '--unit', '1', 'PutText', text])));
    assert.deepEqual(me.texts(1).sort(), texts.sort());
  });
});

describe('the script port', () => {
  const saved = { ...process.env };
  const ports = [];
  afterEach(() => ports.splice(0).forEach((port) => port.close()));

  /** Opens a port as a window of that user does. Its clipboard holds `text`. */
  async function window(me, text, name = 'CLIPHISTORY') {
    Object.assign(process.env, {
      BACKTRAIL_HOME: me.data,
      TMPDIR: me.env.TMPDIR,
      TEMP: me.env.TEMP,
    });
    const opening = openPort(name, { ping() {}, readText: () => text, quit: () => port.close() });
    for (const name of ['BACKTRAIL_HOME', 'TMPDIR', 'TEMP']) {
      if (name in saved) process.env[name] = saved[name];
      else delete process.env[name];
    }
    const port = await opening;
    ports.push(port);
    return port;
  }
  const reached = async (me) => (await me.cli(['clip', 'GetTextClip'])).stdout;
  const sockets = (me) => {
    const folder = join(me.env.TMPDIR, `backtrail-${process.getuid?.() ?? 'user'}`);
    return readdirSync(folder).map((name) => join(folder, name));
  };

  it('leads to the window that had the focus last, then to the next', async () => {
    const me = user();
    const first = await window(me, 'first');
    await window(me, 'second');
    assert.equal(await reached(me), 'second');
    first.prefer();
    assert.equal(await reached(me), 'first');
    assert.deepEqual(sockets(me).map(isPrivate), [true, true]);
    first.close();
    assert.equal(await reached(me), 'second');
  });

  it('passes over a window that hangs, and clears away one that was killed', async function () {
    needsUnix(this);
    const me = user();
    await window(me, 'alive');
    const path = sockets(me)[0].replace(/\w+$/, 'other');
    const script = `net.createServer().listen(process.argv[1], () => console.log())`;
    const hung = spawn(process.execPath, ['-e', script, path]);
    await once(hung.stdout, 'data');
    const text = await reached(me).finally(() => hung.kill('SIGKILL'));
    await once(hung, 'exit');
    assert.deepEqual([text, await reached(me), sockets(me).length], ['alive', 'alive', 1]);
  });

  it('is not shared between data folders or port names', async () => {
    const [me, other] = [user(), user()];
    other.env.TMPDIR = other.env.TEMP = me.env.TMPDIR;
    await window(other, 'theirs');
    await window(me, 'renamed', 'SECOND');
    assert.equal((await me.cli(['clip', 'GetTextClip'])).status, 5);
    me.settings({ 'backtrail.clips.portName': 'second' });
    assert.equal(await reached(me), 'renamed');
  });

  it('closes in every window on Quit', async () => {
    const me = user();
    await window(me, 'first');
    await window(me, 'second');
    assert.equal((await me.cli(['clip', 'Quit'])).status, 0);
    assert.deepEqual(sockets(me), []);
  });
});
