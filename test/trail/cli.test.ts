import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { spawn } from 'node-pty';
import { ROOT } from '../../scripts/lib/project';
import { TRAIL_DEFAULTS } from '../../src/trail/settings';
import { needsUnix } from '../support/needs';
import { CLI, jsonLines, run, writeFiles } from '../support/sandbox';
import { trail } from './support';

const AT = Date.UTC(2024, 0, 2, 3, 4, 5);
const HOSTILE = 'a\x1b]0;title\x07\x1b[201~b';

function filled() {
  const t = trail();
  t.env.TZ = 'UTC';
  t.run('npm test', 'ok 1\nError: ECONNREFUSED\n', { at: AT, exitCode: 1, durationMs: 1500 });
  t.run('ls', 'a.txt', { at: AT + 60_000, cwd: '/other' });
  t.clip('first\nsee error 42', { createdAt: AT + 120_000 });
  return t;
}

const ERROR_HITS = [
  '     3  2024-01-02 03:06:05  clip     first ⏎ see error 42\n',
  '     1  2024-01-02 03:04:06  output   Error: ECONNREFUSED  ← npm test\n',
];

/** Arguments, exit code, and standard output or, for a failure, standard error. */
const CALLS: [string[], number, string | RegExp][] = [
  [['log', '--limit', '1'], 0, '     2  2024-01-02 03:05:05  ok               5 ms  ls\n'],
  [['log', '--limit', '0'], 0, ''],
  [['log', '--limit', '-1'], 2, /whole number/],
  [['show', '1'], 0, 'ok 1\nError: ECONNREFUSED\n'],
  [['show', '3'], 0, 'first\nsee error 42'],
  [['show', '9'], 1, /No command or clip has the id 9/],
  [['show', 'x'], 2, /whole number/],
  [['search', 'ERROR'], 0, ERROR_HITS.join('')],
  [['search', '--limit', '1', 'error'], 0, ERROR_HITS[0]],
  [['search', 'refused', 'error', '--failed', '--since', '2024-01-02'], 0, ERROR_HITS[1]],
  [['search', '--since', '7d', 'error'], 0, ''],
  [['search', '--since', 'lately', 'error'], 2, /such as 30m/],
  [['search', '--kind', 'file', 'error'], 2, /command, output, clip/],
  [['search', ' '], 2, /Give the words/],
  [['forget', '1', '3'], 0, 'Forgot 1 command and 1 clip.\n'],
  [['forget', '1', '9'], 1, /id 9\. Nothing was forgotten/],
  [['forget', '--matching', 'absent'], 0, 'Forgot 0 commands and 0 clips.\n'],
  [['forget', '--matching', ''], 2, /Give the words/],
  [['forget'], 2, /Say what to forget/],
  [['forget', '1', '--all'], 2, /Say what to forget/],
  [['import', 'csh', 'file'], 2, /bash, zsh, fish/],
  [['import', 'bash', 'missing'], 1, /missing: no such file/],
  [['import', 'bash', '.'], 1, /\.: illegal operation on a directory/],
  [['export', 'data/trail.db'], 1, /is the trail itself/],
  [['export', 'no/folder'], 1, /no\/folder: no such file/],
  [['resume'], 0, 'Backtrail was not paused.\n'],
];

