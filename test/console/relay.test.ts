import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, sandbox } from '../support/sandbox';
import { SHELLS, Terminal, useConsoles } from '../support/terminal';
import { until } from '../support/until';

const everyByte = (length) =>
  Buffer.from(Array.from({ length }, (_, at) => (at * 7 + (at >> 8)) & 255));
const isRunning = (pid) =>
  existsSync(`/proc/${pid}`) && !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));

describe('the relay', () => {
  const open = useConsoles();
  const program = (script, options = {}) =>
    open({ args: ['sh', '-c', script], prompt: false, ...options });

  it('passes any output unchanged, to the last byte before the exit', async () => {
    const bytes = Buffer.concat([everyByte(300_000), Buffer.from('\x1b]633;')]);
    // The test's own pty would lose a tail, so a pipe takes what the relay writes.
    const user = sandbox({ bytes });
    for (let run = 0; run < 5; run++) {
      const result = await user.cli(['shell', 'sh', '-c', 'stty -opost -echo; cat bytes; exit 9']);
      assert.equal(result.status, 9);
      assert.ok(result.bytes.equals(bytes), `${result.bytes.length} bytes came`);
    }
  });

  it('leaves a bare LF and invalid UTF-8 alone in a terminal', async () => {
    const terminal = await program(`stty raw; printf 'a\\nb\\377\\n.'; cat`);
    await terminal.shows(/\./);
    assert.equal(terminal.bytes.toString('latin1'), 'a\nb\xff\n.');
  });

  it('passes a 1 MB paste of any bytes unchanged', async () => {
    const paste = everyByte(1 << 20);
    const terminal = await program(
      `stty raw -echo; echo go; head -c ${paste.length} | sha256sum; cat`,
    );
    await terminal.shows(/go/);
    terminal.type(paste);
    await terminal.shows(new RegExp(createHash('sha256').update(paste).digest('hex')));
  });

  it('passes on resizes, umask and UTF-8 line editing', async () => {
    const user = sandbox();
    const script = `umask 027; exec "$0" "$1" shell sh -c 'umask; stty -a | grep -o " iutf8"; trap "stty size" WINCH; echo go; while :; do sleep 0.1; done'`;
    const terminal = new Terminal(user, ['-c', script, process.execPath, CLI], { program: 'sh' });
    await terminal.shows(/^0027\n iutf8\ngo$/);
    terminal.resize(61, 17);
    await terminal.shows(/17 61/);
    await terminal.close();
  });

  it('ends as its program did, and puts the terminal back', async () => {
    const script = `stty -g; for end in 'exit 3' 'kill -9 $$' 'kill -TERM $PPID; cat'; do "$0" "$1" shell sh -c "$end"; echo "status $?"; stty -g; done 2>/dev/null; cat`;
    const terminal = new Terminal(sandbox(), ['-c', script, process.execPath, CLI], {
      program: 'sh',
    });
    await terminal.shows(/^(\S+)\nstatus 3\n\1\nstatus 137\n\1\nstatus 129\n\1$/);
    await terminal.close();
  });

  it('gives any other program the buffer and the stack, but no records', async () => {
    const terminal = await open({ args: ['sh'], env: { PS1: '% ' }, prompt: false });
    await terminal.shows(/%$/);
    terminal.type(`push 'echo $((6*7)); cb -oout; echo done'\r`);
    await terminal.shows(/\ndone\n%$/);
    assert.match(terminal.read('out'), /^% push .*\n%\n42\n$/);
    assert.deepEqual(await terminal.trail(), []);
  });

  it('runs a task given with -c', async () => {
    const user = sandbox();
    const { status, stdout } = await user.cli(['shell', '-c', 'echo $0; exit 5'], {
      env: { ...user.env, SHELL: '/bin/bash' },
    });
    assert.deepEqual([status, stdout], [5, '/bin/bash\r\n']);
  });

  it('ends when its input, a pipe, does', async () => {
    const { status, stdout } = await sandbox().cli(['shell', 'bash'], {
      input: 'echo $((6*7)); cat; false\n',
    });
    assert.deepEqual([status, stdout.includes('42\r\n')], [1, true]);
  });

  it('names a shell that does not exist, and the setting', async () => {
    const user = sandbox();
    user.settings({ 'backtrail.console.shell': '/no/shell' });
    const { status, stderr } = await user.cli(['shell']);
    assert.equal(status, 1);
    assert.match(stderr, /"\/no\/shell".*backtrail\.console\.shell/);
  });

  for (const name of ['history', 'push', 'queue', 'dropbuf', 'cb', 'recorder', 'pipe']) {
    it(`${name} gives help anywhere, and works only in a console`, async () => {
      const { cli } = sandbox();
      const [outside, template, help] = await Promise.all([
        cli([name]),
        cli([name, '?']),
        cli([name, '--help']),
      ]);
      assert.deepEqual(
        [outside.status, outside.stderr],
        [1, 'backtrail: not a Backtrail console\n'],
      );
      assert.deepEqual([template.status, help.status], [0, 0]);
      assert.ok(help.stdout.startsWith(`Usage: ${name} ${template.stdout}`));
    });
  }
});

