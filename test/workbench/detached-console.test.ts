// The way that Windows has to a console, with PowerShell in a Unix pty in place of a ConPTY.
import assert from 'node:assert/strict';
import { globSync } from 'node:fs';
import { testShell } from '../../scripts/lib/test-shells';
import { needsShell } from '../support/needs';
import { RC, storedCommands } from '../support/terminal';
import { eventually, until } from '../support/until';
import { useWorkbench } from '../support/workbench';

describe('the detached console in VS Code', () => {
  before(function () {
    needsShell(this, 'pwsh');
  });
  const code = useWorkbench(() => ({
    home: Object.fromEntries([RC.pwsh]),
    env: { BACKTRAIL_DETACHED_RELAY: '1', SHELL: testShell('pwsh') },
    settings: {
      // As Record My Terminals sets it on Windows. Nothing may be stored twice.
      'backtrail.console.recordOtherTerminals': true,
    },
  }));
  const relays = () => globSync('*/terminal-*', { cwd: code.user.env.TMPDIR }).length;
  const stored = () =>
    storedCommands(code.user).map(({ command, output, exitCode }) => [command, output, exitCode]);

  async function run(line, pattern) {
    await code.focusTerminal();
    await code.enter(line);
    await code.terminalShows(pattern);
  }

  it('records commands, and gets decorations', async () => {
    await code.command('Backtrail: New Terminal');
    await code.terminalShows(/%$/);
    await run('$kept = 6*7; "é $kept"', /\né 42\n%$/);
    await run(' echo private', /\nprivate\n%$/);
    await run('false', /false\n%$/);
    await code.page.locator('.terminal-command-decoration.error').waitFor();
    await eventually(() =>
      assert.deepEqual(stored(), [
        ['$kept = 6*7; "é $kept"', 'é 42\n', 0],
        ['false', '', 1],
      ]),
    );
  });

  it('comes back after Reload Window, with its screen, its shell and its commands', async () => {
    await code.reload();
    await code.terminalShows(/\né 42\n[^]*false\n%$/);
    await run('echo "still $kept"', /\nstill 42\n%$/);
    assert.equal(relays(), 1);
    await code.screenshot('detached-console');
    await code.command('Backtrail: Console…');
    await code.pick('Open Terminal Text');
    await eventually(async () => assert.match(await code.editorText(), /still 42/));
  });

  it('clears a half-typed line before a command is inserted', async () => {
    await code.focusTerminal();
    await code.page.keyboard.type('half typed');
    await code.page.keyboard.press('ArrowLeft');
    await code.terminalShows(/% half typed$/);
    await code.command('Backtrail: Run Recent Command');
    await until(async () => (await code.input().inputValue()).startsWith('half type'));
    await code.input().fill('still');
    await code.pick('still $kept');
    await code.terminalShows(/\nstill 42\n% echo "still \$kept"$/);
    await code.page.keyboard.press('Enter');
    await code.terminalShows(/still 42\n.*\nstill 42\n%$/);
  });

  it('passes a flood on whole, and none of its own questions to the shell', async () => {
    await run('seq 100000', /\n100000\n%$/);
    await eventually(() => assert.equal(stored().at(-1)[1].split('\n').length, 100_001));
    await run('yes', /y\ny\n/);
    await code.page.keyboard.press('Control+c');
    await code.terminalShows(/%$/);
    await run('echo after', /% echo after\nafter\n%$/);
  });

  it('ends with its terminal, and its terminal with it', async () => {
    await code.command('Terminal: Kill All Terminals');
    await until(() => relays() === 0, 'the relay to end');
    await code.command('Create New Terminal (With Profile)');
    await code.pick('Backtrail');
    await code.terminalShows(/%$/);
    await run('exit 3', /^/);
    await code.notification('exit code: 3').waitFor();
    assert.equal(relays(), 0);
  });
});
