import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jsonLines } from '../support/sandbox';
import { signalExtensionHosts } from '../support/extension-hosts';
import { eventually, until } from '../support/until';
import { useWorkbench } from '../support/workbench';

describe('the console in VS Code', () => {
  const code = useWorkbench({
    files: {
      'lines.txt': 'echo first\necho second\n',
      'sub/deep.txt': 'one\ntwo\n',
      '.vscode/tasks.json': JSON.stringify({
        version: '2.0.0',
        tasks: [
          { label: 'answer', type: 'shell', command: 'echo task $((6*7))', problemMatcher: [] },
        ],
      }),
    },
    home: { '.bashrc': "PS1='\\W % '; alias hello='echo from my rc'\n" },
  });
  const read = (name) => readFileSync(join(code.folder, name), 'utf8');
  const editorShows = (pattern) =>
    eventually(async () => assert.match(await code.editorText(), pattern));

  async function run(line, pattern) {
    await code.focusTerminal();
    await code.enter(line);
    return code.terminalShows(pattern);
  }

  async function chooseFile(command, name) {
    await code.command(command);
    await until(async () => (await code.input().inputValue()).startsWith(code.folder));
    await code.chooseFile(join(code.folder, name));
  }

  it('offers to open a console when there is none', async () => {
    await code.command('Backtrail: Console…');
    await code.pick('Open Terminal Text');
    await code
      .notification('No Backtrail terminal is open')
      .getByText('Open a Backtrail Terminal')
      .click();
    await code.terminalShows(/^project %$/);
  });

  it("runs the user's bash, stores its commands, and gets VS Code's decorations", async () => {
    await run('hello', /from my rc\nproject %$/);
    await run('ls nowhere', /No such file.*\nproject %$/);
    await run('history', /1 {2}hello\n +2 {2}ls nowhere\n +3 {2}history\nproject %$/);
    await code.page.locator('.terminal-command-decoration.error').waitFor();
    await eventually(async () => {
      const [hello, ls] = jsonLines((await code.user.cli(['log', '--json'])).stdout);
      assert.deepEqual([hello.command, hello.cwd, ls.exitCode], ['hello', code.folder, 2]);
      assert.equal((await code.user.cli(['show', String(hello.id)])).stdout, 'from my rc\n');
    });
  });

  it('shows the buffer in a read-only editor that follows new output', async () => {
    await code.command('Backtrail: Open Terminal Text (Buffer)');
    await editorShows(/^project % hello\nfrom my rc\n/);
    await code.page.keyboard.type('x');
    await code.page.getByText('Cannot edit in read-only editor').first().waitFor();
    await code.screenshot('console-buffer');
    await run('seq 300', /300\nproject %$/);
    await editorShows(/\n300\nproject %$/);
    await run('seq 400', /400\nproject %$/);
    await editorShows(/\n400\nproject %$/);
    await chooseFile('Backtrail: Save Terminal Text (Buffer)…', 'buffer.txt');
    await eventually(() => assert.match(read('buffer.txt'), /^project % hello\n/));
  });

  it('passes the keys of display mode, and shows the mode in the title', async () => {
    const bottom = Number((await run('cb -v', /Display mode (\d+)-(\d+)/))[1]);
    await code.page.locator('.part.panel').getByText('display-mode').first().waitFor();
    for (const [key, row] of [
      ['Control+ArrowUp', 1],
      ['ArrowDown', 2],
      ['Shift+ArrowDown', '\\d\\d?'],
      ['Control+ArrowDown', bottom],
    ]) {
      const before = await code.terminalText();
      await code.page.keyboard.press(key);
      await until(async () => (await code.terminalText()) !== before, key);
      await code.terminalShows(new RegExp(`Display mode ${row}-`));
    }
    await code.page.mouse.wheel(0, -100);
    await code.terminalShows(new RegExp(`Display mode (?!${bottom}-)`));
    await code.screenshot('console-display-mode');
    await code.page.keyboard.press('q');
    await code.terminalShows(/cb -v\nproject %$/);
    await code.page.locator('.part.panel').getByText('display-mode').waitFor({ state: 'detached' });
    await code.command('Backtrail: Clear Terminal Text (Buffer)');
    await editorShows(/^project %$/);
  });

  it('shows, saves, clears, loads and runs the history from the palette', async () => {
    await chooseFile('Backtrail: Save Shell History…', 'saved.txt');
    await eventually(() => assert.match(read('saved.txt'), /^hello\nls nowhere\n/));
    await code.command('Backtrail: Clear Shell History');
    await code.page.getByText('The history is empty').waitFor();
    await chooseFile('Backtrail: Load Shell History…', 'lines.txt');
    await code.page.getByText('Entries added to the history: 2').waitFor();
    await code.command('Backtrail: Show Shell History');
    await editorShows(/^ +1 {2}echo first\n +2 {2}echo second\n$/);
    await code.focusTerminal();
    await code.page.keyboard.type('half typed ');
    await code.command('Backtrail: Run from Shell History…');
    await code.pick('echo first');
    await code.terminalShows(/% echo first\nfirst\nproject %$/);
  });

  it('records, with a status-bar item that stops it, and makes a hardcopy', async () => {
    await chooseFile('Backtrail: Record Terminal to File (Recorder)…', 'rec.txt');
    await chooseFile('Backtrail: Append Terminal Text to File (Hardcopy)…', 'hard.txt');
    await code.page.getByText('Appending a hardcopy').waitFor();
    await code.open('lines.txt');
    await code.page.keyboard.press('Control+a');
    await code.command('Backtrail: Feed Selected Lines to Terminal Last (Queue)');
    await code.terminalShows(/\nfirst\nproject %\nsecond\nproject %$/);
    await code.screenshot('console-recorder');
    await code.page.locator('.statusbar-item').getByText('rec.txt').click();
    await code.notification('Recorded to').waitFor();
    await code.command('Backtrail: Stop Appending to File (Hardcopy)');
    await eventually(() =>
      assert.match(
        read('rec.txt') + read('hard.txt'),
        /first\n.*\nsecond\n[^]*first\n.*\nsecond\n/,
      ),
    );
    await code.command('Notifications: Clear All Notifications');
  });

  it('pushes lines ahead of queued ones, and drops the stack', async () => {
    await run('clear; until [ -e go ]; do sleep 0.1; done', /^$/);
    await code.open('lines.txt');
    await code.page.keyboard.press('Control+a');
    await code.command('Backtrail: Feed Selected Lines to Terminal First (Push)');
    await code.command('Backtrail: Discard Lines Waiting as Input (Dropbuf)');
    await code.page.getByText('Stacked lines dropped: 2').waitFor();
    const stack = async (key, command) => {
      await code.open('lines.txt');
      for (const each of ['Control+Home', key]) await code.page.keyboard.press(each);
      await code.command(`Backtrail: Feed Selected Lines to Terminal ${command}`);
    };
    await stack('Home', 'Last (Queue)');
    await stack('ArrowDown', 'First (Push)');
    // This request follows the push to the console, so its answer shows that the push is there.
    await code.command('Backtrail: Open Terminal Text (Buffer)');
    await editorShows(/done\n$/);
    writeFileSync(join(code.folder, 'go'), '');
    await code.terminalShows(/\nsecond\nproject %\nfirst\nproject %$/);
  });

  it('keeps the same shell through Reload Window', async () => {
    const [, pid] = await run('clear; cd sub; echo pid $$', /pid (\d+)\nsub %$/);
    await code.reload();
    await code.terminalShows(/sub %$/);
    // Even VS Code's own terminal can drop the first key after a reload.
    await run('  echo again $$', new RegExp(`again ${pid}\n`));
    await code.command('Backtrail: Open Terminal Text (Buffer)');
    await editorShows(new RegExp(`again ${pid}\n`));
  });

  it('goes on, and records, when the extension host is killed', async () => {
    signalExtensionHosts(code, 'SIGKILL');
    await run('echo without a host', /\nwithout a host\nsub %$/);
    await eventually(async () =>
      assert.match((await code.user.cli(['log'])).stdout, /ok .*echo without a host/),
    );
    await code.reload();
    await code.terminalShows(/without a host\nsub %$/);
  });

  it("links files from the shell's folder", async () => {
    await run('  clear; echo deep.txt:2', /^deep.txt:2\nsub %$/);
    await code.command('Terminal: Open Last Local File Link');
    await code.page.waitForSelector('.monaco-editor[data-uri$="sub/deep.txt"]');
  });

  it('gives a console when it is split, though it is not the default', async () => {
    await code.focusTerminal();
    await code.page.keyboard.press('Control+Shift+5');
    await code.terminalShows(/sub %\n+sub %$/);
    await run('cb | grep -c o', /\n3\nsub %$/);
  });

  it('serves as the default profile for folders, splits and tasks', async () => {
    await code.configure({ 'terminal.integrated.defaultProfile.linux': 'Backtrail' });
    await code.notification('Reload Window').waitFor();
    await code.command('Terminal: Kill All Terminals');
    await code.command('View: Show Explorer');
    await code.contextMenu(
      code.page.locator('.explorer-item').getByText('sub', { exact: true }),
      'Open in Integrated Terminal',
    );
    await code.terminalShows(/^sub %$/);
    await run('cb | grep -c Buffer', /\n1\nsub %$/);
    await code.command('Terminal: Split Terminal');
    await code.terminalShows(/\n1\nsub %\n+sub %$/);
    await run('cb | grep -c o', /\n3\nsub %$/);
    await code.command('Terminal: Kill All Terminals');
    await code.command('Tasks: Run Task');
    await code.pick('answer');
    await code.terminalShows(/task 42/);
  });
});
