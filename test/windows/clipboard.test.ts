import { decode, encode } from 'fast-png';
import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';
import { setData } from '../../src/clips/sources/windows/access';
import { pngToBitmap } from '../../src/clips/sources/windows/bitmap';
import { WindowsClipboard } from '../../src/clips/sources/windows/clipboard';
import { createMessageWindow, loadWin32 } from '../../src/clips/sources/windows/win32';
import { iterateClips } from '../../src/trail/clips/clips';
import { watchClipboard } from '../clips/sources/support';
import { filesHolding, user } from '../clips/support';
import { until } from '../support/until';

const FORMATS = { text: 13, dib: 8, dibV5: 17 };
const PIXELS = Uint8Array.from([255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 9, 8, 7, 255]);
const PNG = Buffer.from(encode({ width: 2, height: 2, data: PIXELS }));
const utf16 = (text) => Buffer.from(`${text}\0`, 'utf16le');

describe('the Windows clipboard', () => {
  let win32, window, me, watcher, pump;
  const cleanups = [];
  const idOf = (name) => FORMATS[name] ?? win32.RegisterClipboardFormatW(name);

  before(async function () {
    // On a developer's own Windows it would replace what they have copied.
    const isSpare = process.env.BACKTRAIL_TEST_WINE || process.env.CI === 'true';
    if (process.platform !== 'win32' || !isSpare) this.skip();
    win32 = await loadWin32();
    window = createMessageWindow(win32);
    // The next program to copy waits until the owner has taken its message.
    pump = setInterval(() => win32.PeekMessageW(Buffer.alloc(64), 0, 0, 0, 1), 5);
    me = user({ maxClipSize: 4 * 1024 * 1024 });
    watcher = await watchClipboard(me, {}, cleanups);
  });
  after(async () => {
    clearInterval(pump);
    for (const cleanup of cleanups) await cleanup();
  });

  async function whileOpen(work) {
    await until(() => win32.OpenClipboard(window));
    try {
      return work();
    } finally {
      win32.CloseClipboard();
    }
  }
  const copy = (formats) =>
    whileOpen(() => {
      win32.EmptyClipboard();
      for (const [name, data] of Object.entries(formats)) setData(win32, idOf(name), data);
    });
  const newestBytes = () => [...iterateClips(me.store)].at(-1).bytes;

  it('captures text, a large text, a PNG and a bitmap', async () => {
    await watcher.says(/Windows clipboard events/);
    for (const text of ['grüße 😀\r\n', 'línea\n'.repeat(400_000)]) {
      await copy({ text: utf16(text), PNG });
      assert.ok((await watcher.next()).id);
      assert.equal(me.texts()[0], text);
    }
    await copy({ PNG: Buffer.concat([PNG, Buffer.alloc(7)]) });
    await watcher.next();
    assert.ok(PNG.equals(newestBytes()));
    const row = PIXELS.subarray(0, 12);
    await copy({ dibV5: pngToBitmap(Buffer.from(encode({ width: 3, height: 1, data: row }))) });
    assert.equal((await watcher.next()).type, 'PNG');
    assert.deepEqual([...decode(newestBytes()).data], [...row]);
  });

  it('honours each mark of a password manager, and skips what is too large or of another type', async () => {
    const text = utf16('hunter2');
    for (const [formats, reason] of [
      [{ text, ExcludeClipboardContentFromMonitorProcessing: Buffer.alloc(1) }, /password manager/],
      [{ text, 'Clipboard Viewer Ignore': Buffer.alloc(1) }, /password manager/],
      [{ text, CanIncludeInClipboardHistory: Buffer.alloc(4) }, /password manager/],
      [{ text: utf16('x'.repeat(5 * 1024 * 1024)) }, /its 5 MB are over the size limit/],
      [{ 'HTML Format': text }, /neither text nor/],
    ]) {
      await copy(formats);
      assert.match((await watcher.next()).skipped, reason);
    }
    assert.deepEqual(filesHolding(me.data, 'hunter2'), []);
    await copy({ text: utf16('allowed'), CanIncludeInClipboardHistory: Buffer.from([1, 0, 0, 0]) });
    assert.ok((await watcher.next()).id);
  });

  it('waits for a clipboard that another program has open', async () => {
    await copy({ text: utf16('held') });
    await until(() => win32.OpenClipboard(window));
    await pause(300);
    win32.CloseClipboard();
    assert.ok((await watcher.next()).id);
    assert.equal(me.texts()[0], 'held');
  });

  it('offers a picture as PNG and as a bitmap, and does not capture it again', async () => {
    const source = await WindowsClipboard.open();
    const picture = Buffer.from(encode({ width: 4, height: 1, data: PIXELS }));
    await source.offer({ 'image/png': picture });
    source.close();
    const start = (name, length) =>
      whileOpen(() => {
        const [memory, bytes] = [win32.GetClipboardData(idOf(name)), Buffer.alloc(length)];
        win32.RtlMoveMemory(bytes, win32.GlobalLock(memory), length);
        win32.GlobalUnlock(memory);
        return bytes;
      });
    assert.ok(picture.equals(await start('PNG', picture.length)));
    assert.equal((await start('dib', 8)).readInt32LE(4), 4);
    await copy({ text: utf16('after') });
    assert.equal((await watcher.next()).type, 'FTXT');
  });

  it('is named by doctor, which then ends', async () => {
    const { stdout, status } = await me.cli(['doctor']);
    assert.match(stdout, /Clipboard +Windows clipboard events/);
    assert.match(stdout, /Shells .*cmd/);
    assert.equal(status, 0);
  });
});
