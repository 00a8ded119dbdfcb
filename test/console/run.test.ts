// `backtrail run`: the program must not be able to tell.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { CLI, run, sandbox } from '../support/sandbox';
import { SECRET } from '../support/set-ups';
import { storedCommands, useConsoles } from '../support/terminal';
import { eventually, until } from '../support/until';

const summary = (user) =>
  storedCommands(user).map(({ command, source, exitCode, output }) => [
    command,
    source,
    exitCode,
    output,
  ]);
const inShell = (user, script) =>
  run('bash', ['-c', `backtrail() { '${process.execPath}' '${CLI}' "$@"; }; ${script}`], {
    cwd: user.home,
    env: user.env,
  });

describe('backtrail run, with pipes', () => {
  it('passes input, both outputs and the exit code, and stores one command', async () => {
    const user = sandbox();
    const script = 'cat; echo err > /dev/stderr; exit 3';
    const result = await user.cli(['run', '--source', 'nightly', '--', 'sh', '-c', script], {
      input: 'in\n',
    });
    assert.deepEqual([result.stdout, result.stderr, result.status], ['in\n', 'err\n', 3]);
    const [[command, source, exitCode, output]] = summary(user);
    assert.deepEqual([command, source, exitCode], [`sh -c '${script}'`, 'nightly', 3]);
    assert.deepEqual(output.split('\n').sort(), ['', 'err', 'in']);
  });

  it('passes every byte, and keeps the order of outputs that are one', async () => {
    const user = sandbox();
    const input = Buffer.from(Array.from({ length: 300_000 }, (_, at) => (at * 7919) % 251));
    assert.ok((await user.cli(['run', 'cat'], { input })).bytes.equals(input));
    const { stdout } = await inShell(
      user,
      `backtrail run sh -c 'for n in 1 2 3; do echo o$n; echo e$n >&2; done' 2>&1`,
    );
    assert.equal(stdout, 'o1\ne1\no2\ne2\no3\ne3\n');
  });

  it('gives the program the broken pipe that it would have met', async () => {
    const { stdout } = await inShell(
      sandbox(),
      'backtrail run yes | head -1; echo ${PIPESTATUS[0]}',
    );
    assert.equal(stdout, 'y\n141\n');
  });

  it('ends with the program, and lets a daemon that it left go on writing', async () => {
    const user = sandbox();
    await inShell(
      user,
      `backtrail run sh -c '(until [ -e go ]; do sleep 0.02; done; echo late) & echo early' >log 2>&1`,
    );
    user.write({ go: '' });
    await eventually(() =>
      assert.equal(readFileSync(join(user.home, 'log'), 'utf8'), 'early\nlate\n'),
    );
  });

  async function started(user, script) {
    const child = spawn(process.execPath, [CLI, 'run', 'sh', '-c', script], {
      cwd: user.home,
      env: user.env,
      detached: true,
    });
    await once(child.stdout, 'data');
    return child;
  }

  it('passes signals on, and ends by the one that ended the program', async () => {
    const user = sandbox();
    const child = await started(
      user,
      `trap 'touch got' USR1 INT; echo up; while :; do sleep 0.02; done`,
    );
    child.kill('SIGUSR1');
    await until(() => existsSync(join(user.home, 'got')));
    child.kill('SIGTERM');
    assert.deepEqual(await once(child, 'exit'), [null, 'SIGTERM']);
    assert.deepEqual(summary(user)[0].slice(1), ['run', 143, 'up\n']);
  });

  it('keeps what was printed before a SIGKILL', async () => {
    const user = sandbox();
    const child = await started(user, 'echo up; exec sleep 600');
    await until(() => summary(user)[0][3] === 'up\n');
    process.kill(-child.pid, 'SIGKILL');
    await once(child, 'exit');
    assert.deepEqual(
      storedCommands(user).map(({ state, output }) => [state, output]),
      [['interrupted', 'up\n']],
    );
  });

  it('runs the program and says so when the trail cannot be written, or is locked', async () => {
    const blocked = sandbox({ data: 'a file where the folder should be' });
    const locked = sandbox();
    await locked.cli(['run', 'true']);
    const holder = new DatabaseSync(join(locked.data, 'trail.db'));
    holder.exec('BEGIN IMMEDIATE');
    for (const user of [blocked, locked]) {
      const { stdout, stderr, status } = await user.cli(['run', 'sh', '-c', 'echo out; exit 4']);
      assert.deepEqual([stdout, status], ['out\n', 4]);
      assert.match(stderr, /^backtrail: .*not (recorded|stored)/m);
    }
    holder.close();
  });

  it("answers a missing program with a shell's exit codes", async () => {
    const user = sandbox({ text: '' });
    for (const [program, status] of [
      ['no-such-program', 127],
      ['./text', 126],
    ]) {
      const result = await user.cli(['run', '--', program]);
      assert.deepEqual([result.status, result.stderr.includes(program)], [status, true]);
    }
  });
});

describe('backtrail run, on a terminal', () => {
  const open = useConsoles();
  async function plainShell() {
    const terminal = await open({ outside: true, programs: [], prompt: false });
    await terminal.shows(/^%$/);
    const enter = async (keys, pattern) => {
      terminal.type(keys);
      await terminal.shows(pattern);
    };
    return { terminal, enter };
  }

  it('gives the program a terminal, its size, and Ctrl-C', async () => {
    const { terminal, enter } = await plainShell();
    await enter(`backtrail run sh -c 'stty size; read a; echo got $a; sleep 600'\r`, /^30 100$/m);
    await enter('key\r', /^got key$/m);
    await enter('\x03', /\^C\n%$/);
    await enter('echo $?\r', /^130\n%$/m);
    assert.deepEqual(summary(terminal.user)[0].slice(2), [130, '30 100\nkey\ngot key\n^C']);
  });

  it('is suspended by Ctrl-Z, and goes on after fg', async () => {
    const { enter } = await plainShell();
    await enter(`backtrail run sh -c 'echo up; read a; echo got $a'\r`, /^up$/m);
    await enter('\x1a', /Stopped.*\n%$/);
    await enter('fg\r', /% fg\nbacktrail/);
    await enter('key\n', /^got key\n%$/m);
  });

  it('keeps the terminal for output when the input is a pipe', async () => {
    const { terminal, enter } = await plainShell();
    await enter(
      `echo in | backtrail run sh -c 'cat; [ -t 0 ] || echo piped; [ -t 1 ] && echo shown'\r`,
      /^in\npiped\nshown\n%$/m,
    );
    assert.equal(summary(terminal.user)[0][3], 'in\npiped\nshown\n');
  });

  it('stores nothing from inside a private command', async () => {
    const terminal = await open();
    assert.equal(await terminal.run(` backtrail run echo ${SECRET}`), SECRET);
    assert.deepEqual(await terminal.trail(), []);
  });
});
