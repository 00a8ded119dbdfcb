import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { followLinks, replaceFile } from '../../src/base/atomic-file';
import { describeError } from '../../src/base/errors';
import { needsUnix } from '../support/needs';
import { tempDir, writeFiles } from '../support/sandbox';

describe('replacing a file', () => {
  let path;
  beforeEach(() => {
    const folder = writeFiles(tempDir(), { old: 'old' });
    path = (name) => join(folder, name);
  });

  it('keeps the mode of an old file, and gives a new one the mode asked for', async function () {
    needsUnix(this);
    fs.chmodSync(path('old'), 0o750);
    await replaceFile(path('old'), 'new', 0o600);
    await replaceFile(path('new'), 'new', 0o600);
    const modes = ['old', 'new'].map((name) => fs.statSync(path(name)).mode & 0o777);
    assert.deepEqual(modes, [0o750, 0o600]);
  });

  it('writes through symlinks, even to a target that is not there yet', async function () {
    needsUnix(this);
    for (const target of ['old', 'missing']) {
      fs.symlinkSync(target, path(`to-${target}`));
      await replaceFile(path(`to-${target}`), 'new');
      assert.equal(fs.readlinkSync(path(`to-${target}`)), target);
      assert.equal(fs.readFileSync(path(target), 'utf8'), 'new');
    }
  });

  it('follows a link among the folders of a missing file, and refuses a loop', async function () {
    needsUnix(this);
    fs.symlinkSync('real', path('link'));
    assert.equal(await followLinks(path('link/a/b')), path('real/a/b'));
    fs.symlinkSync('loop', path('loop'));
    await assert.rejects(replaceFile(path('loop'), ''), { code: 'ELOOP' });
    fs.symlinkSync('missing/../hidden-loop', path('hidden-loop'));
    await assert.rejects(replaceFile(path('hidden-loop'), ''), /too many symbolic links/);
  });

  it('leaves the old file and no litter when writing fails', async () => {
    const fail = async (file) => {
      await file.write('half');
      throw new Error('failed');
    };
    await assert.rejects(replaceFile(path('old'), fail), /failed/);
    assert.deepEqual(fs.readdirSync(path('.')), ['old']);
    assert.equal(fs.readFileSync(path('old'), 'utf8'), 'old');
  });

  it('names the file, not its temporary copy', async () => {
    const error = await replaceFile(path('missing/a'), '').catch((error) => error);
    assert.equal(describeError(error), `${path('missing/a')}: no such file or directory`);
  });
});
