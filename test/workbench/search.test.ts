import assert from 'node:assert/strict';
import { beginCommand, finishCommand } from '../../src/trail/commands/record';
import { openStore } from '../../src/trail/store/store';
import { eventually } from '../support/until';
import { useWorkbench } from '../support/workbench';

describe('Search in VS Code', () => {
  const code = useWorkbench({ files: { 'a.txt': 'mine' } });
  before(() => {
    const store = openStore({ home: code.user.data });
    let startedAt = Date.now() - 60_000;
    for (const [command, output, exitCode, branch] of [
      ['npm test', 'start\nall good in 12 ms\n', 0, 'main'],
      ['npm test', 'start\nError: port taken\nat db.ts after 31 ms\n', 1, 'main'],
      ['npm test', 'start\nError: port taken\nat db.ts after 47 ms\n', 2, 'main'],
      ['make', `${'a'.repeat(60)}!\nno error here\nmade\n`, 0, 'topic'],
    ] as const) {
      const start = { command, branch, cwd: code.folder, pid: process.pid };
      const id = beginCommand(store, { ...start, startedAt: (startedAt += 1000) });
      finishCommand(store, id, { exitCode, durationMs: 5, output });
    }
    store.close();
  });
  const labels = async () =>
    (await code.picks().locator('.label-name').allTextContents()).map((text) => text.trim());
  // Nothing is being recorded here, so the offer to start follows the hits.
  const listed = (hits) =>
    eventually(async () => assert.deepEqual(await labels(), [...hits, 'Record My Terminals']));
  const shows = (pattern, editor?) =>
    eventually(async () => assert.match(await code.editorText(editor), pattern));
  const press = (name) =>
    code.page.locator(`.quick-input-widget [aria-label^="${name}"]:visible`).first().click();
  const tabs = () => code.page.locator('.tab .label-name').allTextContents();
  const BOTH = ['no error here', 'Error: port taken'];

  async function search() {
    await code.page.keyboard.press('Control+Shift+Alt+f');
    await code.page.getByText('Search the Trail').waitFor();
  }

  it('folds repeats, previews each hit, and leaves the editors as they were', async () => {
    await code.page.locator('.explorer-folders-view').getByText('a.txt').click();
    await shows(/mine/);
    const before = await tabs();
    await search();
    await code.input().fill('error');
    await listed(BOTH);
    assert.match(await code.picks().nth(1).innerText(), /×2/);
    await shows(/\$ make.*no error here\n +3 {2}made/s);
    await code.page.keyboard.press('ArrowDown');
    await shows(/Error: port taken\n.*after 47 ms/);
    await code.screenshot('search-preview');
    await code.page.keyboard.press('Escape');
    await eventually(async () => assert.deepEqual(await tabs(), before));
    await shows(/^mine$/);
  });

  it('remembers the query, filters it, and outlives a pattern that never ends', async () => {
    await search();
    await listed(BOTH);
    await press('Match Case');
    await listed([BOTH[0]]);
    await press('Match Case');
    await press('Regular Expression');
    await listed(BOTH);
    await code.input().fill('^(a+)+$');
    await code.page.locator('.quick-input-progress.active').waitFor();
    await code.input().fill('por. taken|^no e');
    await eventually(async () => assert.equal(await code.picks().count(), 3));
    await code.page.locator('.quick-input-progress.active').waitFor({ state: 'detached' });
    await press('Filter by Console');
    await code.pick('branch main');
    await listed([BOTH[1]]);
  });

  it('opens all hits in one editor, whose headings lead to the outputs', async () => {
    await press('Open All Hits');
    await shows(/branch main · Hits: 2.*after 47 ms.*after 31 ms/s);
    await code.screenshot('search-all');
    await code.followLink(code.page.locator('.view-line .detected-link').first());
    await code.page.locator('.tab.active', { hasText: 'npm test #' }).waitFor();
  });

  it('compares with the last run that passed, and without durations', async () => {
    await code.command('Backtrail: Focus on Commands View');
    const row = code.page.locator('.sidebar .monaco-list-row').filter({ hasText: 'exit 2' });
    await code.contextMenu(row, 'Compare with Last Run That Passed');
    await shows(/all good in 12 ms/, '.monaco-diff-editor .editor.original');
    await code.page.getByRole('button', { name: 'Ignore Times' }).click();
    await shows(/after ‹duration›/, '.monaco-diff-editor .editor.modified');
    await code.screenshot('search-compare');
    await code.page.getByRole('button', { name: 'Addresses Too' }).click();
    await shows(/after 47 ms/, '.monaco-diff-editor .editor.modified');
  });
});
