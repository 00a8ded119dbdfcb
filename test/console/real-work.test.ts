import assert from 'node:assert/strict';
import { join } from 'node:path';
import { needs } from '../support/needs';
import { jsonLines, sandbox } from '../support/sandbox';
import { SHELLS, useConsoles } from '../support/terminal';

for (const shell of SHELLS) {
  describe(`real work in ${shell}`, () => {
    const open = useConsoles(shell);

    it('runs a pager, an editor, Python and tmux, and stores none of their full screens', async function () {
      for (const [program, name] of [
        ['git'],
        ['less'],
        ['vim.tiny', 'vim-tiny'],
        ['python3'],
        ['tmux'],
      ])
        needs(this, program, name);
      const terminal = await open({
        env: { LESS: 'R', GIT_PAGER: 'less', SHELL: '/bin/sh' },
        files: { a: 'old\n', b: 'new\n' },
      });
      for (const [command, ...steps] of [
        ['git diff --no-index a b', [/\+new[^]*\(END\)/, 'q']],
        ['vim.tiny -u NONE a', [/"a" 1/, 'cwedited\x1b:wq\r']],
        ['python3 -q', [/>>>$/, '6*7\r'], [/42\n>>>$/, '\x04']],
        ['tmux -S socket new', [/\[0\] 0:/, 'echo in$((1+1))\r'], [/in2/, 'exit\r']],
      ]) {
        const prompts = terminal.prompts;
        terminal.type(`${command}\r`);
        for (const [pattern, keys] of steps)
          await terminal.shows(pattern).then(() => terminal.type(keys));
        await terminal.until(() => terminal.prompts > prompts);
      }
      assert.equal(terminal.read('a'), 'edited\n');
      assert.deepEqual(
        (await terminal.trail()).map(({ output }) => output),
        ['', '', '>>> 6*7\n42\n>>>\n', '[exited]\n'],
      );
    });

    it('writes a history file that imports as it was typed', async () => {
      const [rc, file] = {
        bash: ['HISTTIMEFORMAT=; shopt -s lithist', '.bash_history'],
        zsh: ['setopt extended_history', '.zsh_history'],
        fish: ['', '.local/share/fish/fish_history'],
      }[shell];
      const typed = ['echo "two\nlines"', "echo 'é 日本 ß \\\\n'", 'ls /'];
      const terminal = await open({ rc });
      for (const command of typed) await terminal.paste(command);
      terminal.type('\x04');
      await terminal.ended();
      const other = sandbox();
      await other.cli(['import', shell, join(terminal.user.home, file)]);
      const imported = jsonLines((await other.cli(['log', '--json'])).stdout);
      assert.deepEqual(
        imported.map(({ command }) => command),
        typed,
      );
      assert.ok(imported.every(({ startedAt }) => startedAt));
    });

    it("runs npm install, and stores its scripts' output without the spinner", async function () {
      needs(this, 'npm');
      const manifest = (name, more) => JSON.stringify({ name, version: '1.0.0', ...more });
      const terminal = await open({
        // npm draws no spinner where CI is set.
        env: { CI: 'false' },
        files: {
          '.npmrc': 'offline=true\naudit=false\nfund=false\nupdate-notifier=false\n',
          'package.json': manifest('app', { scripts: { postinstall: 'echo set up' } }),
          'part/package.json': manifest('part'),
        },
      });
      await terminal.run('npm install ./part && npm install');
      assert.match(terminal.bytes.toString(), /[⠀-⣿]/);
      const [{ exitCode, output }] = await terminal.trail();
      assert.equal(exitCode, 0);
      assert.match(output, /^\nadded 1 package in .*\n[^⠀-⣿]*\nset up\n+up to date in .*\n$/);
    });
  });
}
