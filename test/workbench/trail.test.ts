import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { insertClip } from '../../src/trail/clips/clips';
import { isPaused } from '../../src/trail/privacy/pause';
import { openStore } from '../../src/trail/store/store';
import { CLI, jsonLines } from '../support/sandbox';
import { eventually, until } from '../support/until';
import { useWorkbench } from '../support/workbench';
import { DAY, noise, record, TOKEN } from '../trail/support';

const HOSTILE = 'echo $(zap) **b** [x](command:workbench.action.quit)';
const FAILURE = 'src/db.ts:2:7 error: connect ECONNREFUSED 127.0.0.1:5432';
/** Calls a command as a menu does while the view is being drawn anew. */
const LOSES_A_ROW = {
  'package.json': JSON.stringify({
    name: 'lost-row',
    publisher: 'test',
    version: '1.0.0',
    engines: { vscode: '^1.100.0' },
    main: 'main.js',
    activationEvents: [],
    contributes: { commands: [{ command: 'lost.forget', title: 'Forget a Lost Row' }] },
  }),
  'main.js': `const { commands } = require('vscode');
    exports.activate = () => commands.registerCommand('lost.forget',
      () => commands.executeCommand('backtrail.trail.forget', undefined));`,
};

describe('the trail in VS Code', () => {
  const code = useWorkbench({
    settings: { 'backtrail.console.recordOtherTerminals': true },
    otherExtension: LOSES_A_ROW,
    files: { 'src/db.ts': 'import { open } from "db";\nconst db = open();\n' },
    home: {
      '.bashrc': "PS1='\\W \\$ '; HISTFILE=~/.unused_history\n",
      '.bash_history': 'make old-target\n',
      '.zsh_history': ': 1700000000:2;brew update\n: 1700000001:\n',
    },
  });
  let store;
  before(() => void (store = openStore({ home: code.user.data })));
  after(() => store?.close());

  let clock = Date.now();
  const run = (command, output = '', more = {}) =>
    record(store, command, output, {
      at: (clock = Math.max(clock + 10, Date.now())),
      cwd: code.folder,
      ...more,
    });
  const rows = () =>
    code.page.locator('.pane:has(.pane-header[aria-label^="Commands"]) .monaco-list-row');
  const row = (text) => rows().filter({ hasText: text }).first();
  const labels = async () =>
    (await code.picks().locator('.label-name').allTextContents()).map((text) =>
      text.replaceAll('\u200b', ''),
    );
  const listed = (expected) => eventually(async () => assert.deepEqual(await labels(), expected));
  const clipboard = () => code.page.evaluate('navigator.clipboard.readText()');
  const press = (name) =>
    code.page.locator(`.quick-input-widget [aria-label="${name}"]:visible`).first().click();
  const answer = (name) =>
    code.page.locator('.monaco-dialog-box').getByRole('button', { name, exact: true }).click();
  const log = async () =>
    jsonLines((await code.user.cli(['log', '--json'])).stdout).map(({ command }) => command);

  async function openTerminal() {
    await code.command('Terminal: Create New Terminal');
    await code.terminalShows(/project [$#]$/);
  }

  async function search(text) {
    await code.command('Backtrail: Search');
    await code.page.getByText('Search the Trail').waitFor();
    await code.input().fill(text);
  }

  it('says what to do while it is empty', async () => {
    await code.command('Backtrail: Focus on Commands View');
    await code.page.getByText('are kept here, with their output').waitFor();
    await code.screenshot('trail-empty');
    await search('');
    await code.picks().filter({ hasText: 'Nothing yet' }).waitFor();
    await code.page.keyboard.press('Escape');
  });

  it('lists commands by day as other processes record them, as plain text', async () => {
    run('git pull --rebase', 'Already up to date.\n', { at: Date.now() - DAY });
    run('npm test', '3 passing\n', { durationMs: 2 });
    run(HOSTILE, `${HOSTILE}\n`);
    run('npm test', `${noise(20_000)}${FAILURE}\n2 passing\n`, { exitCode: 1, durationMs: 4 });
    await row('npm test').filter({ hasText: 'exit 1 · 4 ms · project' }).waitFor();
    assert.ok((await row('echo').innerText()).replaceAll('\u200b', '').includes(HOSTILE));
    assert.equal(await code.page.locator('.codicon-zap').count(), 0);
    await row('Yesterday').click();
    await row('git pull').waitFor();
  });

  it('searches newest first, filters, and opens output at its line, with links', async () => {
    insertClip(store, { unit: 0, type: 'FTXT', text: 'host\nport 5432', createdAt: (clock += 10) });
    run('psql -p 5432', '', { cwd: '/elsewhere' });
    await search('5432');
    await listed(['psql -p 5432', 'host ⏎ port 5432', FAILURE]);
    await code.screenshot('trail-search');
    await press('Show this workspace');
    await listed([FAILURE]);
    await press('Show commands');
    await code.picks().filter({ hasText: 'Nothing matches' }).waitFor();
    await press('Show output');
    await code.page.getByText('Search the Trail · output · this workspace').waitFor();
    await code.input().fill('econnrefused DB.TS');
    await code.input().press('Enter');

    const line = code.page.locator('.view-line', { hasText: 'ECONNREFUSED' });
    await code.page.locator('.statusbar').getByText('(12 selected)').waitFor();
    await line.locator('.detected-link').first().waitFor();
    await code.screenshot('trail-output');
    await code.followLink(line.locator('.detected-link').first());
    await code.page.locator('.tab.active', { hasText: 'db.ts' }).waitFor();
    await code.page.locator('.statusbar').getByText('Ln 2, Col 7').waitFor();
  });

  it('copies a clip that was found, and a command as Markdown', async () => {
    await search('port host');
    await listed(['host ⏎ port 5432']);
    await code.page.keyboard.press('Enter');
    await eventually(async () => assert.equal(await clipboard(), 'host\nport 5432'));
    await code.contextMenu(row('git pull'), 'Copy Both as Markdown');
    await eventually(async () =>
      assert.equal(
        await clipboard(),
        '```console\n$ git pull --rebase\nAlready up to date.\n```\n',
      ),
    );
  });

  it("does not take the selection for a menu's row that VS Code has lost", async () => {
    await row('git pull').click();
    await code.page.locator('.tab.active', { hasText: 'git pull' }).waitFor();
    await code.command('Forget a Lost Row');
    await code.notification('The list changed just then').waitFor();
    assert.equal(await code.page.locator('.monaco-dialog-box').count(), 0);
    await code.command('Notifications: Clear All Notifications');
  });

  it('compares a command with its previous run', async () => {
    run('ls', 'a\nb\n');
    run('ls', 'a\nc\n', { exitCode: 3 });
    await code.contextMenu(row('exit 3'), 'Compare with Previous Run');
    await eventually(async () => {
      assert.match(await code.editorText('.monaco-diff-editor .editor.modified'), /c/);
      assert.match(await code.editorText('.monaco-diff-editor .editor.original'), /a\nb/);
    });
  });

  it('inserts a recent command, runs one by its button, and never runs a masked one', async () => {
    run(`touch masked; echo ${TOKEN}`);
    run('touch inserted');
    run('touch ran');
    run('touch far', '', { cwd: '/elsewhere' });
    const recent = async (text) => {
      await code.command('Backtrail: Run Recent Command');
      await code.picks().filter({ hasText: 'touch ran' }).first().waitFor();
      await code.input().fill(text);
    };
    await code.command('Backtrail: New Terminal');
    await code.terminalShows(/project [$#]$/);
    await recent('touch');
    await listed(['touch ran', 'touch inserted', 'touch masked; echo «masked»', 'touch far']);
    await code.screenshot('trail-recent');
    await code.pick('touch inserted');
    await code.terminalShows(/[$#] touch inserted/);
    await code.page.keyboard.press('Control+u');

    await recent('touch masked');
    await listed(['touch masked; echo «masked»']);
    await press('Run');
    await code.notification('held a secret').waitFor();
    await code.terminalShows(/[$#] touch masked/);
    await code.page.keyboard.press('Control+u');

    await recent('touch far');
    await listed(['touch far']);
    await press('Run');
    await answer('Cancel');

    await recent('touch ran');
    await listed(['touch ran']);
    await press('Run');
    await until(() => existsSync(join(code.folder, 'ran')));
    assert.deepEqual(
      ['inserted', 'masked', 'far'].filter((name) => existsSync(join(code.folder, name))),
      [],
    );
    await code.command('Terminal: Kill All Terminals');
  });

  it('imports the usual files, and exports', async () => {
    await code.command('Backtrail: Import…');
    await listed(['bash', 'zsh', 'Another file…']);
    await code.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    assert.match(
      await code.notification('Imported').innerText(),
      /Imported 2 commands\. Bad entries: 1, the first at line 2/,
    );
    // Only the rows in sight exist, and the import is still adding some.
    for (const [text, distance] of [
      ['No date', 200],
      ['Today', -200],
    ]) {
      await eventually(async () => {
        await row('psql').hover();
        await code.page.mouse.wheel(0, distance);
        assert.ok(await row(text).isVisible());
      });
    }
    await code.screenshot('trail-view');

    await code.command('Backtrail: Export History');
    await eventually(async () =>
      assert.match(await code.input().inputValue(), /backtrail\.jsonl$/),
    );
    await code.page.keyboard.press('Enter');
    await code.notification('Exported').waitFor();
    assert.match(readFileSync(join(code.user.home, 'backtrail.jsonl'), 'utf8'), /brew update/);
  });

  it('pauses from the status bar, and follows the command line', async () => {
    const item = code.page.locator('[id$="backtrail.trail"]');
    await item.click();
    await code.pick('Pause Recording');
    await item.getByText('Trail paused').waitFor();
    assert.ok(isPaused(code.user.data));
    await code.user.cli(['resume']);
    await item.getByText('Trail paused').waitFor({ state: 'detached' });
  });

  it('reports on itself', async () => {
    await code.command('Backtrail: Doctor');
    await eventually(async () => assert.match(await code.editorText(), /Integrity +ok/));
  });

  it('forgets one command, closing its editor, and all that match', async () => {
    await row('git pull').click();
    await eventually(async () => assert.match(await code.editorText(), /Already up to date/));
    await code.contextMenu(row('git pull'), 'Forget');
    await answer('Forget');
    await code.page.locator('.tab', { hasText: 'git pull' }).waitFor({ state: 'detached' });
    await row('Yesterday').waitFor({ state: 'detached' });

    await code.command('Backtrail: Forget All That Match…');
    await code.page.getByText('holds all of these words').waitFor();
    await code.enter('passing');
    await answer('Forget');
    await code.notification('Forgot 2 commands').waitFor();
    assert.deepEqual(
      (await log()).filter((command) => /^(npm|git)/.test(command)),
      [],
    );
  });

  it('records ordinary terminals when asked to, and a console inside one only once', async () => {
    const commands = async () =>
      jsonLines((await code.user.cli(['log', '--json'])).stdout).filter(({ command }) =>
        command.includes('plain-'),
      );
    async function type(line, shown) {
      await code.enter(line);
      await code.terminalShows(shown);
    }
    await openTerminal();
    // VS Code starts its stream a moment after the command, and can miss what comes before that.
    await code.enter(`read -rs; printf 'plain-1\\r\\033[31mplain-2\\033[m\\n'; false`);
    await until(async () => (await commands()).length > 0);
    await type('', /^plain-2\n.*[$#]$/m);
    await type(`clear; '${process.execPath}' '${CLI}' shell`, /^project [$#]$/);
    await type('echo plain-inner', /^plain-inner\n.*[$#]$/m);
    await type(' echo plain-private', /^plain-private\n.*[$#]$/m);
    await type('exit', /exit\n.*[$#]$/);
    await type('echo plain-last; sleep 600', /^plain-last$/m);
    await code.command('Terminal: Kill All Terminals');

    await eventually(async () =>
      assert.deepEqual(
        (await commands()).map(({ command, exitCode, cwd }) => [
          /plain-\w+/.exec(command)[0],
          exitCode,
          cwd,
        ]),
        [
          ['plain-1', 1, code.folder],
          ['plain-inner', 0, code.folder],
          ['plain-last', null, code.folder],
        ],
      ),
    );
    const [first] = await commands();
    assert.equal((await code.user.cli(['show', String(first.id)])).stdout, 'plain-2\n');
    assert.equal((await code.user.cli(['search', 'plain-private'])).stdout, '');
    await eventually(async () => assert.equal((await commands())[2].state, 'interrupted'));
    assert.equal((await log()).filter((command) => command === 'exit').length, 1);
  });

  it('pages a long day and a long search, and forgets everything', async () => {
    store.write(() => Array.from({ length: 105 }, (_, i) => run(`page ${i}`)));
    await search('');
    await code.picks().filter({ hasText: 'page 104' }).waitFor();
    await code.page.keyboard.press('ArrowUp');
    await code.pick('More results');
    await code.picks().and(code.page.locator('.focused')).filter({ hasText: 'page 54' }).waitFor();
    await code.page.keyboard.press('Escape');

    await row('page 104').click();
    await code.page.keyboard.press('End');
    await row('More commands').click();
    await rows().getByText('page 4', { exact: true }).waitFor();

    await code.command('Backtrail: Forget Everything…');
    await answer('Forget');
    await code.page.getByText('are kept here, with their output').waitFor();
    assert.deepEqual(await log(), []);
  });
});
