import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { ilbmToPng } from '../../../src/iff/convert';
import { PICTURE } from '../../iff/build';
import { needs } from '../../support/needs';
import { until } from '../../support/until';
import { filesHolding, user } from '../support';
import { startMutter, wlCopy } from './compositors';
import { HINT, watchClipboard } from './support';

describe("GNOME's clipboard, through Xwayland", () => {
  let mutter, keyboard;
  const cleanups = [];
  const program = (args, env = {}) =>
    spawn(process.execPath, [join(__dirname, 'gnome-program.mjs'), ...args], {
      env: { ...process.env, ...mutter.env, ...env },
    });

  before(async function () {
    needs(this, 'mutter');
    needs(this, 'dbus-daemon');
    needs(this, 'Xwayland', 'xwayland');
    needs(this, 'wl-copy', 'wl-clipboard');
    mutter = await startMutter();
    keyboard = program(['keyboard']);
    await once(keyboard.stdout, 'data');
  });
  afterEach(async () => {
    for (const cleanup of cleanups.splice(0)) await cleanup();
  });
  after(async () => {
    keyboard?.kill();
    await mutter?.stop();
  });

  /** Resolves once mutter has saved the password for itself. */
  async function copyPassword(backend) {
    const manager = program(['copy', 'hunter2', 'text/plain;charset=utf-8', 'UTF8_STRING', HINT], {
      GDK_BACKEND: backend,
    });
    cleanups.push(() => manager.kill());
    let asked = '';
    manager.stdout.on('data', (data) => (asked += data));
    await until(() => asked);
    return manager;
  }

  it("captures a Wayland program's text and picture", async () => {
    const me = user();
    const watcher = await watchClipboard(me, mutter.env, cleanups);
    await watcher.says(/X11 events/);
    for (const [data, ...options] of [['grüße 😀'], [ilbmToPng(PICTURE), '-t', 'image/png']]) {
      wlCopy(mutter.env, data, ...options);
      assert.ok((await watcher.next()).id);
    }
    assert.deepEqual(me.texts(), ['PNG', 'grüße 😀']);
  });

  for (const backend of ['wayland', 'x11']) {
    it(`never reads a password that mutter offers again after its ${backend} program has quit`, async () => {
      const [early, late] = [user(), user()];
      const first = await watchClipboard(early, mutter.env, cleanups);
      const manager = await copyPassword(backend);
      assert.match((await first.next()).skipped, /marked it as secret/);
      const second = await watchClipboard(late, mutter.env, cleanups);
      manager.kill();
      for (const watcher of [first, second])
        assert.match((await watcher.next()).skipped, /offered again/);

      wlCopy(mutter.env, 'harmless');
      for (const watcher of [first, second]) assert.ok((await watcher.next()).id);
      for (const me of [early, late]) {
        assert.deepEqual(me.texts(), ['harmless']);
        assert.deepEqual(filesHolding(me.data, 'hunter2'), []);
      }
    });
  }

  it('says why there are no events on another desktop without data-control', async () => {
    const me = user();
    const env = { ...mutter.env, XDG_CURRENT_DESKTOP: 'weston' };
    const { stdout } = await me.cli(['doctor'], { env: { ...me.env, ...env } });
    assert.match(stdout, /Clipboard +no clipboard events, .*polls.* has no data-control protocol/);
    const watcher = await watchClipboard(me, env, cleanups);
    await watcher.says(/Only copies that reach X11 programs/);
  });
});
