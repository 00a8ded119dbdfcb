import assert from 'node:assert/strict';
import { findConsole } from '../../src/console/client';
import { SHELLS, useConsoles } from '../support/terminal';

const EARLIER = Array.from({ length: 40 }, (_, at) => `echo e${at + 1}`);
const FILES = {
  bash: ['.bash_history', EARLIER.join('\n') + '\n'],
  zsh: ['.zsh_history', EARLIER.join('\n') + '\n'],
  fish: [
    '.local/share/fish/fish_history',
    EARLIER.map((text, at) => `- cmd: ${text}\n  when: ${1e9 + at}\n`).join(''),
  ],
};
const listing = (first, count) =>
  EARLIER.slice(first - 1, first - 1 + count)
    .map((text, at) => `${String(first + at).padStart(5)}  ${text}`)
    .join('\n');

async function clientOf(terminal) {
  const outer = process.env.TMPDIR;
  process.env.TMPDIR = terminal.user.env.TMPDIR;
  const found = findConsole(terminal.process.pid);
  if (outer === undefined) delete process.env.TMPDIR;
  else process.env.TMPDIR = outer;
  return found;
}

for (const shell of SHELLS) {
  describe(`history in ${shell}`, () => {
    const openConsole = useConsoles(shell);
    const [historyFile, earlier] = FILES[shell];
    const open = ({ files = {}, ...options } = {}) =>
      openConsole({ files: { [historyFile]: earlier, ...files }, ...options });

    it("lists ranges of the shell's own list", async () => {
      const terminal = await open();
      for (const [line, expected] of [
        ['history 2', `${listing(40, 1)}\n   41  history 2`],
        ['history lines 1', '   42  history lines 1'],
        ['history 8 20', listing(8, 20)],
        ['history lines 8 start 20', listing(20, 8)],
        ['history START=3 Lines=1 nonum', 'echo e3'],
        ['history | grep "e3[9]"', listing(39, 1)],
        ['history 1 2 3', 'backtrail: "3" is one argument too many; the template is'],
      ]) {
        const output = await terminal.run(line);
        assert.equal(
          expected.startsWith('backtrail:') ? output.slice(0, expected.length) : output,
          expected,
          line,
        );
      }
    });

    it('saves and loads commands of several lines, which Up recalls', async () => {
      const terminal = await open();
      const command = `echo 'one\n\n two '`;
      await terminal.paste(command);
      await terminal.run('history 40 2 save "a file"');
      await terminal.run('history save range lines 2 start 3');
      assert.equal(terminal.read('range'), 'echo e3\necho e4\n');

      const other = await openConsole({ files: { saved: terminal.read('a file') } });
      assert.equal(await other.run('history load saved'), '');
      other.type('\x1b[A');
      await other.shows(/two '$/);
      other.type('\x03');
      await other.shows(/\n%$/);
      assert.ok((await other.run('history nonum')).includes(`echo e40\n${command}\n`));
      assert.match(await other.run('history nonum'), /history load saved/);
    });

    it('loads a listing, and files as people save them, and runs nothing', async () => {
      const text = (name) => `touch ran\r\necho "é $x" ${name}\r\n`;
      const files = {
        bom: `\ufeff${text('bom')}`,
        utf16: Buffer.from(`\ufeff${text('utf16')}`, 'utf16le'),
        latin1: Buffer.from(text('latin1'), 'latin1'),
        binary: Buffer.from([1, 0, 0, 200, 3]),
      };
      const terminal = await open({ files, rc: shell === 'bash' ? 'HISTTIMEFORMAT="%F %T "' : '' });
      await terminal.run('echo listed');
      await terminal.run('history > listing');
      for (const name of ['listing', 'bom', 'utf16', 'latin1'])
        assert.equal(await terminal.run(`history ${name}`), '');
      assert.match(await terminal.run('history binary'), /binary is a binary file/);
      assert.match(await terminal.run('history load missing'), /missing: no such file/);
      await terminal.run('history save all');
      const all = terminal.read('all').split('\n');
      for (const name of ['bom', 'utf16', 'latin1'])
        assert.ok(all.includes(`echo "é $x" ${name}`), name);
      assert.deepEqual(
        all.filter((line) => /^[\s\d]/.test(line)),
        [],
      );
      assert.equal(all.filter((line) => line === 'echo listed').length, shell === 'fish' ? 1 : 2);
      assert.throws(() => terminal.read('ran'));
    });

    it('runs entries in this shell, but never itself', async () => {
      const terminal = await open();
      await terminal.run('cd /usr');
      await terminal.run('cd /');
      assert.equal(await terminal.run('history run 41; pwd'), 'cd /usr\n/usr');
      assert.equal(await terminal.run('history run 5 2'), 'echo e5\ne5\necho e6\ne6');
      assert.equal(await terminal.run('history lines 1 run start 5'), 'echo e5\ne5');
      assert.equal(
        await terminal.run('history run 45'),
        'history lines 1 run start 5\necho e5\ne5',
      );
      assert.match(
        await terminal.run('history run 46 5'),
        /^backtrail: entry 47 is this run itself/,
      );
      assert.match(await terminal.run('history run 47'), /entry 47 is this run itself/);
      assert.match(await terminal.run('history run 900'), /no entry 900/);
    });

    it("leaves options and prompt tools to the shell's builtin", async () => {
      const rc = {
        bash: `PROMPT_COMMAND='history 1 > ~/hook'`,
        zsh: 'mine() { history 40 40 > ~/hook }; preexec_functions+=(mine)',
        fish: 'function mine --on-event fish_postexec; history e40 > ~/hook; end',
      }[shell];
      const terminal = await open({ rc });
      const [line, output, hook] = {
        bash: ['history -p x', 'x', listing(40, 1)],
        zsh: ['history -n 3 3', 'echo e3', listing(40, 1)],
        fish: ['history search e39 | cat', 'echo e39', 'echo e40'],
      }[shell];
      assert.equal(await terminal.run(line), output);
      assert.equal(terminal.read('hook'), `${hook}\n`);
    });

    it('serves the palette without touching the line being typed', async () => {
      const terminal = await open({ files: { more: 'echo loaded\n' } });
      await terminal.run('echo last');
      terminal.type('echo half');
      await terminal.shows(/half$/);
      const client = await clientOf(terminal);
      const texts = async () => (await client.history(['2'])).entries.map(({ text }) => text);
      assert.deepEqual(await texts(), ['echo e40', 'echo last']);
      assert.equal((await client.history(['load', `${terminal.user.home}/more`])).loaded, 1);
      assert.deepEqual(await texts(), ['echo last', 'echo loaded']);
      assert.match((await client.history(['load', '/missing'])).error, /no such file/);
      assert.match(await terminal.keys(' typed\r'), /\nhalf typed\n%$/);
      assert.deepEqual(
        (await terminal.trail()).map(({ command }) => command),
        ['echo last', 'echo half typed'],
      );
    });

    if (shell === 'fish') {
      it('says what fish cannot do, and keeps its file', async () => {
        const terminal = await open();
        assert.match(await terminal.run('history clear'), /fish cannot empty/);
        assert.match(await terminal.run('history size 4'), /fish cannot limit/);
        assert.ok(terminal.read(historyFile).startsWith(earlier));
      });

      it('runs the entry that was listed, though fish has renumbered since', async () => {
        const terminal = await open();
        assert.equal(await terminal.run('history 5 1'), listing(5, 1));
        await terminal.run('echo e1');
        assert.equal(await terminal.run('history run 5'), 'echo e5\ne5');
      });
      return;
    }

    it('saves, then clears, then loads, and never shortens the history file', async () => {
      const terminal = await open({
        files: { more: 'echo loaded\n' },
        rc: shell === 'zsh' ? 'unsetopt append_history' : '',
      });
      assert.equal(
        await terminal.run('history load more clear save all show nonum'),
        'echo loaded',
      );
      assert.ok(terminal.read('all').startsWith(earlier));
      assert.equal(await terminal.run('history clear'), '');
      assert.equal(await terminal.run('history nonum'), 'history nonum');
      if (shell === 'bash') await terminal.run('history -w');
      terminal.type('exit\r');
      await terminal.ended();
      assert.ok(terminal.read(historyFile).startsWith(earlier));
    });

    it('keeps the list within a size, and never shortens the history file', async () => {
      const terminal = await open({ cols: 400 });
      const long = (letter) => `true ${letter.repeat(300)}`;
      await terminal.run(long('a'));
      await terminal.run('history size 1');
      for (const letter of 'bcd') await terminal.run(long(letter));
      assert.equal(
        await terminal.run('history nonum'),
        ['history size 1', long('b'), long('c'), long('d'), 'history nonum'].join('\n'),
      );
      terminal.type('exit\r');
      await terminal.ended();
      assert.ok(
        terminal
          .read(historyFile)
          .startsWith(`${earlier}${long('a')}\nhistory size 1\n${long('b')}\n`),
      );
    });
  });
}
