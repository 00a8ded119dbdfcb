import { spawn as spawnPty } from 'node-pty';
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { MAX_RULE_FILE_BYTES, MAX_RULE_FILE_LINES } from '../../src/translate/limits';
import { needsUnix } from '../support/needs';
import { CLI, jsonLines, run, sandbox } from '../support/sandbox';
import { until } from '../support/until';

const RULES = 'red\\_green\ngreen\\_red\n';

function setUp(files) {
  const box = sandbox({ rules: RULES, ...files });
  const path = (name) => join(box.home, name);
  return {
    ...box,
    path,
    read: (name) => fs.readFileSync(path(name), 'utf8'),
    list: (name = '.') => fs.readdirSync(path(name)).sort(),
    translate: (args, options?) => box.cli(['translate', ...args], options),
    /** `backtrail translate` is "$@" in the script. */
    shell: (script, flags = []) =>
      run('sh', ['-c', script, 'sh', process.execPath, ...flags, CLI, 'translate'], {
        cwd: box.home,
        env: box.env,
      }),
  };
}

const summary = ({ status, stdout, stderr }) => [status, stdout, stderr];

describe('backtrail translate', () => {
  it('prints files and standard input in order, and goes on after a failure', async function () {
    needsUnix(this);
    const box = setUp({ a: 'red\n', bin: 'red\0\0\0\x01' });
    assert.deepEqual(
      summary(await box.translate(['rules', 'a', 'gone', 'bin', '-'], { input: 'green' })),
      [
        1,
        'green\nred',
        'backtrail: gone: no such file or directory\nbacktrail: bin: skipped, a binary file\n',
      ],
    );
  });

  it('runs a file list from its own folder, with volumes and odd paths', async function () {
    needsUnix(this);
    const odd = `it's $(ü) \`x\``;
    const box = setUp({
      [`${odd}/r`]: `$assign NorthC "n c"\n${RULES}\nChanges "NorthC:é" t:Changes\nNew "n c/é" "x/y z"`,
      [`${odd}/n c/é`]: 'red red',
    });
    const { stdout } = await box.translate([`${odd}/r`]);
    const temporary = join(box.env.TMPDIR, 'Changes');
    assert.equal(
      stdout,
      `Changes: 2 replacements, wrote ${temporary}\nNew: 2 replacements, wrote ${odd}/x/y z\n`,
    );
    assert.equal(fs.readFileSync(temporary, 'utf8'), 'green green');
    assert.equal(box.read(`${odd}/x/y z`), 'green green');
  });

  it('chooses entries by prefix, and minds only their volumes', async () => {
    const box = setUp({ rules: `${RULES}\nChanges a b\nchant a c\nOther Gone:a d`, a: 'red' });
    assert.equal((await box.translate(['-oCHAN', 'rules'])).status, 0);
    assert.deepEqual(box.list(), ['a', 'b', 'c', 'rules']);
    assert.equal((await box.translate(['rules', 'a'])).stdout, 'green');
    assert.deepEqual(summary(await box.translate(['rules', '-ox'])), [
      1,
      '',
      `backtrail: No entry's name starts with "x". There are: Changes, chant, Other.\n`,
    ]);
  });

  it('reports every problem and writes nothing', async function () {
    needsUnix(this);
    const box = setUp({ rules: 'a\\q\\_b\n\nA a out/x\nB Gone:a y\nC a link/x', a: 'a' });
    fs.symlinkSync('out', box.path('link'));
    const { status, stderr } = await box.translate(['rules']);
    assert.equal(status, 1);
    assert.match(
      stderr,
      /^rules:1:2: Unknown escape.*\nrules:4:3: Unknown volume Gone.*\nrules:5:5: A, on/,
    );
    assert.deepEqual(box.list(), ['a', 'link', 'rules']);
  });

  it('foretells a chain of entries in a dry run, and writes nothing', async () => {
    const box = setUp({ rules: `${RULES}\nOne a out/b\nTwo out/b c`, a: 'red' });
    const foretold = jsonLines((await box.translate(['--dry-run', '--json', 'rules'])).stdout);
    assert.deepEqual([box.list(), fs.readdirSync(box.env.TMPDIR)], [['a', 'rules'], []]);
    assert.deepEqual(foretold[1], {
      name: 'Two',
      source: box.path('out/b'),
      destination: box.path('c'),
      status: 'changed',
      replacements: 1,
    });
    assert.deepEqual(jsonLines((await box.translate(['--json', 'rules'])).stdout), foretold);
    assert.equal(box.read('c'), 'red');
    const piped = await box.translate(['--dry-run', 'rules', '-'], { input: 'red' });
    assert.equal(piped.stdout, 'standard input: 1 replacement, would change\n');
    const ends = await box.translate(['--dry-run', 'line-ends-lf', '-'], { input: 'a\r\n' });
    assert.equal(ends.stdout, 'standard input: 0 replacements, would change\n');
  });

  it('changes each file of a folder once, keeping modes, links and untouched files', async function () {
    needsUnix(this);
    const box = setUp({
      'd/a': 'red',
      'd/bin': 'red\0\0\0\x01',
      'd/same': 'blue',
      'd/.git/x': 'red',
      'd/node_modules/x': 'red',
      'd/r.translate': RULES,
      target: 'red',
    });
    fs.chmodSync(box.path('d/a'), 0o751);
    fs.symlinkSync('../target', box.path('d/link'));
    const same = fs.statSync(box.path('d/same'));
    const { status, stdout } = await box.translate([
      '--in-place',
      'rules',
      'd',
      'd/a',
      'd/link',
      'target',
    ]);
    assert.equal(status, 0);
    assert.deepEqual(stdout.trim().split('\n'), [
      'd/a: 1 replacement, written',
      'd/bin: skipped, a binary file',
      'd/same: 0 replacements, unchanged',
      'd/link: 1 replacement, written',
    ]);
    assert.deepEqual(['d/a', 'target', 'd/.git/x'].map(box.read), ['green', 'green', 'red']);
    assert.equal(fs.statSync(box.path('d/a')).mode & 0o777, 0o751);
    assert.equal(fs.readlinkSync(box.path('d/link')), '../target');
    const now = fs.statSync(box.path('d/same'));
    assert.deepEqual([now.ino, now.mtimeMs], [same.ino, same.mtimeMs]);
  });

  for (const [name, text] of [
    ['late in a long file', 'x'.repeat(1_000_000) + 'red!'],
    ['only by being shorter', 'x'.repeat(10) + 'red'],
    ['by being empty', 'red'],
  ]) {
    it(`writes a result that differs ${name}`, async () => {
      const box = setUp({ rules: 'red\\_', a: text });
      await box.translate(['-i', 'rules', 'a']);
      assert.equal(box.read('a'), text.replace('red', ''));
    });
  }

  it('reads a rule file however it was saved', async () => {
    const text = '# é\r\ncafé\\_thé\r\n';
    const utf16 = Buffer.from('\ufeff' + text, 'utf16le');
    const forms = [
      '\ufeff' + text,
      utf16,
      Buffer.from(utf16).swap16(),
      Buffer.from(text, 'latin1'),
    ];
    for (const rules of forms)
      assert.equal(
        (await setUp({ rules }).translate(['rules', '-'], { input: 'café' })).stdout,
        'thé',
      );
  });

  for (const [args, status, message] of [
    [['rules'], 2, /has no file list/],
    [['-i', 'rules'], 2, /--in-place needs/],
    [['-i', 'rules', '-'], 2, /--in-place needs/],
    [['-ox', 'rules', 'a'], 2, /takes no FILE/],
    [['--json', 'rules', 'a'], 2, /--json needs/],
    [['rules', '-', '-'], 2, /only once/],
    [['gone', 'a'], 1, /gone: no such file/],
    [['.', 'a'], 1, /is a folder/],
    [['bin', 'a'], 1, /not a rule file/],
  ]) {
    it(`refuses ${args.join(' ')}`, async () => {
      const result = await setUp({ a: 'red', bin: '\0\0\0\x01' }).translate(args);
      assert.deepEqual([result.status, result.stdout], [status, '']);
      assert.match(result.stderr, message);
    });
  }

  describe('under stress', () => {
    before(function () {
      needsUnix(this);
    });

    it('leaves a file as it was when a character cannot be written', async () => {
      const bytes = Buffer.from('é red\n'.repeat(100_000) + 'blue', 'latin1');
      const box = setUp({ rules: RULES + 'blue\\_青', a: bytes });
      const { status, stderr } = await box.translate(['-i', 'rules', 'a']);
      assert.equal(status, 1);
      assert.match(stderr, /a:100001:1: windows-1252 has no "青"/);
      assert.ok(fs.readFileSync(box.path('a')).equals(bytes));
      assert.deepEqual(box.list(), ['a', 'rules']);
    });

    it('leaves a file as it was when there is no room for the new one', async () => {
      const box = setUp({ big: 'red '.repeat(100_000), small: 'red' });
      const { status, stderr } = await box.shell('ulimit -f 64; "$@" -i rules big small');
      assert.deepEqual([status, stderr], [1, `backtrail: ${box.path('big')}: file too large\n`]);
      assert.deepEqual(['big', 'small'].map(box.read), ['red '.repeat(100_000), 'green']);
      assert.deepEqual(box.list(), ['big', 'rules', 'small']);
    });

    it('names a destination that is full', async function () {
      if (!fs.existsSync('/dev/full')) this.skip();
      const box = setUp({ rules: `${RULES}\nFull a /dev/full`, a: 'red' });
      const { status, stderr } = await box.translate(['rules']);
      assert.deepEqual([status, stderr], [1, 'backtrail: /dev/full: no space left on device\n']);
    });

    /** Starts on a source that never ends, and waits until the new file is being written. */
    async function startEndless() {
      const box = setUp({ rules: `${RULES}\nEndless fifo out/a`, 'out/a': 'old' });
      await run('mkfifo', [box.path('fifo')]);
      const feeder = spawn('sh', ['-c', 'exec yes red > fifo'], { cwd: box.home });
      const child = spawn(process.execPath, [CLI, 'translate', 'rules'], { cwd: box.home });
      child.on('exit', () => feeder.kill());
      await until(() => box.list('out').length === 2);
      return { box, child, feeder };
    }

    it('leaves a file as it was, with no litter, on Ctrl-C', async () => {
      const { box, child } = await startEndless();
      child.kill('SIGINT');
      assert.deepEqual(await once(child, 'exit'), [130, null]);
      assert.deepEqual([box.list('out'), box.read('out/a')], [['a'], 'old']);
    });

    it('leaves a file as it was when it is killed', async () => {
      const { box, child } = await startEndless();
      child.kill('SIGKILL');
      await once(child, 'exit');
      assert.equal(box.read('out/a'), 'old');
    });

    it('does not overwrite a file that was saved meanwhile', async () => {
      const { box, child, feeder } = await startEndless();
      fs.writeFileSync(box.path('out/a'), 'newer');
      feeder.kill();
      assert.deepEqual(await once(child, 'exit'), [1, null]);
      assert.deepEqual([box.list('out'), box.read('out/a')], [['a'], 'newer']);
    });

    it('ends quietly when its reader has seen enough', async () => {
      const result = await setUp({}).shell('yes red | "$@" rules - | head -n 1');
      assert.deepEqual(summary(result), [0, 'green\n', '']);
    });

    it('shows progress on a terminal', async () => {
      const box = setUp({});
      const script = 'yes red | "$0" "$1" translate rules - > /dev/null';
      const terminal = spawnPty('sh', ['-c', script, process.execPath, CLI], { cwd: box.home });
      let screen = '';
      terminal.onData((text) => (screen += text));
      await until(() => /\d [KMG]B {2}standard input/.test(screen)).finally(() =>
        terminal.write('\x03'),
      );
    });

    it('takes a million rules', async () => {
      const rule = (_, n) => `${(n * 7919).toString(36)}\\_<${n}>\n`;
      const box = setUp({ rules: '$word on\n' + Array.from({ length: 1e6 }, rule).join('') });
      const input = `0 ${(999_999 * 7919).toString(36)}`;
      assert.deepEqual(summary(await box.translate(['rules', '-'], { input })), [
        0,
        '<0> <999999>',
        '',
      ]);
    });

    for (const [name, script, message] of [
      ['bytes', '"$@" huge -', /at most 64 MB/],
      ['bytes, in a pipe', 'yes | "$@" /dev/stdin rules', /at most 64 MB/],
      [
        'lines',
        `yes 'a\\_b' | head -n ${MAX_RULE_FILE_LINES + 1} > r; "$@" r -`,
        /at most 2000000 lines/,
      ],
      [
        'fields',
        `yes x | head -c 30000000 | tr '\\n' ' ' > r; "$@" r -`,
        /at most 1000000 characters/,
      ],
    ]) {
      it(`refuses a rule file of too many ${name}, in 64 MB of heap`, async () => {
        const box = setUp({ huge: '' });
        fs.truncateSync(box.path('huge'), MAX_RULE_FILE_BYTES + 1);
        const { status, stderr } = await box.shell(script, ['--max-old-space-size=64']);
        assert.equal(status, 1);
        assert.match(stderr, message);
      });
    }
  });
});