for (const shell of SHELLS) {
  describe(`the relay under ${shell}`, () => {
    const open = useConsoles(shell);

    it('keeps job control and Ctrl-C', async () => {
      const terminal = await open();
      terminal.type(`sh -c 'echo started; exec cat'\r`);
      await terminal.shows(/\nstarted$/);
      assert.match(await terminal.keys('\x1a'), /stopped|suspended/i);
      terminal.type('fg\r');
      await terminal.until(() => /fg\n.*cat.*$/.test(terminal.text));
      terminal.type('twice\r');
      await terminal.shows(/twice\ntwice$/);
      await terminal.keys('\x03');
      assert.equal(
        await terminal.run(shell === 'fish' ? 'jobs -q; or echo none' : 'jobs; echo none'),
        'none',
      );
    });

    it('leaves no process, socket or file when the terminal closes', async () => {
      const terminal = await open();
      terminal.type(`sh -c 'echo pids $$ $PPID.; exec sleep 1000'\r`);
      const pids = (await terminal.shows(/pids (\d+) (\d+)\./)).slice(1);
      const [interrupted] = await terminal.trail();
      await until(() => !pids.some(isRunning));
      assert.deepEqual(
        readdirSync(terminal.user.env.TMPDIR).filter((name) => !name.startsWith('fish')),
        [],
      );
      assert.deepEqual(
        [interrupted.exitCode, interrupted.output],
        [null, `pids ${pids.join(' ')}.\n`],
      );
    });

    it('answers a lone ? and --help', async () => {
      const terminal = await open();
      assert.equal(await terminal.run('recorder ?'), 'TO=ON,PROCESS/K/N,APPEND/S,OFF/S');
      assert.match(await terminal.run('history ?'), /^LINES\/N,START\/N/);
      assert.match(await terminal.run('backtrail pipe ?'), /^COMMAND/);
      assert.match(await terminal.run('history --help'), /^Usage: history/);
      assert.equal(await terminal.run('echo /bi?'), '/bin');
    });

    it("lets the user's own commands win, and `backtrail NAME` always work", async () => {
      const define = (name) =>
        shell === 'fish' ? `function ${name}; echo mine; end` : `${name}() { echo mine; }`;
      const rc = `${define('history')}\nalias push='echo mine'\nchmod +x ~/bin/*; export PATH="$PATH:$HOME/bin"`;
      const terminal = await open({
        rc,
        files: { 'bin/pipe': '#!/bin/sh\necho mine', 'bin/cb': '#!/bin/sh\necho mine' },
      });
      for (const name of ['history', 'push', 'pipe', 'cb'])
        assert.equal(await terminal.run(name), 'mine');
      assert.equal(await terminal.run('backtrail history 1 1 nonum'), 'history');
      assert.equal(await terminal.run(`backtrail pipe 'echo a | tr a b'`), 'b');
    });

    it('works from a folder whose name has spaces, quotes and other letters', async () => {
      const user = (await open()).user;
      const odd = join(user.home, `it's "ü" $x`);
      const terminal = await open({
        user: Object.assign(user, { env: { ...user.env, TMPDIR: odd } }),
      });
      assert.equal(
        await terminal.run(`pipe 'echo a | cat'; history 1 nonum`),
        `a\npipe 'echo a | cat'; history 1 nonum`,
      );
    });
  });
}
