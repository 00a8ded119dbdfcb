import assert from 'node:assert/strict';
import { eventually } from '../support/until';
import { useWorkbench } from '../support/workbench';

const MAX_ENTRIES = 15;

describe('what a newcomer sees', () => {
  const code = useWorkbench();

  it(`is at most ${MAX_ENTRIES} entries in the palette of an empty window`, async () => {
    await code.page.locator('.statusbar').getByText('Trail').waitFor();
    await code.openPalette('Backtrail: ');
    await code.picks().filter({ hasText: 'Backtrail: Search' }).waitFor();
    await code.screenshot('palette');
    // Only the rows in sight exist, so walk through the list until it starts again.
    const focused = code.picks().and(code.page.locator('.focused')).locator('.label-name').first();
    const titles = [];
    for (let title; (title = await focused.innerText()) !== titles[0];) {
      titles.push(title);
      await code.page.keyboard.press('ArrowDown');
    }
    const ours = titles.filter((title) => title.startsWith('Backtrail: '));
    for (const title of ['Search', 'Console…', 'Clips…', 'Import…'])
      assert.ok(ours.includes(`Backtrail: ${title}`), title);
    assert.ok(ours.length <= MAX_ENTRIES, ours.join('\n'));
    await code.page.keyboard.press('Escape');
  });

  it('is the few settings that matter, before the others', async () => {
    await code.command('Preferences: Open Settings (UI)');
    await code.page.locator('.settings-editor .suggest-input-container').click();
    await code.page.keyboard.insertText('@ext:backtrail.backtrail');
    const keys = () =>
      code.page
        .locator('.settings-editor .setting-item-contents')
        .evaluateAll((rows) => rows.slice(0, 3).map((row) => row.dataset.key));
    await eventually(async () =>
      assert.deepEqual(await keys(), [
        'backtrail.console.ctrlR',
        'backtrail.clips.capture',
        'backtrail.trail.ignoreCommands',
      ]),
    );
    await code.screenshot('settings');
  });
});
