// From the first start to a working day, beside VS Code's own terminal.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { storedCommands } from '../support/terminal';
import { eventually, until } from '../support/until';
import { useWorkbench } from '../support/workbench';

const TASK = {
  label: 'lint',
  type: 'shell',
  command: "echo 'a.txt:1: planted problem'",
  problemMatcher: {
    owner: 'lint',
    pattern: { regexp: '^(.*):(\\d+): (.*)$', file: 1, line: 2, message: 3 },
  },
};

describe('the console as the default terminal', () => {
  const code = useWorkbench({
    isFirstStart: true,
    files: {
      'a.txt': '',
      'sub/b.txt': '',
      '.vscode/tasks.json': JSON.stringify({ version: '2.0.0', tasks: [TASK] }),
    },
    home: { '.bashrc': "PS1='\\W % '\n" },
    settings: {
      'backtrail.console.ctrlR': true,
      'terminal.integrated.suggest.enabled': true,
      'terminal.integrated.suggest.quickSuggestions': false,
    },
  });
  const status = (text) => code.page.locator('.statusbar-item').getByText(text, { exact: true });
  const tab = (name) =>
    code.page
      .locator('.part.panel .single-terminal-tab, .terminal-tabs-entry')
      .filter({ hasText: name })
      .first();
  const stored = (command) => storedCommands(code.user).filter((each) => each.command === command);
  const userSettings = () =>
    JSON.parse(readFileSync(join(code.profile, 'user/User/settings.json'), 'utf8'));
  const press = (key) => code.page.keyboard.press(key);

  async function run(line, pattern) {
    await code.focusTerminal();
    await code.enter(line);
    return code.terminalShows(pattern);
  }

  async function newTerminal() {
    await code.command('Terminal: Create New Terminal');
    await code.terminalShows(/^project %$/);
  }

  /** VS Code reads its profiles at most every two seconds. */
  const profileIsListed = (isListed) =>
    until(async () => {
      await code.command('Terminal: Select Default Profile');
      await code.picks().filter({ hasText: 'bash' }).first().waitFor();
      const count = await code.picks().filter({ hasText: 'Backtrail Console' }).count();
      await press('Escape');
      return count > 0 === isListed;
    }, 'VS Code to read its profiles');

  async function hasWhatVsCodeGives(picture) {
    await tab('bash').waitFor();
    await run('sleep 600', /sleep 600$/);
    await tab('sleep').waitFor();
    await press('Control+c');
    await tab('bash').waitFor();
    await run('seq 200', /200\nproject %$/);
    assert.equal(await code.page.locator('.codicon-terminal-decoration-mark').count(), 0);
    await code.page.mouse.wheel(0, -200);
    await code.page.locator('.terminal-sticky-scroll.visible').waitFor({ state: 'attached' });
    // VS Code sees a space at the line's end if the keys after a space are echoed together.
    await code.page.keyboard.insertText('git che');
    await code.terminalShows(/git che$/);
    const suggestions = code.page.locator('.workbench-suggest-widget');
    // The extension that suggests may still be starting, and the list is not asked for twice.
    await until(async () => {
      await press('Control+Space');
      await suggestions
        .getByText(/checkout|No suggestions/)
        .first()
        .waitFor();
      if (await suggestions.getByText('checkout').first().isVisible()) return true;
      await press('Escape');
      await suggestions.waitFor({ state: 'hidden' });
    }, 'Terminal Suggest');
    await code.screenshot(picture);
    await press('Escape');
    await press('Control+u');
  }

  it('says that nothing is recorded, in the status bar, Search and the Commands view', async () => {
    await code.notification('Record your terminals?').waitFor();
    await code.screenshot('first-start');
    await status('Trail: terminals off').waitFor();
    await code.command('Backtrail: Search');
    await code.picks().filter({ hasText: 'No terminal is being recorded' }).waitFor();
    await press('Escape');
    await status('Trail: terminals off').click();
    await code.pick('Show Commands');
    await code.page.locator('.welcome-view').getByText('No terminal is being recorded.').waitFor();
  });

  it("sees what VS Code's own terminal has", async () => {
    await newTerminal();
    await hasWhatVsCodeGives('own-terminal');
    await code.command('Terminal: Kill All Terminals');
  });

  it('becomes the default with one yes, which also offers the import', async () => {
    await code.command('Notifications: Show Notifications');
    await code.page.locator('.notifications-center').getByText('Record My Terminals').click();
    await code.page.getByText("Bring your shell's past commands along?").first().waitFor();
    await code.command('Notifications: Clear All Notifications');
    await status('Trail').waitFor();
    assert.doesNotMatch(JSON.stringify(userSettings()), new RegExp(code.user.home));
    await profileIsListed(true);
  });

  it('has the same, and stores each command once even beside recordOtherTerminals', async () => {
    await code.configure({ 'backtrail.console.recordOtherTerminals': true });
    await newTerminal();
    await hasWhatVsCodeGives('console-terminal');
    await eventually(() =>
      assert.deepEqual(
        stored('seq 200').map(({ source }) => source),
        ['console'],
      ),
    );
  });

  it('recalls a command with Ctrl-R, in place of the half-typed line', async () => {
    await run('clear; echo status', /^status\nproject %$/);
    await until(() => stored('clear; echo status').length);
    await code.page.keyboard.type('ec stat');
    await code.terminalShows(/ec stat$/);
    await press('Control+r');
    await code.picks().filter({ hasText: 'clear; echo status' }).waitFor();
    await code.page.keyboard.type('u');
    assert.equal(await code.input().inputValue(), 'ec statu');
    await code.screenshot('recall');
    await press('Enter');
    await code.terminalShows(/^status\nproject % clear; echo status$/);
    await press('Control+u');
  });

  it("runs a command again in its own folder, and never in a server's input", async () => {
    await run('cd sub', /sub %$/);
    await run('touch made', /made\nsub %$/);
    await run('cd ..; cat > served', /served$/);
    rmSync(join(code.folder, 'sub/made'));
    await code.page.locator('.sidebar .monaco-list-row', { hasText: 'cat > served' }).waitFor();
    await code.contextMenu(
      code.page.locator('.sidebar .monaco-list-row').getByText('touch made', { exact: true }),
      'Run Again',
    );
    await until(() => existsSync(join(code.folder, 'sub/made')));
    assert.equal(readFileSync(join(code.folder, 'served'), 'utf8'), '');
  });

  it('shows a shell without hooks in the status bar, and forgets the last command from its menu', async () => {
    await run('clear; dash', /Nothing in dash is recorded/);
    await status('Trail: shell not recorded').click();
    await code.picks().filter({ hasText: 'Backtrail has hooks for' }).waitFor();
    await code.screenshot('status-menu');
    await code.pick('Forget the Last Command');
    await code.page.locator('.monaco-dialog-box').getByText('Forget', { exact: true }).click();
    await until(() => stored('clear; dash').length === 0);
    await run('exit', /sub %$/);
    await status('Trail').waitFor();
  });

  it('gives a console for a split, and keeps both through Reload Window', async () => {
    await code.command('Terminal: Kill All Terminals');
    await newTerminal();
    await code.command('Terminal: Split Terminal');
    await code.terminalShows(/^project %\n+project %$/);
    const [, pid] = await run('dropbuf && echo pid $$', /pid (\d+)\nproject %$/);
    await code.reload();
    await code.terminalShows(new RegExp(`pid ${pid}\n`));
    await code.command('Terminal: Kill All Terminals');
  });

  it('records a task once, whose problem matcher still works', async () => {
    await code.command('Tasks: Run Task');
    await code.pick('lint');
    await code.terminalShows(/^a.txt:1: planted problem/m);
    await code.command('View: Focus Problems (Errors, Warnings, Infos)');
    await code.page.locator('.markers-panel').getByText('planted problem').waitFor();
    await eventually(() =>
      assert.deepEqual(
        stored(TASK.command).map(({ source, exitCode, output }) => [source, exitCode, output]),
        [['task', 0, 'a.txt:1: planted problem\n']],
      ),
    );
    await code.command('Terminal: Kill All Terminals');
  });

  it('gives the plain shell on a machine that shares the settings and has no Backtrail', async () => {
    rmSync(join(code.user.home, '.local/share/backtrail'), { recursive: true });
    // After some starts, VS Code looks for its profiles again only when such a setting changes.
    await code.configure({ 'terminal.integrated.useWslProfiles': false });
    await until(async () => {
      await code.command('Terminal: Select Default Profile');
      const text = await code.picks().filter({ hasText: 'Backtrail Console' }).textContent();
      await press('Escape');
      return /bin\/bash/.test(text);
    }, 'VS Code to read its profiles');
    await newTerminal();
    await run('echo "[$BACKTRAIL_CONSOLE]"', /^\[\]\nproject %$/m);
  });

  it('is undone by one command', async () => {
    await code.command('Backtrail: Stop Recording My Terminals');
    await status('Trail: terminals off').waitFor();
    await eventually(() =>
      assert.doesNotMatch(JSON.stringify(userSettings()), /Backtrail Console|record/),
    );
  });
});
