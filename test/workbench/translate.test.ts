import assert from 'node:assert/strict';
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/lib/project';
import { run, writeFiles } from '../support/sandbox';
import { eventually } from '../support/until';
import { useWorkbench } from '../support/workbench';

const EXAMPLES = ['american.translate', 'letters/invitation.txt', 'letters/reply.txt'];
const files = Object.fromEntries(
  EXAMPLES.map((name) => [name, readFileSync(join(ROOT, 'examples', name), 'utf8')]),
);
const ODD_RULES = '$(zap) [a](command:x).translate';

describe('translate in the workbench', () => {
  const code = useWorkbench({
    files: {
      ...files,
      'note.txt': 'A grey colour\n',
      'letters/logo.png': '\0\0\0\x01',
      [ODD_RULES]: 'zz\\_y',
      'pets.csv': 'Katze,Maus,Hund\ncat,x,dog\n',
      'zoo/.gitignore': 'built.txt',
      ...Object.fromEntries(
        ['a', 'b', 'built', 'locked'].map((name) => [`zoo/${name}.txt`, 'cat concat colour']),
      ),
    },
  });
  const read = (name) => readFileSync(join(code.folder, name), 'utf8');
  const row = (name) =>
    code.page.locator('.explorer-folders-view').getByText(name, { exact: true });
  const press = (text, button) =>
    code.notification(text).getByRole('button', { name: button, exact: true }).click();

  async function translate(name, rules) {
    await code.contextMenu(row(name), 'Translate with Rules…');
    await code.pick(rules);
  }

  it('translates a file from the Explorer, after a diff and Apply', async () => {
    await translate('note.txt', 'american.translate');
    await eventually(async () =>
      assert.equal(await code.editorText('.monaco-diff-editor .modified'), 'A gray color\n'),
    );
    assert.equal(read('note.txt'), 'A grey colour\n');
    await code.notification('2 replacements').waitFor();
    await code.screenshot('translate-diff');
    await press('2 replacements in note.txt', 'Apply');
    await code.notification('Translated 1 file').waitFor();
    assert.equal(read('note.txt'), 'A gray color\n');
    await press('Translated 1 file', 'Undo');
    await eventually(() => assert.equal(read('note.txt'), 'A grey colour\n'));
  });

  it('offers the last rules first, and keeps their names plain text', async () => {
    await code.contextMenu(row('note.txt'), 'Translate with Rules…');
    await eventually(async () => assert.match(await code.picks().first().innerText(), /^american/));
    await code.screenshot('translate-pick');
    await code.pick('zap) [a](command:x)');
    const message = code.notification('has nothing to change');
    assert.match(await message.innerText(), /\(command:x\)\.translate/);
  });

  it('translates a folder, and undoes that after a reload', async () => {
    await translate('letters', 'american.translate');
    await code.notification('Skipped letters/logo.png, a binary file').waitFor();
    await code.notification('replacements in 2 files').waitFor();
    await code.page.locator('.multiDiffEntry .view-line').getByText('FALL PARTY').waitFor();
    await code.screenshot('translate-folder');
    // A look at another file must not close the diff.
    await row('note.txt').click();
    await code.page.locator('.tab.active').getByText('note.txt').waitFor();
    await code.page.locator('.tab').getByText('Translate with').click();
    await code.page.getByRole('button', { name: 'Apply Translation' }).click();
    await code.notification('Translated 2 files').waitFor();
    assert.match(read('letters/reply.txt'), /Fall is my favorite/);
    await code.reload();
    await code.command('Backtrail: Undo Last Translation');
    await code.notification('Restored 2 files').waitFor();
    for (const name of EXAMPLES) assert.equal(read(name), files[name]);
  });

  it("keeps quick runs within VS Code's limit on toasts, so that no warning is hidden", async () => {
    for (let round = 0; round < 3; round++) {
      await code.command('View: Close All Editors');
      await code.command('Notifications: Clear All Notifications');
      await translate('note.txt', 'zap) [a](command:x)');
      await code.notification('has nothing to change').waitFor();
      await translate('letters', 'american.translate');
      await code.notification('Skipped letters/logo.png').waitFor();
      await press('replacements in 2 files', 'Discard');
      await code.page.locator('.tab').getByText('Translate with').waitFor({ state: 'detached' });
    }
  });

  it('runs a table on the chosen files, leaving out the ignored and the read-only', async () => {
    chmodSync(join(code.folder, 'zoo/locked.txt'), 0o444);
    await code.contextMenu(row('zoo'), 'Translate with Rules…');
    await code.page.getByRole('button', { name: 'Whole Words' }).click();
    await code.picks().filter({ hasText: 'pets.csv' }).waitFor();
    await code.screenshot('translate-toggles');
    for (const choice of ['pets.csv', 'Katze', 'Hund', 'A header']) await code.pick(choice);
    await press('2 replacements in 2 files. 2 files left out', 'Choose Files…');
    await code.picks().filter({ hasText: 'ignored by git' }).waitFor();
    await code.screenshot('translate-choose');
    await code.pick('zoo/b.txt');
    await code.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await press('1 replacement in zoo/a.txt. 3 files left out', 'Apply');
    await eventually(() => assert.equal(read('zoo/a.txt'), 'dog concat colour'));
    for (const name of ['b', 'built', 'locked'])
      assert.equal(read(`zoo/${name}.txt`), 'cat concat colour');
  });

  it('offers to run a new rule file on the folder that it was made for, once saved too', async () => {
    await translate('zoo', 'New Rule File');
    const lens = code.page.locator('.codelens-decoration a').getByText('Run on zoo');
    await lens.waitFor();
    await code.command('File: Save As...');
    await code.chooseFile(join(code.folder, 'new.translate'));
    await code.page.locator('.tab.active').getByText('new.translate').waitFor();
    await lens.click();
    await press('2 replacements in 2 files', 'Discard');
  });

  it('highlights a rule file, and runs one entry from its CodeLens', async () => {
    await code.open('american.translate');
    const line = code.page.locator('.view-line').filter({ hasText: 'centre' });
    await eventually(async () =>
      assert.deepEqual(await line.locator('span > span').allInnerTexts(), [
        'centre',
        '\\_',
        'center',
      ]),
    );
    const lens = code.page.locator('.codelens-decoration a').getByText('Run Reply');
    await lens.waitFor();
    await code.screenshot('translate-rules');
    await lens.click();
    await press('replacements in out/reply.txt', 'Apply');
    await eventually(() => assert.deepEqual(readdirSync(join(code.folder, 'out')), ['reply.txt']));
  });

  it('asks before a file list writes outside the workspace, even through a symlink', async () => {
    symlinkSync(code.user.home, join(code.folder, 'home'));
    writeFiles(code.folder, { 'away.translate': 'grey\\_gray\n\nAway note.txt home/away.txt' });
    const away = join(code.user.home, 'away.txt');
    await code.open('away.translate');
    for (const choice of ['Cancel', 'Write']) {
      await code.page
        .locator('.editor-actions')
        .getByRole('button', { name: 'Run Translation' })
        .click();
      await press('1 replacement in home/away.txt', 'Apply');
      const dialog = code.page.locator('.monaco-dialog-box').filter({ hasText: away });
      await dialog.waitFor();
      assert.ok(!existsSync(away));
      await dialog.getByRole('button', { name: choice }).click();
    }
    await eventually(() => assert.equal(readFileSync(away, 'utf8'), 'A gray colour\n'));
  });

  it('cancels a run that would never end', async () => {
    writeFiles(code.folder, { 'endless.translate': 'y\\_\n\\n\\_\n\nEndless fifo note.txt' });
    await run('mkfifo', [join(code.folder, 'fifo')]);
    const feeder = run('sh', ['-c', 'exec yes > fifo'], { cwd: code.folder, timeout: 60_000 });
    await code.contextMenu(row('endless.translate'), 'Run Translation');
    await press('Translate with endless.translate: Endless', 'Cancel');
    await feeder;
    assert.equal(read('note.txt'), 'A grey colour\n');
    assert.equal(await code.page.locator('.notification-toast .codicon-error').count(), 0);
  });

  it('translates a selection from the editor, and a clip from its view', async () => {
    await code.open('note.txt');
    await code.page.keyboard.press('Control+Home');
    await code.page.keyboard.press('Shift+End');
    await code.page.keyboard.press('Control+c');
    await code.contextMenu(
      code.page.locator('.view-line').getByText('grey'),
      'Translate with Rules…',
    );
    await code.pick('american.translate');
    await press('2 replacements in note.txt', 'Apply');
    await code.page.locator('.tab.active.dirty').waitFor();
    await eventually(async () => assert.equal(await code.editorText(), 'A gray color\n'));

    const clip = (text) => code.page.locator('.sidebar .monaco-list-row').filter({ hasText: text });
    await code.page.locator('.activitybar [aria-label^="Backtrail"]').first().click();
    await code.contextMenu(clip('A grey colour').first(), 'Translate with Rules…');
    await code.pick('american.translate');
    await press('2 replacements', 'Apply');
    await clip('A gray color').first().waitFor();
  });
});
