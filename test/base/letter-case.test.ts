import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { comparablePath, ignoresCase } from '../../src/base/letter-case';
import { tempDir, writeFiles } from '../support/sandbox';

describe('letter case in paths', () => {
  it('is what the disk does, for a folder, a file, a name without letters and a missing path', () => {
    const folder = writeFiles(tempDir(), { 'Name.txt': '', '1/2': '' });
    const expected = existsSync(join(folder, 'nAME.TXT'));
    for (const name of ['.', 'Name.txt', '1/2', 'missing/deeper'])
      assert.equal(ignoresCase(join(folder, name)), expected, name);
    assert.equal(comparablePath(join(folder, 'A')) === comparablePath(join(folder, 'a')), expected);
  });

  it('is not misled by two files whose names differ in case', () => {
    const folder = writeFiles(tempDir(), { a: '', A: '', B: '' });
    assert.equal(ignoresCase(folder), existsSync(join(folder, 'b')));
  });
});
