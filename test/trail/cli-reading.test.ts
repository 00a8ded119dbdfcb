import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { spawn as spawnInPty } from 'node-pty';
import { beginCommand, finishCommand } from '../../src/trail/commands/record';
import { plainText, TIME } from '../../src/trail/output/rich-text';
import { BOLD } from '../../src/trail/output/style';
import { OutputWriter } from '../../src/trail/output/writer';
import { MASK } from '../../src/trail/privacy/secrets';
import { needsUnix } from '../support/needs';
import { CLI, jsonLines, sandbox } from '../support/sandbox';
import { eventually } from '../support/until';
import { TOKEN, trail } from './support';

const AT = Date.UTC(2024, 0, 2, 3, 4, 5);
const RED = 2;

function start(t, command, more = {}, cap = Infinity) {
  const id = beginCommand(t.store, { command, startedAt: AT, pid: process.pid, ...more });
  const writer = new OutputWriter(t.store, id, cap);
  const finish = (exitCode = 0) => {
    writer.end(AT + 2000);
    finishCommand(t.store, id, { exitCode, durationMs: 2000 });
  };
  return { writer, finish };
}

function filled() {
  const t = trail();
  t.env.TZ = 'UTC';
  const origin = { console: '7-a', host: 'laptop', branch: 'main', source: 'task' };
  const { writer, finish } = start(t, 'make', origin);
  const text = `one\nError 42 in a\x1b[2Jb\n${TOKEN} end\n`;
  const end = text.indexOf('end');
  writer.add({ text, changes: [0, TIME, 1, 4, TIME, 15, 4, BOLD | RED, 0, 9, 0, 0, end, RED, 0] });
  finish(2);
  t.run('echo error 7', 'error 7\n', { at: AT + 60_000 });
  return t;
}

const MAKE = '     1  2024-01-02 03:04:07  output   ';
const ids =
  (...list) =>
  (stdout) =>
    assert.deepEqual(
      jsonLines(stdout).map(({ id }) => id),
      list,
    );

/** Arguments, and standard output or a check of it. */
const CALLS = [
  ['show 1', `one\nError 42 in a\x1b[2Jb\n${MASK} end\n`],
  ['show --color 1', `one\n\x1b[0;1;31mError\x1b[0m 42 in a␛[2Jb\n${MASK} \x1b[0;31mend\x1b[0m\n`],
  [
    'show --times 1',
    `03:04:05.1  one\n03:04:06.5  Error 42 in a\x1b[2Jb\n03:04:06.5  ${MASK} end\n`,
  ],
  ['show --times 2', '            error 7\n'],
  ['show last', 'error 7\n'],
  [
    'search -C 1 42',
    `${MAKE}make\n           1- one\n           2: Error 42 in a␛[2Jb\n           3- ${MASK} end\n`,
  ],
  ['search -C 1 --json 42', (stdout) => assert.deepEqual(JSON.parse(stdout).before, ['one'])],
  ['search --json --match-case Error', ids(1)],
  ['search --json --phrase 42 error', ids()],
  ['search --json --phrase error 42', ids(1)],
  ['search --json --regex ^error.\\d$', ids(2)],
  ['search --json --branch main error', ids(1)],
  ['search --json --source task make', ids(1)],
  ['search --json --console 7-b error', ids()],
  ['log --json --failed', ids(1)],
  ['log --json --since 2024-01-02T03:05 --folder /project', ids(2)],
  ['log --json --console 7-a --branch main --source task', ids(1)],
];

describe('reading the trail on the command line', () => {
  let t;
  before(() => void (t = filled()));

  for (const [line, expected] of CALLS) {
    it(line, async () => {
      const { stdout, stderr } = await t.cli(line.split(' '));
      assert.equal(stderr, '');
      if (typeof expected === 'string') assert.equal(stdout, expected);
      else expected(stdout);
    });
  }

  it('names what is wrong with a pattern', async () => {
    const { status, stderr } = await t.cli(['search', '--regex', 'a(']);
    assert.deepEqual(
      [status, stderr],
      [2, 'backtrail: That is not a regular expression: unterminated group.\n'],
    );
  });

  it('carries origins, colours and times through an export', async () => {
    const { stdout } = await t.cli(['export', '-']);
    assert.match(stdout, /"host":"laptop".*"times":\[\[0,100\].*"styles":\[\[4,"1;31"\]/);
    const other = sandbox({ exported: stdout });
    await other.cli(['import', 'backtrail', 'exported']);
    assert.equal((await other.cli(['export', '-'])).stdout, stdout);
  });

  it("takes this console's last command before a later one of another", async () => {
    const own = trail();
    for (const [command, console] of [
      ['mine', '41-a'],
      ['theirs', '4-a'],
    ]) {
      const { writer, finish } = start(own, command, { console, startedAt: Date.now() });
      writer.add(plainText(command));
      finish();
    }
    start(own, 'backtrail show last', { console: '41-a', startedAt: Date.now() });
    const env = { ...own.env, BACKTRAIL_CONSOLE: '/run/console-41' };
    assert.equal((await own.cli(['show', 'last'], { env })).stdout, 'mine');
    ids(1, 3)((await own.cli(['log', '--json', '--console', 'this'], { env })).stdout);
  });

  it('follows a command to its end, also past the cap, and repeats a line that is redrawn', async () => {
    const own = trail();
    const { writer, finish } = start(own, 'serve', { startedAt: Date.now() }, 400);
    const child = spawn(process.execPath, [CLI, 'show', '--follow', '1'], { env: own.env });
    const closed = once(child, 'close');
    let [printed, expected] = ['', ''];
    child.stdout.on('data', (text) => (printed += text));
    async function step(final, draft, more) {
      writer.add(plainText(final));
      writer.save(Date.now(), plainText(draft));
      expected += more;
      await eventually(() => assert.equal(printed, expected));
    }
    try {
      await step('', 'up\n10%\n', 'up\n10%\n');
      await step('up\n', '99%\n', '99%\n');
      await step('99%\n', 'a\n', 'a\n');
      await step('a\n', 'b\n', 'b\n');
      for (let i = 0; i < 5; i++) {
        const lines = `line ${i}\n`.repeat(20);
        await step(`${i ? '' : 'b\n'}${lines}`, '', lines);
      }
      writer.add(plainText('no end'));
    } finally {
      finish();
    }
    assert.deepEqual([await closed, printed], [[0, null], `${expected}no end`]);
  });

  it('colours matches and pages a long listing on a terminal', async function () {
    needsUnix(this);
    async function onTerminal(args, env, rows = 24) {
      const child = spawnInPty(process.execPath, [CLI, ...args], {
        rows,
        env: { ...t.env, ...env },
      });
      let text = '';
      child.onData((data) => (text += data));
      await new Promise((resolve) => child.onExit(resolve));
      return text;
    }
    const PAGER = 'sed s/^/paged:/';
    assert.match(
      await onTerminal(['search', '42'], { PAGER }),
      /^ +1 .*Error \x1b\[1;31m42\x1b\[0m in/,
    );
    assert.doesNotMatch(await onTerminal(['search', '42'], { NO_COLOR: '1' }), /\x1b/);
    assert.match(await onTerminal(['log'], { PAGER }, 2), /^paged:.*make\r\npaged:/);
    assert.doesNotMatch(await onTerminal(['log', '--no-pager'], { PAGER }, 2), /paged/);
  });
});
