import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesHolding } from '../clips/support';
import { PICTURE } from '../iff/build';
import { eventually, until } from '../support/until';
import { useWorkbench } from '../support/workbench';
import { driveClips, labels, listIs, ON_LABEL } from './clips-support';

const MARKUP = '$(zap) **bold** [x](command:workbench.action.quit) <b>';
/** What is left once the clips that tests add for a moment have been deleted. */
const KEPT = ['Pinned', 'first apple', 'ILBM 64 B', 'a1 ⏎ a2 ⏎ b1 ⏎ b2', 'second banana'];

describe('clips in the workbench', () => {
  const code = useWorkbench({
    files: {
      'notes.txt': 'first apple\nsecond banana\nthird cherry\n',
      'cursors.txt': 'a1\na2\nb1\nb2\n',
      'crlf.txt': 'x\r\ny',
      '.env': 'GREETING=quokka\n',
      'picture.iff': PICTURE,
    },
  });
  const { view, rows, row, marked, clip, clipboard, editorIs, inNotices, press } = driveClips(code);
  const newestIs = (text) =>
    eventually(async () => assert.equal((await clip('GetTextItem', '0')).stdout, text));
  const button = (name) =>
    code.page.locator('.monaco-dialog-box').getByRole('button', { name, exact: true });
  const titleAction = async (name) => {
    await view().hover();
    await view().getByRole('button', { name }).first().click();
  };
  const newFile = async () => {
    await code.command('File: New Untitled Text File');
    await code.page.waitForSelector('.monaco-editor.focused[data-uri^="untitled"]');
  };

  it('says on the first run which copies it keeps', async () => {
    await inNotices('keeps what you copy in an editor', async (notice) => {
      await notice.getByText('Change…').click();
      await listIs(code.picks(), ['auto', 'editor', 'window', 'system']);
      await press('Escape');
    });
  });

  it('keeps a copy and a cut although the view was never opened', async () => {
    await code.open('notes.txt');
    await press('Shift+End', 'Control+c');
    await newestIs('first apple');
    await press('ArrowDown', 'Home', 'Shift+End', 'Control+x');
    await newestIs('second banana');
    await code.page.locator('.activitybar').getByRole('tab', { name: 'Backtrail' }).click();
    await listIs(rows(), ['second banana', 'first apple']);
    await listIs(marked(), ['second banana']);
    assert.match(await row('first apple').textContent(), /notes\.txt:1 · now/);
  });

  it('leaves ordinary paste alone, and replaces it by Next and Previous Clip', async () => {
    await code.open('notes.txt');
    await press('Control+v');
    await editorIs('first apple\nsecond banana\nthird cherry\n');
    await press('Shift+Alt+n');
    await editorIs('first apple\nfirst apple\nthird cherry\n');
    await listIs(marked(), ['first apple']);
    assert.equal(await clipboard(), 'first apple');
    await press('Shift+Alt+p');
    await editorIs('first apple\nsecond banana\nthird cherry\n');
    await press('Home', 'Shift+Alt+n');
    await listIs(marked(), ['first apple']);
    await editorIs('first apple\nsecond banana\nthird cherry\n');
    await listIs(rows(), ['second banana', 'first apple']);
    await press('Control+s');
  });

  it('pastes an older clip from the history, as one step to undo', async () => {
    await newFile();
    await press('Shift+Alt+v');
    await listIs(code.picks(), ['second banana', 'first apple']);
    await press('Escape');
    await code.input().waitFor({ state: 'hidden' });
    await code.page.keyboard.type('<');
    await press('Shift+Alt+v', 'Shift+Alt+v');
    await listIs(code.picks().and(code.page.locator('.focused')), ['first apple']);
    await press('Enter');
    await editorIs('<first apple');
    await press('Control+z');
    await editorIs('<');
  });

  it('searches whole clips, newest first, and takes Enter before the results', async () => {
    await clip('PutText', `heading\n${'filler\n'.repeat(2000)}apple pie`);
    await code.command('Backtrail: Paste from History');
    await code.input().fill('apple');
    await listIs(code.picks().locator('nth=1'), ['first apple']);
    assert.match(await code.picks().first().textContent(), /^heading.*apple pie/);
    await code.input().fill('BANANA sec');
    await press('Enter');
    await editorIs('<second banana');
    await clip('DeleteItem', '0');
    await code.command('View: Revert and Close Editor');
  });

  it('spreads a clip over as many cursors, with the line ends of the document', async () => {
    await code.open('cursors.txt');
    await press('Control+Home');
    await code.page
      .locator('.view-line', { hasText: 'b1' })
      .click({ modifiers: ['Alt'], position: { x: 1, y: 5 } });
    await press('Shift+ArrowDown', 'Shift+End', 'Control+c');
    await newestIs('a1\na2\nb1\nb2');
    await code.open('crlf.txt');
    await press('Control+Shift+ArrowDown', 'Shift+Alt+v');
    await code.pick('a1');
    await editorIs('a1\na2x\nb1\nb2y');
    await press('Control+s');
    const saved = () => readFileSync(join(code.folder, 'crlf.txt'), 'utf8');
    await eventually(() => assert.equal(saved(), 'a1\r\na2x\r\nb1\r\nb2y'));
  });

  it('skips a copy from .env, says why, and marks no clip', async () => {
    await code.open('.env');
    await press('Shift+End', 'Control+c');
    await view().getByText('skipped because files that match .env* are excluded').waitFor();
    await listIs(marked(), []);
    assert.deepEqual(filesHolding(code.user.data, 'quokka'), []);
  });

  it('pauses in the status bar and resumes in the title of the view', async () => {
    await code.page.getByRole('button', { name: 'Backtrail keeps what you copy.' }).click();
    await view().getByText('Capture is paused.').waitFor();
    await code.open('notes.txt');
    await press('Control+End', 'ArrowUp', 'Shift+End', 'Control+c');
    await titleAction('Resume Keeping Copies');
    await view().getByText('skipped because capture was paused').waitFor();
    assert.deepEqual(filesHolding(code.user.data, 'cherry'), []);
  });

  it('pins, copies by a double click, goes to the origin and compares', async () => {
    await code.contextMenu(row('first apple'), 'Pin');
    await listIs(rows(), ['Pinned', 'first apple', 'a1 ⏎ a2 ⏎ b1 ⏎ b2', 'second banana']);
    await row('second banana').dblclick(ON_LABEL);
    await eventually(async () => assert.equal(await clipboard(), 'second banana'));
    await code.contextMenu(row('a1'), 'Go to Origin');
    // VS Code gives the focus back to a view that it is still redrawing.
    await code.page.waitForSelector('.monaco-editor[data-uri$="cursors.txt"] .selected-text');
    await code.contextMenu(row('second banana'), 'Compare');
    await code.pick('first apple');
    await eventually(async () =>
      assert.equal(await code.editorText('.editor.original'), 'first apple'),
    );
  });

  it('keeps markup as text, and shows a picture as such', async () => {
    await clip('PutText', MARKUP);
    await code.command('Backtrail: Open File onto Clipboard…');
    await code.chooseFile(join(code.folder, 'picture.iff'));
    await listIs(marked(), ['ILBM 64 B']);
    assert.equal((await labels(rows()))[3], MARKUP);
    assert.equal(await view().locator('.codicon-zap').count(), 0);
    await row('bold').hover(ON_LABEL);
    await code.page.locator('.monaco-hover').getByText(MARKUP).waitFor();

    await code.contextMenu(row('ILBM'), 'Show');
    const image = code.page
      .frameLocator('iframe.webview')
      .frameLocator('#active-frame')
      .locator('img');
    await eventually(async () => assert.equal(await image.evaluate((img) => img.naturalWidth), 2));
    await code.contextMenu(row('ILBM'), 'Save As…');
    await code.chooseFile(join(code.folder, 'saved.png'));
    await until(() => readFileSync(join(code.folder, 'saved.png')).includes('PNG'));
    await code.screenshot('clips');
  });

  it('deletes the focused clip with Del, closes its tab, and leaves no trace', async () => {
    await code.contextMenu(row('bold'), 'Show');
    await editorIs(MARKUP);
    await row('ILBM').click(ON_LABEL);
    await press('ArrowDown', 'Delete');
    await listIs(rows(), KEPT);
    await until(async () => (await code.editorText()) !== MARKUP);
    await eventually(() => assert.deepEqual(filesHolding(code.user.data, '**bold**'), []));
  });

  it('says so when the editor in front takes no paste', async () => {
    await code.contextMenu(row('banana'), 'Show');
    await editorIs('second banana');
    await code.contextMenu(row('first apple'), 'Paste');
    await inNotices('This editor is read-only');
    await code.command('View: Close Editor');
  });

  it('offers the script commands to pick from in the palette', async () => {
    await code.command('Backtrail: Run a Clip Script Command…');
    await code.page.getByText('A lone ? lists them all').waitFor();
    await code.enter('?');
    await code.pick('GetTextItem');
    await until(async () => (await code.input().inputValue()) === 'GetTextItem ');
    await code.enter('2');
    await inNotices('second banana');
  });

  it('inserts into a terminal without running anything', async () => {
    await clip('PutText', 'echo one\x1b[201~\rtouch ran\n');
    await code.command('Terminal: Create New Terminal');
    await code.terminalShows(/project [$#]/);
    await press('Shift+Alt+v');
    await code.pick('echo one');
    await code.terminalShows(/^project [$#] echo one␛\[201~ touch ran$/);
    await code.command('Terminal: Kill All Terminals');
    await clip('DeleteItem', '0');
  });

  it("shows a script's lock, and lifts it", async () => {
    await clip('LockHistory');
    await clip('LockHistory');
    await view().getByText('A script has locked the history').waitFor();
    await titleAction('Unlock Clips');
    await view().getByText('A script has locked').waitFor({ state: 'detached' });
    assert.equal((await clip('UnlockHistory')).status, 5);
  });

  it("answers a script's requesters and window commands", async () => {
    for (const [args, answer, status] of [
      [[], 'OK', 5],
      [[], 'Cancel', 0],
      [['GADGETS', 'Red|Green|None'], 'Green', 2],
      [['GADGETS', 'Red|Green|None'], 'None', 0],
    ]) {
      const asked = clip('RequestResponse', 'Colours', 'Which?', ...args);
      await button(answer).click();
      assert.equal((await asked).status, status);
    }
    const asked = clip('RequestFile', 'PATH', code.folder, 'PATTERN', '#?.iff');
    await code.pick('picture.iff');
    assert.equal((await asked).stdout, `${join(code.folder, 'picture.iff')}\n`);

    const width = async () => (await code.page.locator('.part.sidebar').boundingBox()).width;
    const usual = await width();
    await clip('ZoomWindow');
    await until(async () => (await width()) > usual);
    await clip('UnZoomWindow');
    await until(async () => (await width()) === usual);
    await clip('Hide');
    await until(async () => (await clip('IsOpen')).status === 5);
    await clip('Show');
    await until(async () => (await clip('IsOpen')).stdout === '1\n');
  });

  it('copies to a private unit, and switches the view to it', async () => {
    await code.open('notes.txt');
    await press('Control+Home', 'Control+Shift+ArrowRight');
    await code.command('Backtrail: Copy to Another Clipboard (Unit)…');
    await code.input().fill('Unit 77');
    await code.pick('Unit 77');
    await until(async () => (await clip('--unit', '77', 'GetTextClip')).stdout === 'first');
    await titleAction('Switch to Another Clipboard (Unit)…');
    await listIs(code.picks(), ['System clipboard', 'Unit 77']);
    await code.pick('Unit 77');
    await listIs(rows(), ['first']);
  });

  it('still has the clips after a restart', async () => {
    await code.restart();
    await code.command('Backtrail: Focus on Clips View');
    await listIs(rows(), KEPT);
    assert.equal((await clip('PutItem', '2')).status, 0);
    assert.equal(await clipboard(), 'second banana');
  });

  it('exports, asks before deleting all, and imports again', async () => {
    const file = join(code.folder, 'my clips.jsonl');
    await code.command('Backtrail: Export Clips…');
    await until(async () => (await code.input().inputValue()) === `${code.user.home}/clips.jsonl`);
    await code.chooseFile(file);
    await inNotices('Clips exported');
    await row('ILBM').click(ON_LABEL);
    await press('Shift+Delete');
    await button('Keep Pinned').click();
    await listIs(rows(), ['Pinned', 'first apple']);
    await code.command('Backtrail: Delete All Clips…');
    await button('Delete All').click();
    await view().getByText('No clips yet').waitFor();
    await code.screenshot('clips-empty');
    await code.command('Backtrail: Import Clips…');
    await code.chooseFile(file);
    await inNotices('Clips imported: 4. Already there: 1.');
    await eventually(async () => assert.equal(await rows().count(), 5));
  });
});
