import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { describeClipboardSource } from '../../../src/clips/sources/report';
import { Connection } from '../../../src/clips/sources/x11/connection';
import { listen } from '../../../src/clips/sources/x11/events';
import { Selection } from '../../../src/clips/sources/x11/selection';
import { ilbmToPng } from '../../../src/iff/convert';
import { iterateClips } from '../../../src/trail/clips/clips';
import { readUnit } from '../../../src/trail/clips/units';
import { PICTURE } from '../../iff/build';
import { startDisplay } from '../../support/display';
import { needs } from '../../support/needs';
import { run } from '../../support/sandbox';
import { eventually, until } from '../../support/until';
import { filesHolding, TOKEN, user } from '../support';
import { ownX11, watchClipboard } from './support';

describe('the X11 clipboard', () => {
  let display;
  let cleanups;
  before(function () {
    needs(this, 'Xvfb', 'xvfb');
    needs(this, 'xclip');
  });
  beforeEach(async () => {
    display = await startDisplay();
    cleanups = [];
  });
  afterEach(async () => {
    for (const cleanup of cleanups) await cleanup();
    await display.stop();
  });

  const watch = (me) => watchClipboard(me, { DISPLAY: display.name }, cleanups);
  const own = (formats?) => ownX11(display.name, formats, cleanups);

  const paste = (...options) =>
    run('xclip', ['-display', display.name, '-selection', 'clipboard', '-o', ...options]);

  it('captures text, Latin-1 text, a large text and a picture, and ends on a signal', async () => {
    const me = user();
    const watcher = await watch(me);
    const large = 'línea\n'.repeat(600_000);
    const png = Buffer.from(ilbmToPng(PICTURE));
    for (const [data, ...options] of [
      ['grüße 😀'],
      [Buffer.from('café', 'latin1'), '-t', 'STRING'],
      [large],
      [png, '-t', 'image/png'],
    ]) {
      display.copy(data, ...options);
      assert.ok((await watcher.next()).id);
    }
    assert.deepEqual(me.texts(), ['PNG', large, 'café', 'grüße 😀']);
    assert.ok(png.equals([...iterateClips(me.store)].at(-1).bytes));
    assert.equal(await watcher.stop(), 0);
  });

  it('never asks for a copy that a password manager marked', async () => {
    const me = user();
    const watcher = await watch(me);
    const { asked } = await own({ UTF8_STRING: 'hunter2', 'x-kde-passwordManagerHint': 'secret' });
    assert.match((await watcher.next()).skipped, /password manager/);
    assert.deepEqual(asked, ['TARGETS']);
    assert.deepEqual(me.texts(), []);
  });

  it('skips a secret, another format, and all while the trail is paused', async () => {
    const me = user();
    const watcher = await watch(me);
    display.copy(`token: ${TOKEN}`);
    assert.match((await watcher.next()).skipped, /holds a secret/);
    display.copy('<b>', '-t', 'text/html');
    assert.match((await watcher.next()).skipped, /neither text nor/);
    await me.cli(['pause']);
    display.copy('unseen');
    assert.match((await watcher.next()).skipped, /trail was paused/);
    assert.deepEqual(
      [TOKEN, 'unseen'].flatMap((text) => filesHolding(me.data, text)),
      [],
    );
  });

  it('skips 100 MB with the reason, and leaves the owner able to paste it', async () => {
    const me = user();
    const watcher = await watch(me);
    display.copy(Buffer.alloc(100 * 1024 * 1024, 'x'));
    assert.equal((await watcher.next()).skipped, 'its 100 MB are over the size limit of 16 MB');
    assert.equal((await paste('-t', 'TARGETS')).stdout, 'TARGETS\nUTF8_STRING\n');
  });

  it('is not held up by an owner that never answers, and says so in the end', async () => {
    const me = user();
    const watcher = await watch(me);
    const { asked } = await own();
    await until(() => asked.length > 0);
    display.copy('next');
    assert.ok((await watcher.next()).id);
    assert.deepEqual(me.texts(), ['next']);

    const impatient = await Selection.open(display.name, 100);
    cleanups.push(() => impatient.close());
    const reading = new Promise(
      (resolve) => (impatient.onChange = (change) => resolve(change.read(100))),
    );
    await own();
    assert.match((await reading).skipped, /did not hand it over/);
  });

  it('makes one clip of a copy that two watchers see, even where duplicates are kept', async () => {
    const me = user({ duplicates: 'keep' });
    await Promise.all([watch(me), watch(me)]);
    for (const [index, text] of ['same', 'same', 'other'].entries()) {
      display.copy(text);
      await until(() => me.texts().length > index);
    }
    assert.deepEqual(me.texts(), ['other', 'same', 'same']);
  });

  it('marks no clip once the owner has quit', async () => {
    const me = user();
    const watcher = await watch(me);
    const owner = display.copy('brief');
    const { id } = await watcher.next();
    assert.equal(readUnit(me.store, 0).current, id);
    owner.kill();
    await eventually(() => assert.equal(readUnit(me.store, 0).current, null));
  });

  it('outlives an X server that dies, and watches the one that follows', async () => {
    const me = user();
    const watcher = await watch(me);
    await display.stop();
    await watcher.says(/has gone away/);
    display = await startDisplay(display.name);
    // Takes the atom numbers that the watcher's names had on the old server.
    await own({ one: '', two: '', three: '' });
    await watcher.says(/Watching[^]*Watching/);
    display.copy('again');
    await eventually(() => assert.deepEqual(me.texts(), ['again']));
  });

  it('offers a large picture to other programs, and does not capture it again', async () => {
    const me = user();
    const watcher = await watch(me);
    const selection = await Selection.open(display.name);
    cleanups.push(() => selection.close());
    const picture = randomBytes(1_000_001);
    await selection.offer({ 'image/png': picture });
    assert.ok((await paste('-t', 'image/png')).bytes.equals(picture));
    display.copy('after');
    await watcher.next();
    assert.deepEqual(me.texts(), ['after']);
  });

  it('answers TIMESTAMP and MULTIPLE, sends a large clip by INCR, and refuses a request from before', async () => {
    const selection = await Selection.open(display.name);
    const x = await Connection.open(display.name);
    cleanups.push(
      () => selection.close(),
      () => x.close(),
    );
    await selection.offer({ small: Buffer.from('tiny'), large: Buffer.alloc(300_000) });
    const names =
      'CLIPBOARD TIMESTAMP MULTIPLE ATOM_PAIR INCR INTEGER small large missing a b c d'.split(' ');
    const atoms = await x.atoms(names);
    const window = x.createWindow();
    const get = (name) =>
      x.ask((reply) => x.client.GetProperty(0, window, atoms[name], 0, 0, 100, reply));
    async function convert(target, into, time = 0) {
      const events = listen(x, window, 30_000);
      x.client.ConvertSelection(window, atoms.CLIPBOARD, atoms[target], atoms[into], time);
      return (await events.next(({ name }) => name === 'SelectionNotify')).property;
    }

    assert.match((await paste('-t', 'TARGETS')).stdout, /^TARGETS\nTIMESTAMP\nMULTIPLE\nsmall\n/);
    await convert('TIMESTAMP', 'a');
    assert.equal((await get('a')).type, atoms.INTEGER);
    const since = (await get('a')).data.readUInt32LE();
    assert.equal(await convert('small', 'a', since), atoms.a);
    assert.equal(await convert('small', 'a', since - 1), 0);

    const pairs = ['small', 'b', 'missing', 'c', 'large', 'd'].map((name) => atoms[name]);
    x.client.ChangeProperty(0, window, atoms.a, atoms.ATOM_PAIR, 32, pairs);
    assert.equal(await convert('MULTIPLE', 'a'), atoms.a);
    assert.deepEqual(
      [...new Uint32Array(new Uint8Array((await get('a')).data).buffer)],
      pairs.with(3, 0),
    );
    assert.equal(String((await get('b')).data), 'tiny');
    assert.equal((await get('d')).type, atoms.INCR);
  });

  it('keeps a plain copy that follows a marked one, and a picture too', async () => {
    const me = user();
    const watcher = await watch(me);
    for (const copy of [
      () => display.copy('plain'),
      () => display.copy(ilbmToPng(PICTURE), '-t', 'image/png'),
    ]) {
      await own({ UTF8_STRING: 'hunter2', 'x-kde-passwordManagerHint': 'secret' });
      await watcher.next();
      copy();
      assert.ok((await watcher.next()).id);
    }
  });

  it('says what it can watch, and fails clearly where there is no display', async function () {
    const me = user();
    process.env.DISPLAY = display.name;
    cleanups.push(() => delete process.env.DISPLAY);
    if (process.platform === 'linux') assert.match(await describeClipboardSource(), /^X11 events/);
    await display.stop();
    for (const [DISPLAY, message] of [
      ['', /DISPLAY is not set/],
      [display.name, /cannot be watched/],
      ['nonsense', /cannot be watched/],
    ]) {
      const { status, stderr } = await me.cli(['clip', 'watch'], { env: { ...me.env, DISPLAY } });
      assert.match(stderr, message);
      assert.equal(status, 10);
    }
  });
});
