import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { SLAB_BYTES } from '../../src/console/relay/screen-feed';
import { SHELLS, useConsoles } from '../support/terminal';

describe('cb', () => {
  const open = useConsoles();

  it('holds input and output from the start, within its limit', async () => {
    const terminal = await open();
    await terminal.run('echo one');
    await terminal.run('cb -oout');
    assert.equal(terminal.read('out'), '% echo one\none\n% cb -oout\n');
    await terminal.keys('seq 20000\r');
    assert.match(await terminal.run('cb'), /holding 10000 of 10000 lines/);
    await terminal.run('cb -l3');
    await terminal.run('cb -l50 -oout');
    assert.equal(
      terminal.read('out'),
      'Hardcopy:    off, every 10 lines\n% cb -l3\n% cb -l50 -oout\n',
    );
  });

  it('has the last lines of a flood that ends exactly with a slab', async () => {
    // The pty makes each line eight bytes.
    const last = 100_000 + SLAB_BYTES / 8 - 1;
    const script = `seq 100000 ${last}; cb -oout; echo written; read x`;
    const terminal = await open({ args: ['sh', '-c', script], prompt: false });
    await terminal.shows(/written$/);
    const lines = Array.from({ length: 10_000 }, (_, at) => `${last - 9999 + at}\n`);
    assert.ok(terminal.read('out') === lines.join(''), terminal.read('out').slice(-50));
  });

  it('empties, stops and starts again', async () => {
    const terminal = await open({ settings: { 'backtrail.console.bufferLines': 77 } });
    await terminal.run('echo gone; cb -r');
    await terminal.run('cb -oout -q');
    assert.equal(terminal.read('out'), '% cb -oout -q\n');
    for (const option of ['-oout', '-r', '-q', '-v'])
      assert.match(await terminal.run(`cb ${option}; echo $?`), /is stopped.*\n1$/);
    assert.match(await terminal.run('cb'), /on, holding 0 of 77 lines/);
  });

  it('changes nothing when an option is wrong', async () => {
    const terminal = await open();
    for (const [options, status, message] of [
      ['-l50 -x', 2, /"-x" is no option/],
      ['-t -l0', 2, /-l needs a number/],
      ['-l50 -u50 -hcopy', 1, /-u \(50\) must be below -l \(50\)/],
      ['-l50 -t -h/no/folder', 1, /no such file/],
      ['-l50 -r -o/no/folder/x', 1, /no such file/],
    ]) {
      const output = await terminal.run(`cb ${options}; echo $?`);
      assert.match(output, message);
      assert.ok(output.endsWith(`\n${status}`));
    }
    assert.match(
      await terminal.run('cb'),
      /holding 16 of 10000 lines\nTime stamps: off\nHardcopy: +off, every 10 lines/,
    );
    assert.throws(() => terminal.read('copy'));
  });

  it('appends a hardcopy every N lines, opening it each time, and flushes it at exit', async () => {
    const terminal = await open({ files: { copy: 'old\n' } });
    await terminal.run('cb -hcopy -u4');
    await terminal.run('echo a');
    assert.equal(terminal.read('copy'), 'old\n');
    await terminal.run('seq 2');
    await terminal.until(() => terminal.read('copy') === 'old\n% echo a\na\n% seq 2\n1\n2\n');
    assert.match(await terminal.run('cb -l4'), /must be below/);
    await terminal.run('mv copy moved');
    terminal.type('exit\r');
    await terminal.ended();
    assert.match(terminal.read('copy'), /% exit\nexit\n$/);
  });

  it('prints a hardcopy to PRT: through lp', async () => {
    const terminal = await open({
      files: { 'bin/lp': '#!/bin/sh\ncat >> ~/printed' },
      rc: 'chmod +x bin/lp',
      env: { PATH: `bin:${process.env.PATH}` },
    });
    await terminal.run('cb -hprt:');
    await terminal.run('cb -h');
    await terminal.until(() => terminal.read('printed') === '% cb -h\n');
  });

  it('goes on when a hardcopy blocks or fails, and says so once', async () => {
    const terminal = await open();
    await terminal.run('mkfifo fifo; cb -hfifo -u1');
    assert.match(await terminal.keys('seq 100000\r'), /100000\n%$/);
    await terminal.keys('cb -h/dev/full\r');
    await terminal.until(
      async () => (await terminal.keys('seq 3\r'), /no space left/.test(terminal.text)),
    );
    await terminal.keys('seq 3\r');
    assert.equal(terminal.text.match(/hardcopy to \/dev\/full has ended/g).length, 1);
    assert.match(await terminal.run('cb'), /Hardcopy: +off/);
  });

  it('scrolls in display mode, holds new output, and replays no query', async () => {
    const terminal = await open({ cols: 80, rows: 11 });
    const titles = [];
    terminal.screen.onTitleChange((title) => titles.push(title));
    await terminal.keys(`seq 50; printf 'x%.0s' {1..200}; printf '\\e[>5q\\e[?999n\\n'\r`);
    const start = terminal.bytes.length;
    terminal.type('(until [ -e go ]; do sleep 0.05; done; echo later; : > said) & cb -v\r');
    await terminal.shows(/Display mode 46-55\/55|Display mode 47-56\/56/);
    const top = () => Number(/Display mode (\d+)/.exec(terminal.text)[1]);
    const bottom = top();
    for (const [key, expected] of [
      ['\x1b[A', bottom - 1],
      ['\x1b[1;2A', bottom - 11],
      ['\x1b[<64;1;1M', bottom - 14],
      ['\x1b[1;5A', 1],
      ['\x1bOB', 2],
      ['\x1b[1;2B', 12],
      ['\x1b[1;5B', bottom],
    ]) {
      terminal.type(key);
      await terminal.until(() => top() === expected, `row ${expected}`);
      if (expected === 12) assert.match(terminal.text, /^11\n12\n[^]*\n20\n Display/);
    }
    writeFileSync(`${terminal.user.home}/go`, '');
    await terminal.until(() => terminal.read('said') === '');
    assert.ok(!terminal.bytes.subarray(start).includes('later\r'));
    terminal.type('q');
    await terminal.shows(/\nlater\n[^]*%$/);
    assert.deepEqual(titles, ['Backtrail: display mode', '']);
    assert.ok(!terminal.bytes.subarray(start).includes('\x1b[?999n'));
  });
});

for (const shell of SHELLS) {
  describe(`cb -t in ${shell}`, () => {
    const open = useConsoles(shell);

    it('stamps prompt lines, in the buffer only', async () => {
      const terminal = await open();
      for (const line of ['cb -t', 'echo one', 'cb -t', 'cb -oout']) await terminal.run(line);
      assert.match(
        terminal.read('out'),
        /^% cb -t\n\d\d:\d\d:\d\d % echo one\none\n\d\d:\d\d:\d\d % cb -t\n% cb -oout\n$/,
      );
      assert.doesNotMatch(terminal.text, /\d\d:\d\d/);
    });
  });
}
