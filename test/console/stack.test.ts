import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { needs } from '../support/needs';
import { SHELLS, useConsoles } from '../support/terminal';

/** Keeps the terminal busy, reading nothing, until the test makes the file `go`. */
const WAIT = 'echo waiting; until [ -e go ]; do sleep 0.05; done';
const go = (terminal) => writeFileSync(join(terminal.user.home, 'go'), '');

for (const shell of SHELLS) {
  describe(`the stack in ${shell}`, () => {
    const open = useConsoles(shell);

    it('feeds the prompt in order, without echo, and records the commands', async () => {
      const terminal = await open();
      const long = `echo ${'b'.repeat(150)}`;
      const screen = await terminal.keys(`queue ${long}; push echo a; queue "echo 'c d'"\r`, 4);
      assert.ok(screen.endsWith(`\n%\na\n%\n${'b'.repeat(150)}\n%\nc d\n%`), screen);
      assert.deepEqual(
        (await terminal.trail()).slice(1).map(({ command }) => command),
        ['echo a', long, "echo 'c d'"],
      );
    });

    it("feeds the shell's own read", async () => {
      const terminal = await open();
      const read = shell === 'fish' ? 'read -P "" x' : 'read x';
      assert.match(await terminal.run(`push answer; ${read}; echo "got $x"`), /got answer$/);
    });
  });
}

describe('the stack', () => {
  const open = useConsoles();
  const ASK = 'queue one; queue two; queue three; queue echo left; ';
  // By timing, a line goes to whatever is quiet: a program that is slow to start, or the next one.
  const ASK_LATER = '(until [ -e go ]; do sleep 0.05; done; queue one; queue two; queue three) & ';

  for (const [name, tool, program, expected] of [
    [
      'read',
      'sh',
      `sh -c 'for q in A B C; do printf "$q? "; read x; echo "<$x>"; done'`,
      'A?\n<one>\nB?\n<two>\nC?\n<three>',
    ],
    ['head -1', 'head', 'head -1; head -1; head -1', 'one\ntwo\nthree'],
    [
      "Python's input()",
      'python3',
      `python3 -c 'print([input(q) for q in "ABC"])'`,
      "A\nB\nC\n['one', 'two', 'three']",
    ],
    [
      'Python with readline',
      'python3',
      `python3 -c 'import readline; print([input(q) for q in "ABC"])'`,
      "A\nB\nC\n['one', 'two', 'three']",
    ],
    [
      'password prompts',
      'python3',
      `python3 -c 'import getpass; print([getpass.getpass(q) for q in "ABC"])'`,
      "A\nB\nC\n['one', 'two', 'three']",
    ],
    ["Node's readline", 'node', 'node ask.mjs', 'A\nB\nC\none,two,three'],
  ]) {
    for (const probe of ['proc', 'timing']) {
      if (probe === 'timing' && !/^read|password/.test(name)) continue;
      it(`answers ${name}, one line at a time, by ${probe}`, async function () {
        needs(this, tool);
        const script = `import { createInterface } from 'node:readline/promises';
          const lines = createInterface(process.stdin, process.stdout), answers = [];
          for (const q of 'ABC') answers.push(await lines.question(q));
          lines.close(); console.log(answers.join());`;
        const stacking = probe === 'proc' ? ASK : ASK_LATER;
        const files = { 'ask.mjs': script, run: `${stacking}${program}; dropbuf` };
        const terminal = await open({ files, env: { BACKTRAIL_STACK_PROBE: probe } });
        const answered = terminal.run('sh run');
        await terminal.shows(/^(A|one)/m);
        go(terminal);
        assert.equal(await answered, expected);
        assert.equal(await terminal.run('echo next'), 'next');
      });
    }
  }

  it('feeds the prompt and a silent reader by timing', async () => {
    const terminal = await open({ env: { BACKTRAIL_STACK_PROBE: 'timing' } });
    assert.equal(await terminal.run('push echo hi', 2), '%\nhi');
    assert.equal(await terminal.run('push quiet; head -1'), 'quiet');
  });

  it('keeps what a program read out of the trail', async () => {
    const terminal = await open({ files: { ask: 'push hunter2; read x; echo ${#x}' } });
    await terminal.run('sh ask');
    assert.deepEqual(
      (await terminal.trail()).map(({ command, output }) => [command, output]),
      [['sh ask', '7\n']],
    );
  });

  it('puts stacked lines before later typing, and dropbuf keeps the typing', async () => {
    for (const [then, expected] of [
      ['read a; read b', 'stacked typed'],
      ['dropbuf; read a; b=', 'typed'],
    ]) {
      const terminal = await open({
        files: { run: `push stacked; ${WAIT}; ${then}; echo got $a $b` },
      });
      terminal.type('sh run\r');
      await terminal.shows(/waiting$/);
      terminal.type('typed\r');
      go(terminal);
      await terminal.shows(new RegExp(`got ${expected}\n%$`));
    }
  });

  it('does not join a line to one that the user has begun', async () => {
    const terminal = await open();
    await terminal.run(
      '{ until [ -e go ]; do sleep 0.05; done; push echo stacked; : > pushed; } & disown',
    );
    terminal.type('echo be');
    await terminal.shows(/echo be$/);
    go(terminal);
    await terminal.until(() => terminal.read('pushed') === '');
    assert.match(await terminal.keys('gun\r', 2), /\nbegun\n%\nstacked\n%$/);
  });

  it('never locks the user out of a program that polls for keys', async function () {
    needs(this, 'python3');
    const poll = `import os, select, time, tty\ntty.setcbreak(0); print('polling', flush=True)
while not select.select([0], [], [], 0)[0]: time.sleep(0.2)\nprint('key', os.read(0, 1))`;
    const terminal = await open({ files: { 'poll.py': poll } });
    terminal.type('push x; python3 poll.py; dropbuf\r');
    await terminal.shows(/polling$/);
    assert.match(await terminal.keys('k'), /key b'k'/);
  });

  it('is emptied by Ctrl-C, which says so', async () => {
    const terminal = await open();
    terminal.type(`push touch ran; push touch ran; sh -c '${WAIT}'\r`);
    await terminal.shows(/\nwaiting$/);
    assert.match(await terminal.keys('\x03'), /Ctrl-C emptied the stack: 2 lines dropped/);
    assert.match(await terminal.run('ls ran'), /No such file/);
  });

  it('refuses a line that the terminal would cut or take for keys', async () => {
    const terminal = await open();
    assert.match(
      await terminal.run('push $(printf %4096d 1 | tr " " x); echo $?'),
      /4096 bytes is too long.*\n1$/,
    );
    assert.match(await terminal.run(`push $'a\\x03'`), /control character/);
    assert.equal(await terminal.run('push $(printf %4095d 1 | tr " " x); head -1 | wc -c'), '4096');
  });
});
