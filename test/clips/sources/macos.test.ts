import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMac, isWindows } from '../../../src/base/system';
import { Pasteboard } from '../../../src/clips/sources/macos/pasteboard';
import { run, tempDir, writeFiles } from '../../support/sandbox';
import { until } from '../../support/until';

const TEXT = 'public.utf8-plain-text';

function collect(source) {
  const readings = [];
  source.onChange = async (change) => readings.push(await change.read(100_000));
  return () => until(() => readings.shift());
}

describe('the macOS pasteboard, with a stand-in for osascript', () => {
  let folder, osascript, source, next, count;
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  function copy(formats, more = {}) {
    const encoded = Object.entries<string>(formats).map(([type, data]) => [
      type,
      data && Buffer.from(data).toString('base64'),
    ]);
    writeFiles(folder, {
      'new.json': JSON.stringify({ count: ++count, formats: Object.fromEntries(encoded), ...more }),
    });
    renameSync(join(folder, 'new.json'), join(folder, 'board.json'));
  }

  beforeEach(async function () {
    if (isWindows) this.skip();
    folder = writeFiles(tempDir(), { 'reads.txt': '' });
    osascript = join(folder, 'osascript');
    const standIn = join(__dirname, 'osascript-stand-in.mjs');
    writeFileSync(
      osascript,
      `#!/bin/sh\nSTAND_IN='${folder}' exec '${process.execPath}' '${standIn}' "$@"\n`,
      { mode: 0o755 },
    );
    count = 0;
    copy({ [TEXT]: 'from before' });
    source = await Pasteboard.open(osascript);
    next = collect(source);
  });
  afterEach(() => source?.close());

  it('reads each new copy once, and nothing else', async () => {
    for (const [formats, reading] of [
      [
        { 'public.png': 'cells', [TEXT]: 'grüße 😀' },
        { type: 'FTXT', text: 'grüße 😀' },
      ],
      [
        { 'public.png': 'png', 'public.tiff': 'tiff' },
        { type: 'PNG', bytes: Buffer.from('png') },
      ],
      [{ 'public.tiff': 'tiff' }, { type: 'PNG', bytes: Buffer.from('PNG of tiff') }],
      [{ [TEXT]: 'x'.repeat(204_800) }, { skipped: 'its 200 KB are over the size limit of 98 KB' }],
      [{ [TEXT]: null }, { skipped: 'the program that holds the clipboard did not hand it over' }],
      [{ 'public.html': '<b>' }, { skipped: 'it is neither text nor a PNG picture' }],
      [{}, 'empty'],
    ]) {
      copy(formats);
      assert.deepEqual(await next(), reading);
    }
    assert.equal(read('reads.txt'), `${TEXT}\npublic.png\npublic.tiff\n${TEXT}\n${TEXT}\n`);
  });

  it('never reads a concealed or transient copy, even one that is marked late', async () => {
    for (const mark of [
      'org.nspasteboard.ConcealedType',
      'com.agilebits.onepassword',
      'org.nspasteboard.TransientType',
    ]) {
      copy({ [TEXT]: 'hunter2', [mark]: '' });
      assert.match((await next()).skipped, /marked it/);
    }
    const { onChange } = source;
    source.onChange = (change) => {
      source.onChange = onChange;
      copy({ [TEXT]: 'hunter2', 'org.nspasteboard.ConcealedType': '' }, { count });
      onChange(change);
    };
    copy({ [TEXT]: 'hunter2' });
    assert.equal(await next(), 'replaced');
    assert.match((await next()).skipped, /marked it as secret/);
    assert.equal(read('reads.txt'), '');
  });

  it('offers a picture, and knows it for its own', async () => {
    const picture = randomBytes(100_000);
    await (await Pasteboard.open(osascript)).offer({ 'image/png': picture });
    assert.equal(JSON.parse(read('board.json')).formats['public.png'], picture.toString('base64'));
    await until(async () => (await next()) === 'own');
  });

  it('ends with the reason when the child fails, falls silent or is missing', async () => {
    const impatient = await Pasteboard.open(osascript, 10);
    assert.match(await impatient.closed, /osascript has gone silent/);
    copy({}, { fault: 'crash' });
    assert.match(await source.closed, /osascript ended with 1/);
    await assert.rejects(
      Pasteboard.open(join(folder, 'missing')),
      /cannot be watched: .*no such file/,
    );
  });
});

describe('the macOS pasteboard itself', () => {
  // It would replace what a developer has copied.
  before(function () {
    if (!isMac || process.env.CI !== 'true') this.skip();
  });

  it("reads pbcopy's text, and knows its own offer", async () => {
    const source = await Pasteboard.open();
    const next = collect(source);
    try {
      await run('pbcopy', [], { input: 'from pbcopy' });
      assert.deepEqual(await next(), { type: 'FTXT', text: 'from pbcopy' });
      await (await Pasteboard.open()).offer({ 'image/png': randomBytes(100) });
      await until(async () => (await next()) === 'own');
    } finally {
      source.close();
    }
  });
});
