// `backtrail init`, with which shells outside VS Code are recorded.
import assert from 'node:assert/strict';
import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from '../../src/console/client';
import { needs, needsOwnMounts } from '../support/needs';
import { CLI, run, sandbox, tempDir, writeFiles } from '../support/sandbox';
import { ALL, describeSetUps, EACH, SECRET } from '../support/set-ups';
import { pathWith, RC, SHELLS, storedCommands, Terminal, useConsoles } from '../support/terminal';
import { until } from '../support/until';

const INIT = {
  bash: 'eval "$(backtrail init bash)"',
  zsh: 'eval "$(backtrail init zsh)"',
  fish: 'backtrail init fish | source',
};
const ONE = ['echo one', 'one\n', 0];
const withInit = (shell) => ({ [RC[shell][0]]: `${INIT[shell]}\n${RC[shell][1]}\n` });

describeSetUps('backtrail init', [
  {
    name: 'records a shell that another terminal program starts',
    shells: ALL,
    outside: true,
    rc: INIT,
    steps: [
      'echo one',
      ` echo ${SECRET}`,
      'false',
      (terminal) => assert.equal(terminal.read('calls').split('\n').length, 2),
    ],
    records: [ONE, ['false', '', 1]],
  },
  {
    name: 'starts no process in a shell that has its hooks',
    shells: EACH,
    rc: INIT,
    steps: ['echo one', (terminal) => assert.ok(!existsSync(join(terminal.user.home, 'calls')))],
    records: [ONE],
  },
  ...SHELLS.map((inner) => ({
    name: `brings a nested ${inner} into the same console`,
    shells: ['bash'],
    needs: [inner],
    files: withInit(inner),
    steps: [`env ${inner}`, 'echo one', ` echo ${SECRET}`, 'dropbuf', 'exit', 'false'],
    records: [`env ${inner}`, ONE, ['dropbuf', '', 0], 'exit', ['false', '', 1]],
  })),
  {
    name: 'keeps the rc file that a tool such as nix-shell gives',
    shells: ['bash'],
    outside: true,
    args: ['--rcfile', 'tool'],
    rc: INIT.bash,
    files: { tool: '. ~/.bashrc; FROM=tool' },
    steps: ['echo $FROM'],
    records: [['echo $FROM', 'tool\n']],
  },
  ...[false, true].map((outside) => ({
    name: `is what "exec backtrail shell" in an rc file is told to use, ${outside ? 'outside' : 'inside'} a console`,
    shells: EACH,
    outside,
    rc: 'export FROM=rc\nexec backtrail shell',
    steps: ['echo $FROM'],
    screen: /^backtrail: An rc file runs "backtrail shell"[^\n]*backtrail init[^\n]*\n% echo/,
    records: [['echo $FROM', 'rc\n']],
  })),
  {
    name: 'is not nested without end by "backtrail shell; exit" either',
    shells: ['bash', 'zsh'],
    rc: 'backtrail shell; exit',
    steps: ['echo one'],
    records: [ONE],
  },
]);

for (const shell of SHELLS) {
  describe(`backtrail init ${shell}`, () => {
    const open = useConsoles(shell);

    it('leaves a shell that only runs a command alone, even an interactive one', async () => {
      for (const flag of ['-c', '-ic']) {
        const args = [flag, 'echo "[$BACKTRAIL_CONSOLE]"'];
        const terminal = await open({
          rc: INIT[shell],
          programs: [],
          outside: true,
          args,
          prompt: false,
        });
        assert.equal((await terminal.ended()).exitCode, 0);
        await terminal.shows(/^\[\]$/);
      }
    });

    it('costs no shell when Backtrail has gone, or is switched off', async () => {
      const cli = join(tempDir(), 'cli.js');
      symlinkSync(CLI, cli);
      const gone = (await run(process.execPath, [cli, 'init', shell])).stdout;
      rmSync(cli);
      for (const [rc, env] of [[gone], [INIT[shell], { BACKTRAIL_OFF: '1' }]]) {
        const terminal = await open({ rc, env, programs: [], outside: true, prompt: false });
        await terminal.shows(/^%$/);
        terminal.type('echo "[$BACKTRAIL_CONSOLE]"\r');
        await terminal.shows(/^\[\]\n%$/m);
      }
    });
  });
}

describe('backtrail init under tmux', () => {
  const open = useConsoles();

  it('stores the commands of each pane once', async function () {
    needs(this, 'tmux');
    const files = { ...withInit('bash'), '.tmux.conf': 'set -g default-command bash' };
    const terminal = await open({ files, programs: [], env: { TMUX_TMPDIR: tempDir() } });
    const stored = () =>
      storedCommands(terminal.user).map(({ command, output }) => [command, output]);
    terminal.type('tmux\r');
    await terminal.shows(/^%\n[^]*\[0\]/);
    terminal.type('echo one; tmux split-window\r');
    await terminal.shows(/^%\n[^]*^%$/m);
    terminal.type('echo two\r');
    await until(() => stored().at(-1)[1] === 'two\n');
    await terminal.keys('tmux kill-server\r');
    assert.deepEqual(stored().slice(1, 3), [
      ['echo one; tmux split-window', 'one\n'],
      ['echo two', 'two\n'],
    ]);
    assert.doesNotMatch(stored()[0][1], /one|two/);
    assert.doesNotMatch(terminal.text, /backtrail:/);
  });

  it('is named as the cure where the rc file lacks it', async function () {
    needs(this, 'tmux');
    const terminal = await open({ env: { TMUX_TMPDIR: tempDir(), SHELL: '/bin/sh' } });
    const client = connect(await terminal.run('echo $BACKTRAIL_CONSOLE'));
    const unrecorded = async () => (await client.status()).unrecorded;
    terminal.type('tmux\r');
    assert.match(await until(unrecorded), /^Commands inside tmux .* init bash/);
    await terminal.shows(/\[0\] 0:/);
    await terminal.keys('exit\r');
    await terminal.shows(/backtrail: Commands inside tmux/);
    assert.equal(await unrecorded(), undefined);
  });
});

describe('a zsh whose system-wide zshenv sets ZDOTDIR', () => {
  it('is recorded, with its rc files and its history', async function () {
    needs(this, 'zsh');
    needsOwnMounts(this);
    const etc = writeFiles(tempDir(), {
      zshenv: 'export ZDOTDIR=$HOME/.config/zsh',
      zshrc: 'A=system',
    });
    const user = sandbox({
      '.config/zsh/.zshrc': `${RC.zsh[1]}; B=own`,
      '.zsh_history': 'echo old\n',
    });
    const script = `mount --bind '${etc}' /etc/zsh && exec '${process.execPath}' '${CLI}' shell zsh`;
    const terminal = new Terminal(user, ['-rm', 'sh', '-c', script], {
      program: 'unshare',
      env: { PATH: pathWith([]) },
    });
    try {
      await terminal.until(() => terminal.prompts > 0);
      await terminal.run('echo $A $B');
      await terminal.keys('\x1b[A\x1b[A\r');
      assert.equal(terminal.text, '% echo $A $B\nsystem own\n% echo old\nold\n%');
    } finally {
      assert.deepEqual(
        (await terminal.trail()).map(({ command }) => command),
        ['echo $A $B', 'echo old'],
      );
    }
  });
});
