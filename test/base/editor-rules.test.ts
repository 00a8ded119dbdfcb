import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mirrorSettings, readEditors, removeEditor, updateSettings } from '../../src/base/settings';
import { CLIPS_DEFAULTS, clipSettings } from '../../src/clips/settings';
import { trailSettings } from '../../src/trail/settings';
import { tempDir } from '../support/sandbox';

describe('two editors with one data folder', () => {
  let home;
  beforeEach(() => (home = tempDir()));
  const start = (id, values, section = 'trail') => {
    const named = Object.entries(values).map(([name, value]) => [
      `backtrail.${section}.${name}`,
      value,
    ]);
    return mirrorSettings({ id, name: id, values: Object.fromEntries(named) }, home);
  };
  const ignored = () => trailSettings(home).ignoreCommands.toSorted();

  it("keep each other's rules, and each can drop only its own", async () => {
    await updateSettings({ 'backtrail.trail.ignoreCommands': ['by hand'] }, home);
    await start('stable', { ignoreCommands: ['a', 'both'], honorShellIgnore: true });
    await start('fork', { ignoreCommands: ['b', 'both'], honorShellIgnore: false });
    assert.deepEqual(ignored(), ['a', 'b', 'both', 'by hand']);
    await start('fork', {});
    assert.deepEqual(ignored(), ['a', 'both', 'by hand']);
    assert.equal(trailSettings(home).honorShellIgnore, true);
    await start('stable', {});
    assert.deepEqual([ignored(), trailSettings(home).honorShellIgnore], [['by hand'], false]);
  });

  it('keep their rules when they start at once, or another program rewrites settings.json', async () => {
    await Promise.all([
      start('stable', { ignoreCommands: ['a'] }),
      start('fork', { ignoreCommands: ['b'] }),
    ]);
    writeFileSync(join(home, 'settings.json'), '{}');
    assert.deepEqual(ignored(), ['a', 'b']);
  });

  it('keep the longer retention, also where it is the default', async () => {
    const limits = () =>
      ['keepOutputDays', 'keepCommandsDays', 'maxSizeMB'].map((name) => trailSettings(home)[name]);
    await start('stable', { keepOutputDays: 90 });
    await start('fork', { keepOutputDays: 7, keepCommandsDays: 7, maxSizeMB: 10 });
    assert.deepEqual(limits(), [90, 0, 1024]);
    await removeEditor(
      readEditors(home).find(({ id }) => id === 'stable'),
      home,
    );
    assert.deepEqual(limits(), [7, 7, 10]);
  });

  it('keep the default list of excluded files, and a history that is off', async () => {
    await start('stable', { maxClipSize: 0 }, 'clips');
    await start('fork', { excludeFiles: [], maxClips: 5, singleClick: true }, 'clips');
    assert.deepEqual(clipSettings(home), { ...CLIPS_DEFAULTS, maxClipSize: 0, singleClick: true });
  });

  it('leave a limit that no editor sets to settings.json', async () => {
    await updateSettings({ 'backtrail.trail.keepOutputDays': 3 }, home);
    await start('stable', {});
    assert.equal(trailSettings(home).keepOutputDays, 3);
  });
});
