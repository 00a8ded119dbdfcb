import assert from 'node:assert/strict';
import { needs } from '../support/needs';
import { Terminal, useConsoles } from '../support/terminal';

describe('recorder', () => {
  const open = useConsoles();

  it('writes readable text without caps, and nothing typed with echo off', async () => {
    const terminal = await open({
      settings: { 'backtrail.console.maxOutputBytes': 100, 'backtrail.console.bufferLines': 5 },
    });
    await terminal.run('recorder');
    await terminal.keys('seq 300000\r');
    terminal.type(`read -sp 'word? ' x; printf '\\e[1mbold\\e[m\\n'\r`);
    await terminal.shows(/\nword\?$/);
    await terminal.keys('hunter2\r');
    await terminal.run('recorder off');
    await terminal.run('echo after');
    const numbers = Array.from({ length: 300000 }, (_, at) => `${at + 1}\n`).join('');
    const text = terminal.read('recorder.output').replace(/^backtrail: recording.*\n/, '');
    assert.ok(
      text ===
        `% seq 300000\n${numbers}% read -sp 'word? ' x; printf '\\e[1mbold\\e[m\\n'\nword? bold\n% recorder off\n`,
      text.slice(-200),
    );
  });

  it("keeps an existing file as a backup, or adds to it, until the shell's end", async () => {
    const terminal = await open({ files: { log: 'first\n', 'log.bak': 'older\n' } });
    assert.match(await terminal.run('recorder to log'), /log\.bak2/);
    assert.match(await terminal.run('recorder other'), /already recording/);
    await terminal.run('recorder off');
    assert.match(await terminal.run('recorder off'), /not being recorded/);
    await terminal.run('recorder on log append');
    terminal.type('echo last; exit\r');
    await terminal.ended();
    assert.deepEqual([terminal.read('log.bak'), terminal.read('log.bak2')], ['older\n', 'first\n']);
    assert.match(terminal.read('log'), /% recorder off\n[^]*\nlast\nexit\n$/);
  });

  it('writes an asciicast that asciinema reads, and can add to one', async function () {
    const asciinema = needs(this, 'asciinema');
    const terminal = await open({ files: { 'text.cast': 'words\n' } });
    for (const line of [
      'recorder a.cast',
      'echo é$((6*7))',
      'recorder off',
      'recorder a.cast append',
      'echo $((7*7))',
      'recorder off',
    ]) {
      await terminal.run(line);
    }
    assert.match(await terminal.run('recorder text.cast append'), /not an asciicast/);
    const [header, ...events] = terminal
      .read('a.cast')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.deepEqual([header.version, header.width, header.height], [2, 100, 30]);
    assert.deepEqual(
      events.map(([time]) => time),
      events.map(([time]) => time).sort((a, b) => a - b),
    );
    assert.ok(!terminal.read('a.cast').includes(']633;'));
    const player = new Terminal(terminal.user, ['-c', '"$0" cat a.cast; cat', asciinema], {
      program: 'sh',
    });
    await player.shows(/\né42\n[^]*\n49\n/);
    await player.close();
  });

  it("addresses another shell's console", async () => {
    const terminal = await open();
    const pid = await terminal.run('echo $$');
    const { cli } = terminal.user;
    assert.equal((await cli(['recorder', 'process', pid, 'remote'])).status, 0);
    await terminal.run('echo seen');
    assert.equal((await cli(['recorder', 'off', 'process', pid])).status, 0);
    assert.equal(terminal.read('remote'), '% echo seen\nseen\n%\n');
    assert.match(
      (await cli(['recorder', 'process', '1'])).stderr,
      /process 1 is not a Backtrail console/,
    );
  });

  it('says when it cannot write, and the shell goes on', async () => {
    const terminal = await open();
    assert.match(await terminal.run('recorder /no/folder/x; echo $?'), /no such file.*\n1$/);
    await terminal.run('recorder /dev/full');
    await terminal.until(
      async () => (
        await terminal.keys('seq 40\r'),
        /recording to \/dev\/full has ended: no space/.test(terminal.text)
      ),
    );
  });
});
