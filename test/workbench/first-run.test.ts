import assert from 'node:assert/strict';
import { existsSync, globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { needsLogs } from '../support/needs';
import { writeFiles } from '../support/sandbox';
import { eventually, until } from '../support/until';
import { useWorkbench } from '../support/workbench';
import { driveClips, labels } from './clips-support';

describe('a new user', () => {
  const code = useWorkbench({
    files: { 'note.txt': 'a note\n' },
    home: { 'saved clips/.keep': '' },
  });
  const { clip, clipboard, inNotices, press } = driveClips(code);
  const step = (title) => code.page.locator('.getting-started-step', { hasText: title });

  it('opens the walkthrough, and sees a picture at each step', async () => {
    await code.command('View: Toggle Primary Side Bar Visibility');
    await code.command('Welcome: Open Walkthrough...');
    await code.pick('Get Started with Backtrail');
    for (const [title, picture] of [
      ['Convert text', 'translate'],
      ['Paste what you', 'clips'],
      ['Find anything', 'search'],
      ['Record your', 'console'],
    ]) {
      await step(title).locator('.step-title').click();
      const image = code.page.locator(`.getting-started-media img[srcset*="${picture}-light"]`);
      await until(() => image.evaluate((element) => element.naturalWidth));
    }
    await code.screenshot('walkthrough');
  });

  it('is offered nothing that needs a text editor while there is none', async () => {
    await code.page.locator('.statusbar').getByText('Trail').waitFor();
    for (const [query, present] of [
      ['Backtrail: Pa', 'Pause Recording'],
      ['Backtrail Console', 'Console…'],
    ]) {
      await code.openPalette(query);
      await code.picks().filter({ hasText: present }).first().waitFor();
      assert.doesNotMatch((await labels(code.picks())).join(), /Selected Lines/);
      await press('Escape');
    }
  });

  it("follows the walkthrough's buttons, which tick their steps off", async () => {
    const follow = async (title, button) => {
      if (!(await step(title).and(code.page.locator('.expanded')).count()))
        await step(title).locator('.step-title').click();
      await step(title).getByText(button, { exact: true }).click();
    };
    await follow('Record your', 'New Terminal');
    await code.terminalShows(/^project [$#]$/);
    await code.enter('echo my first');
    await until(async () => (await code.user.cli(['search', 'my first'])).stdout);
    await follow('Find anything', 'Search');
    await code.picks().filter({ hasText: 'echo my first' }).waitFor();
    await press('Escape');
    await follow('Paste what you', 'Show Clips');
    await code.page.getByText('No clips yet').waitFor();
    await until(
      async () => (await code.page.locator('.getting-started-step .complete').count()) === 3,
    );
    await follow('Convert text', 'New Rule File');
    await eventually(async () => assert.match(await code.editorText(), /colour\\_color/));
    await code.command('View: Revert and Close Editor');
  });

  it('saves the clipboard in the folder of the setting, clears it, and opens the file onto it', async () => {
    const folder = join(code.user.home, 'saved clips');
    const remote = { 'backtrail.clips.saveFolder': '~/saved clips' };
    writeFiles(code.profile, { 'user/Machine/settings.json': JSON.stringify(remote) });
    await until(() => readFileSync(join(code.user.data, 'settings.json'), 'utf8').includes('~/'));
    await clip('PutText', 'to keep');
    await code.command('Backtrail: Save Clipboard As…');
    await until(async () => (await code.input().inputValue()) === join(folder, 'clip.txt'));
    await code.chooseFile(join(folder, 'clip.txt'));
    await until(() => existsSync(join(folder, 'clip.txt')));
    await code.command('Backtrail: Clear Clipboard');
    await code.page.getByText('System clipboard: cleared.').waitFor();
    assert.equal(await clipboard(), '');
    await code.command('Backtrail: Open File onto Clipboard…');
    await code.chooseFile(join(folder, 'clip.txt'));
    await until(async () => (await clipboard()) === 'to keep');
  });

  it('finds a warning in the log instead, after asking for silence', async function () {
    needsLogs(this);
    await clip('ClearClipboard');
    await code.command('Backtrail: Show Clipboard');
    await inNotices('The clipboard is empty');
    await clip('SetPrefs', 'SILENT', '1');
    await code.command('Backtrail: Show Clipboard');
    const logs = () => globSync(join(code.profile, 'user/logs/**/Backtrail.log'));
    await until(() =>
      logs().some((log) => readFileSync(log, 'utf8').includes('clipboard is empty')),
    );
    await code.command('Notifications: Show Notifications');
    await code.page.getByText('No New Notifications').first().waitFor();
    await press('Escape');
  });
});

describe("beside an extension that has taken one of Backtrail's command ids", () => {
  const code = useWorkbench({
    otherExtension: {
      'package.json': JSON.stringify({
        ...{ name: 'rival', publisher: 'test', version: '1.0.0', engines: { vscode: '^1.100.0' } },
        ...{ main: 'main.js', activationEvents: ['*'], files: ['main.js'] },
      }),
      'main.js': `exports.activate = () =>
        require('vscode').commands.registerCommand('backtrail.translate.files', () => {});`,
    },
  });
  const { clip, inNotices } = driveClips(code);

  it('names the feature that cannot start, and the others work', async () => {
    await inNotices(/could not start Translate.*already exists/);
    await until(async () => (await clip('PutText', 'still works')).status === 0);
    await code.command('Backtrail: Search');
    await code.picks().filter({ hasText: 'still works' }).waitFor();
  });
});