describe("the trail's command line", () => {
  for (const [args, status, expected] of CALLS) {
    it(`backtrail ${args.join(' ')}`, async () => {
      const result = await filled().cli(args);
      assert.equal(result.status, status, result.stderr);
      if (expected instanceof RegExp) assert.match(result.stderr, expected);
      else assert.deepEqual([result.stdout, result.stderr], [expected, '']);
    });
  }

  it('searches in a folder and below it', async () => {
    const t = filled();
    t.run('make', 'error', { cwd: join(t.home, 'app', 'src') });
    t.run('make all', 'error', { cwd: join(t.home, 'apple') });
    const { stdout } = await t.cli(['search', 'error', '--folder', 'app']);
    assert.match(stdout, /^.* error {2}← make\n$/);
  });

  it('prints JSON Lines', async () => {
    const t = filled();
    const json = async (...args) => jsonLines((await t.cli([...args, '--json'])).stdout);
    const command = { id: 1, command: 'npm test', cwd: '/project', exitCode: 1 };
    assert.deepEqual((await json('log'))[0], {
      ...command,
      startedAt: '2024-01-02T03:04:05.000Z',
      durationMs: 1500,
      state: 'finished',
      shell: 'bash',
      console: null,
      host: null,
      branch: null,
      source: null,
    });
    assert.deepEqual(await json('search', 'refused'), [
      {
        ...command,
        kind: 'output',
        text: 'Error: ECONNREFUSED',
        time: '2024-01-02T03:04:06.500Z',
        line: 2,
      },
    ]);
  });

  it('reports bad entries and imports the rest', async () => {
    const t = trail();
    writeFiles(t.home, { h: '- cmd: a\nrubbish\n- cmd:  private\n' });
    const { status, stdout, stderr } = await t.cli(['import', 'fish', 'h']);
    assert.deepEqual(
      [status, stdout],
      [0, 'Imported 1 command and 0 clips. Passed over: 1 private, 1 bad entry.\n'],
    );
    assert.match(stderr, /h: line 2: /);
  });

  it('reports on itself', async () => {
    const t = filled();
    const { status, stdout } = await t.cli(['doctor']);
    for (const line of [
      /^Runtime +Node \d+/m,
      /^Shells .*(bash \d|cmd)/m,
      /^Clipboard +\w/m,
      /^Integrity +ok$/m,
      /^Size +\d+ KB/m,
      /commands: 2, with output: 2, clips: 1/,
    ])
      assert.match(stdout, line);
    assert.deepEqual([status, stdout.includes(t.store.path)], [0, true]);
  });

  it('sends no stored escape sequence to a terminal, and the exact text to a pipe', async function () {
    needsUnix(this);
    const t = trail();
    const id = String(t.run(HOSTILE, HOSTILE));
    assert.equal((await t.cli(['show', id])).stdout, HOSTILE);
    for (const args of [['log'], ['show', id], ['search', 'title']]) {
      // The shell outlives the command, so that all of its output is read.
      const terminal = spawn(
        'sh',
        ['-c', '"$@"; echo done; read x', 'sh', process.execPath, CLI, ...args],
        { env: { ...t.env, NO_COLOR: '1' } },
      );
      let shown = '';
      await new Promise((resolve) =>
        terminal.onData((data) => (shown += data).includes('done') && resolve(0)),
      );
      terminal.kill();
      assert.ok(shown.includes('a␛]0;title␇␛[201~b') && !shown.includes('\x1b'), shown);
    }
  });

  it("has the manifest's defaults", () => {
    const { properties } = JSON.parse(readFileSync(join(ROOT, 'manifest/trail.json'), 'utf8'))
      .configuration[0];
    for (const [name, value] of Object.entries(TRAIL_DEFAULTS))
      assert.deepEqual(properties[`backtrail.trail.${name}`].default, value);
  });

  for (const page of ['search.md', 'store.md']) {
    it(`runs the examples of docs/${page}`, async function () {
      needsUnix(this);
      const t = filled();
      writeFiles(t.home, { '.zsh_history': ': 1700000000:0;make\n: 1700000060:2;make install\n' });
      const blocks = [
        ...readFileSync(join(ROOT, 'docs', page), 'utf8').matchAll(/```console\n([^]*?)```/g),
      ];
      const examples = blocks.flatMap(([, block]) => block.split(/^\$ /m).slice(1));
      assert.ok(examples.length > 0);
      for (const example of examples) {
        const [line, ...output] = example.split('\n');
        const script = `backtrail() { "$0" ${JSON.stringify(CLI)} "$@"; }; ${line}`;
        const { stdout, stderr } = await run('sh', ['-c', script, process.execPath], {
          cwd: t.home,
          env: t.env,
        });
        assert.equal(stdout + stderr, output.join('\n'), line);
      }
    });
  }

  it('exports to a file that only the user can read', async function () {
    needsUnix(this);
    const t = filled();
    await t.cli(['export', 'out']);
    assert.equal(statSync(join(t.home, 'out')).mode & 0o777, 0o600);
  });
});
