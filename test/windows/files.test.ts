import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceFile } from '../../src/base/atomic-file';
import { findProgram } from '../../src/base/find-program';
import { isWindows } from '../../src/base/system';
import { sandbox, tempDir, writeFiles } from '../support/sandbox';

describe('files on Windows', () => {
  before(function () {
    if (!isWindows) this.skip();
  });

  it('replaces a file as soon as another program lets go of it', async () => {
    const path = join(writeFiles(tempDir(), { held: 'old' }), 'held');
    const holder = await open(path);
    let tries = 0;
    await replaceFile(path, 'new', undefined, async () => {
      if (++tries === 3) await holder.close();
    });
    assert.deepEqual([readFileSync(path, 'utf8'), tries >= 3], ['new', true]);
  });

  it('translates in place, and names a file that stays open', async () => {
    const me = sandbox({ 'r.translate': 'a\\_b\n', 'free.txt': 'aaa', 'held.txt': 'aaa' });
    const holder = await open(join(me.home, 'held.txt'));
    const { status, stderr } = await me.cli([
      'translate',
      'r.translate',
      '--in-place',
      'held.txt',
      'free.txt',
    ]);
    await holder.close();
    assert.match(stderr, /held\.txt is open in another program/);
    const texts = ['held.txt', 'free.txt'].map((name) => readFileSync(join(me.home, name), 'utf8'));
    assert.deepEqual([status, texts], [1, ['aaa', 'bbb']]);
    assert.ok(!readdirSync(me.home).some((name) => name.endsWith('.tmp')));
  });

  it('finds a program by its name without the extension', () => {
    assert.match(findProgram('cmd'), /system32\\cmd\.exe$/i);
    const script = join(tempDir(), 'tool.cmd');
    writeFileSync(script, '');
    assert.equal(findProgram(script.slice(0, -4)).toLowerCase(), script.toLowerCase());
  });
});
