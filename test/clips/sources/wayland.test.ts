import fc from 'fast-check';
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../scripts/lib/project';
import { Connection } from '../../../src/clips/sources/wayland/connection';
import { DataControl } from '../../../src/clips/sources/wayland/data-control';
import { loadLibc } from '../../../src/clips/sources/wayland/libc';
import { writePipe } from '../../../src/clips/sources/wayland/pipes';
import { encodeMessage, MessageReader } from '../../../src/clips/sources/wayland/wire';
import { ilbmToPng } from '../../../src/iff/convert';
import { iterateClips } from '../../../src/trail/clips/clips';
import { readUnit } from '../../../src/trail/clips/units';
import { PICTURE } from '../../iff/build';
import { needs } from '../../support/needs';
import { run, tempDir } from '../../support/sandbox';
import { eventually, until } from '../../support/until';
import { user } from '../support';
import { startSway, wlCopy } from './compositors';
import { HINT, watchClipboard } from './support';

describe("Wayland's wire format", () => {
  const argument = fc.oneof(fc.nat(0xffffffff), fc.string({ unit: 'grapheme' }));
  const message = fc.tuple(fc.nat(0xffffffff), fc.nat(0xffff), fc.array(argument));

  it('gives back what was written, wherever the stream is cut', () => {
    const property = fc.property(
      fc.array(message),
      fc.integer({ min: 1, max: 40 }),
      (sent, step) => {
        const bytes = Buffer.concat(sent.map((parts) => encodeMessage(...parts)));
        const [reader, events] = [new MessageReader(), []];
        for (let at = 0; at < bytes.length; at += step)
          events.push(...reader.push(bytes.subarray(at, at + step)));
        const read = (event, index) => [
          event.object,
          event.opcode,
          sent[index][2].map((value) =>
            typeof value === 'string' ? event.text() : event.number(),
          ),
        ];
        assert.deepEqual(events.map(read), sent);
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it('reads any arguments without throwing, and refuses an impossible size', () => {
    const property = fc.property(fc.array(fc.nat(0xffffffff)), (words) => {
      const [event] = new MessageReader().push(encodeMessage(1, 0, words));
      assert.ok(event.text().length + event.text().length <= 4 * words.length);
    });
    fc.assert(property, { seed: 1 });
    assert.equal(new MessageReader().push(Buffer.alloc(8)), undefined);
  });
});

describe('the Wayland clipboard, under sway', () => {
  let sway;
  const cleanups = [];
  before(async function () {
    needs(this, 'sway');
    needs(this, 'wl-copy', 'wl-clipboard');
    sway = await startSway();
  });
  afterEach(async () => {
    for (const cleanup of cleanups.splice(0)) await cleanup();
  });
  after(() => sway?.stop());

  const watch = (me) => watchClipboard(me, sway.env, cleanups);
  const copy = (data, ...options) => wlCopy(sway.env, data, ...options);

  /** Copies with several types, which wl-copy cannot. Without `data` it never answers. */
  async function own(types, data?) {
    const libc = await loadLibc();
    const wayland = await Connection.open(join(sway.env.XDG_RUNTIME_DIR, 'wayland-1'), libc);
    cleanups.push(() => wayland.close());
    const [seat, manager] = [wayland.bind('wl_seat'), wayland.bind('zwlr_data_control_manager_v1')];
    const asked = [];
    const device = wayland.create();
    const source = wayland.create((event) => {
      if (event.opcode !== 0) return;
      asked.push(event.text());
      if (data) writePipe(libc, wayland.takeFile(), Buffer.from(data));
    });
    wayland.expectFiles(true);
    wayland.send(manager, 1, [device, seat]);
    wayland.send(manager, 0, [source]);
    for (const type of types) wayland.send(source, 0, [type]);
    wayland.send(device, 0, [source]);
    return asked;
  }

  it('captures text, a large text and a picture, and ends on a signal', async () => {
    const me = user();
    const watcher = await watch(me);
    await watcher.says(/Wayland events \(wlr-data-control\)|ext-data-control/);
    const large = 'línea\n'.repeat(600_000);
    const png = Buffer.from(ilbmToPng(PICTURE));
    for (const [data, type] of [
      ['grüße 😀', 'text/plain'],
      [large, 'text/plain'],
      [png, 'image/png'],
    ]) {
      copy(data, '-t', type);
      assert.ok((await watcher.next()).id);
    }
    assert.deepEqual(me.texts(), ['PNG', large, 'grüße 😀']);
    assert.ok(png.equals([...iterateClips(me.store)].at(-1).bytes));
    assert.equal(await watcher.stop(), 0);
  });

  it('never asks for a marked copy, and skips one that is too large or of another type', async () => {
    const me = user({ maxClipSize: 1024 * 1024 });
    const watcher = await watch(me);
    const asked = await own(['text/plain', HINT], 'hunter2');
    assert.match((await watcher.next()).skipped, /password manager/);
    copy(Buffer.alloc(5 * 1024 * 1024, 'x'), '-t', 'text/plain');
    assert.equal((await watcher.next()).skipped, 'its 5 MB are over the size limit of 1 MB');
    await own(['text/html'], '<b>');
    assert.match((await watcher.next()).skipped, /neither text nor/);
    assert.deepEqual([asked, me.texts()], [[], []]);
  });

  it('is not held up by a silent owner, ignores the primary selection, and sees the owner quit', async () => {
    const me = user();
    const watcher = await watch(me);
    const asked = await own(['text/plain']);
    await until(() => asked.length > 0);
    const selector = copy('only selected', '--primary');
    cleanups.push(() => selector.kill());
    const owner = copy('next');
    assert.equal((await watcher.next()).id, readUnit(me.store, 0).current);
    owner.kill();
    await eventually(() => assert.equal(readUnit(me.store, 0).current, null));
    assert.deepEqual(me.texts(), ['next']);
  });

  it('makes one clip of a copy that two watchers see, even where duplicates are kept', async () => {
    const me = user({ duplicates: 'keep' });
    const watchers = await Promise.all([watch(me), watch(me)]);
    copy('once');
    await until(() => me.texts().length > 0);
    await own([HINT]);
    for (const watcher of watchers) while (!(await watcher.next()).skipped);
    assert.deepEqual(me.texts(), ['once']);
  });

  it('offers a large picture to other programs, and does not capture it again', async () => {
    const me = user();
    const watcher = await watch(me);
    const source = await DataControl.open('wayland-1', sway.env.XDG_RUNTIME_DIR);
    cleanups.push(() => source.close());
    const picture = randomBytes(1_000_001);
    await source.offer({ 'image/png': picture });
    const pasted = await run('wl-paste', ['-t', 'image/png'], { env: { ...me.env, ...sway.env } });
    assert.ok(pasted.bytes.equals(picture));
    copy('after');
    await watcher.next();
    assert.deepEqual(me.texts(), ['after']);
  });

  it('loses only its events when the native library is missing', async () => {
    const me = user();
    const dist = join(tempDir(), 'dist');
    cpSync(join(ROOT, 'dist'), dist, {
      recursive: true,
      filter: (path) => !/@koromix|\.map$|node-pty/.test(path),
    });
    const { status, stdout } = await run(process.execPath, [join(dist, 'cli.js'), 'doctor'], {
      env: { ...me.env, ...sway.env },
    });
    assert.match(stdout, /Clipboard .*polls.*koffi did not load/);
    assert.equal(status, 0);
  });

  it('outlives a compositor that ends, and watches the one that follows', async () => {
    const me = user();
    const watcher = await watch(me);
    await sway.restart();
    await watcher.says(/has gone away[^]*Watching/);
    copy('again');
    await eventually(() => assert.deepEqual(me.texts(), ['again']));
  });
});
