import assert from 'node:assert/strict';
import { needs } from '../support/needs';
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
