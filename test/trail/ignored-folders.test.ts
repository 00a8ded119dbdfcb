import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ignoresCase } from '../../src/base/letter-case';
import { isInIgnoredFolder } from '../../src/trail/privacy/ignored-folders';
import { needsUnix } from '../support/needs';
import { tempDir } from '../support/sandbox';

describe('ignored folders and symbolic links', () => {
  let root;
  before(function () {
    needsUnix(this);
    root = tempDir();
    for (const folder of ['disk/acme/keys/old', 'disk/other/keys', 'clients', 'shared', 'open'])
      mkdirSync(join(root, folder), { recursive: true });
    for (const [link, target] of Object.entries({
      work: 'disk',
      'clients/acme': 'disk/acme',
      shortcut: 'disk/acme',
      'disk/acme/out': 'shared',
    }))
      symlinkSync(join(root, target), join(root, link));
  });

  for (const [setting, cwd, expected] of [
    ['/work/*/keys', 'disk/acme/keys/old', true],
    ['/work/**/old', 'disk/acme/keys/old', true],
    ['/disk/*/keys', 'shortcut/keys', true],
    ['/clients/*', 'disk/acme/keys', true],
    ['/clients/*', 'disk/other', false],
    ['/clients/*/keys', 'disk/acme', false],
    ['/disk/acme', 'shortcut/out', true],
    ['/disk/acme', 'shortcut/deleted/since', true],
    ['/work/not-yet', 'disk/not-yet', true],
    ['acme', 'shortcut', true],
    ['/disk/acme', 'open', false],
  ] as const) {
    it(`${setting} ${expected ? 'covers' : 'leaves'} ${cwd}`, () => {
      const path = setting.startsWith('/') ? root + setting : setting;
      assert.equal(isInIgnoredFolder(join(root, cwd), [path]), expected);
    });
  }

  it('ignores letter case where the disk does', () => {
    for (const setting of [join(root, 'DISK/Acme'), join(root, 'Disk/*/KEYS'), 'ACME'])
      assert.equal(isInIgnoredFolder(join(root, 'disk/acme/keys'), [setting]), ignoresCase(root));
  });
});
