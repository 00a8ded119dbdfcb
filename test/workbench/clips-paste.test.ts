import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesHolding, TOKEN } from '../clips/support';
import { signalExtensionHosts } from '../support/extension-hosts';
import { eventually, until } from '../support/until';
import { useWorkbench } from '../support/workbench';
import { driveClips, ON_LABEL } from './clips-support';

const CODE = 'function sum(a, b) {\n  const total = a + b;\n  log(total);\n  return total;\n}\n';
const COMMIT_BOX = {
  'package.json': JSON.stringify({
    ...{ name: 'box', publisher: 'test', version: '1.0.0', main: 'main.js' },
    ...{ engines: { vscode: '^1.90.0' }, activationEvents: ['*'] },
  }),
  'main.js':
    "exports.activate = () => require('vscode').scm.createSourceControl('box', 'Box').createResourceGroup('a', 'A');",
};

describe('Paste from History in the workbench', () => {
  const code = useWorkbench({
    files: {
      'sum.js': CODE,
      'notes.txt': 'one\ntwo\n',
      'busy.txt': 'first\nsecond\nthird\n',
      'setup.txt': `run it\nwith ${TOKEN}\n`,
    },
    otherExtension: COMMIT_BOX,
    settings: { 'workbench.editor.enablePreview': false },
  });
  const { view, rows, row, clip, clipboard, editorIs, inNotices, press } = driveClips(code);
  const newestIs = (text) =>
    eventually(async () => assert.equal((await clip('GetTextItem', '0')).stdout, text));
  const pick = (text) => code.picks().filter({ hasText: text }).first();
  const pressButton = async (text, name) => {
    await pick(text).hover();
    await pick(text).getByLabel(name, { exact: true }).click();
  };
  const revert = async () => {
    await code.open('notes.txt');
    await code.command('File: Revert File');
    await editorIs('one\ntwo\n');
  };

  it('has few entries in the palette, and the rest under Clips…', async () => {
    await code.openPalette('Backtrail clip');
    await code.picks().filter({ hasText: 'Clips…' }).waitFor();
    assert.equal(
      await code
        .picks()
        .filter({ hasText: /Backtrail: .*Clip(board|s…| )/ })
        .count(),
      1,
    );
    await press('Escape');
    await code.command('Backtrail: Clips…');
    await pick('Clear Clipboard').waitFor();
    await code.screenshot('clips-menu');
    await code.pick('Show Clips');
    await view().getByText('No clips yet').waitFor();
  });

  it('tells alike clips apart by their lines and a preview, and leaves the editors as they were', async () => {
    await code.open('sum.js');
    await press('Control+Home', 'Shift+ArrowDown', 'Shift+ArrowDown');
    for (const lines of [3, 4, 5]) {
      await press('Shift+ArrowDown', 'Control+c');
      await newestIs(`${CODE.split('\n', lines).join('\n')}\n`);
    }
    await code.open('notes.txt');
    await press('Shift+Alt+v');
    await pick('5 lines').waitFor();
    const previewed = async () =>
      (await code.editorText('.monaco-editor[data-uri^="backtrail-preview"]')).trimStart();
    await eventually(async () => assert.equal(await previewed(), CODE));
    await press('ArrowDown', 'ArrowDown');
    await eventually(async () =>
      assert.equal(await previewed(), CODE.slice(0, CODE.indexOf('  return'))),
    );
    await code.screenshot('clips-picker');
    await press('Escape');
    await until(async () => (await code.page.locator('.editor-group-container').count()) === 1);
    await code.page.waitForSelector('.monaco-editor.focused[data-uri$="notes.txt"]');
    assert.equal(await code.page.locator('.tab.dirty').count(), 0);
  });

  it('pins and deletes from the rows, and offers a clipboard that was not captured', async () => {
    await code.page.evaluate('navigator.clipboard.writeText("from elsewhere")');
    await press('Shift+Alt+v');
    await pressButton('3 lines', 'Pin');
    await code.picks().first().filter({ hasText: '3 lines' }).waitFor();
    await pressButton('4 lines', 'Delete');
    await pick('4 lines').waitFor({ state: 'detached' });
    await code.pick('from elsewhere');
    await editorIs('from elsewhereone\ntwo\n');
    await code.page.waitForSelector('.monaco-editor.focused[data-uri$="notes.txt"]');
    assert.deepEqual(filesHolding(code.user.data, 'elsewhere'), []);
    await revert();
  });

  it('pastes a whole line as a line, also from the palette', async () => {
    await press('Control+Home', 'Control+c');
    await newestIs('one\n');
    await press('ArrowDown', 'ArrowRight', 'Shift+Alt+v');
    await code.pick('one');
    await editorIs('one\none\ntwo\n');
    await code.command('Backtrail: Paste from History');
    await code.pick('one');
    await editorIs('one\none\none\ntwo\n');
    await code.page.getByText('Ln 4, Col 2').waitFor();
    await revert();
  });

  it('pastes several selected clips in the order of their selection', async () => {
    await clip('PutText', 'alpha');
    await clip('PutText', 'beta');
    await press('Control+End');
    await row('beta').and(code.page.locator('.selected')).waitFor();
    await row('alpha').click(ON_LABEL);
    await row('beta').click({ ...ON_LABEL, modifiers: ['Control'] });
    await press('Enter');
    await editorIs('one\ntwo\nalpha\nbeta');
    await revert();
  });

  it('holds a doubtful copy off the disk, pastes it, and keeps it on request', async () => {
    await code.open('setup.txt');
    await press('Control+a', 'Control+c');
    await view().getByText('Line 2 of the last copy looks like a secret').waitFor();
    await clip('PutText', 'later');
    await code.open('notes.txt');
    await press('Control+Home', 'Shift+Alt+v');
    await pick('Line 2 looks like a secret').waitFor();
    await code.screenshot('clips-doubtful');
    await code.pick('run it');
    await editorIs(`run it\nwith ${TOKEN}\none\ntwo\n`);
    await revert();
    assert.deepEqual(filesHolding(code.user.data, TOKEN), []);
    await code.contextMenu(row('run it'), 'Keep Anyway');
    await newestIs(`run it\nwith ${TOKEN}\n`);
    await eventually(async () =>
      assert.equal(await rows().filter({ hasText: 'run it' }).count(), 1),
    );
  });

  it('never writes into the file from the find box', async () => {
    await code.open('notes.txt');
    await press('Control+f');
    await code.page.locator('.find-widget.visible').waitFor();
    await code.command('Backtrail: Paste from History');
    await code.pick('alpha');
    await inNotices('The clip is on the clipboard');
    assert.equal(await clipboard(), 'alpha');
    await editorIs('one\ntwo\n');
  });

  it('pastes into the commit box, and into the editor, while a terminal is open', async () => {
    await clip('PutText', 'Subject\n\nBody');
    await code.command('Terminal: Create New Terminal');
    await code.terminalShows(/project [$#]/);
    await code.page.locator('.activitybar').getByRole('tab', { name: 'Source Control' }).click();
    await code.page.locator('.scm-editor').click();
    await press('Shift+Alt+v');
    await code.pick('Subject');
    await eventually(async () =>
      assert.equal(await code.editorText('.scm-editor'), 'Subject\n\nBody'),
    );
    await editorIs('one\ntwo\n');

    await code.open('notes.txt');
    await press('Control+End');
    await code.command('Backtrail: Paste from History');
    await code.pick('Subject');
    await editorIs('one\ntwo\nSubject\n\nBody');
    await press('Control+z');
    await editorIs('one\ntwo\n');
    assert.equal(await clipboard(), 'Subject\n\nBody');
  });

  it("says when another editor's rule holds, and can drop that editor", async () => {
    const other = join(code.user.data, 'editor-other.json');
    writeFileSync(
      other,
      JSON.stringify({ editor: 'Insiders', 'backtrail.trail.keepOutputDays': 90 }),
    );
    await code.configure({ 'backtrail.trail.keepOutputDays': 7 });
    await inNotices('Insiders shares this trail', (notice) =>
      notice.getByText('I Do Not Use That Editor').click(),
    );
    await eventually(() => assert.throws(() => readFileSync(other), /ENOENT/));
  });

  it('keeps each of the copies made while the extension host is busy, and a cut', async () => {
    await code.open('busy.txt');
    signalExtensionHosts(code, 'SIGSTOP');
    try {
      await press('Control+Home', 'Shift+End', 'Control+c');
      await press('Control+Home', 'ArrowDown', 'Shift+End', 'Control+x');
      await until(async () => (await clipboard()) === 'second');
    } finally {
      signalExtensionHosts(code, 'SIGCONT');
    }
    await newestIs('second');
    assert.equal((await clip('GetTextItem', '1')).stdout, 'first');
  });
});
