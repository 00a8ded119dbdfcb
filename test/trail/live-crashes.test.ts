// Output that is stored while it is printed, when its writer is cut off.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { readLines, readOutput } from '../../src/trail/commands/output';
import { tidy } from '../../src/trail/upkeep/tidy';
import { needsUnix } from '../support/needs';
import { CLI, run, sandbox } from '../support/sandbox';
import { integrity, noise, trail } from './support';

const WRITER = ['--import', 'tsx', join(__dirname, 'live-writer.ts')];
const CAP = 20_000;
const lastNumber = (printed) => Number(printed.trimEnd().split('\n').at(-1));
/** No file may grow past so many blocks, which is what a full disk is to SQLite. */
const onFullDisk = (blocks, args) => [
  '-c',
  `trap "" XFSZ; ulimit -f ${blocks}; exec "$@"`,
  'sh',
  process.execPath,
  ...args,
];

/** The lines are in order, each once, with at most one gap, and reach as far as was acknowledged. */
function assertKept(t, id, acknowledged) {
  const lines = readOutput(t.store, id).split('\n');
  assert.deepEqual(lines.splice(-2), ['draft', '']);
  const numbers = lines.map((line) => Number(/^line (\d+) \.*$/.exec(line)?.[1]));
  const gap = lines.findIndex((line) => line.endsWith('of output are missing here]'));
  numbers.forEach((number, i) => {
    if (i !== gap) assert.equal(number, gap < 0 || i < gap ? i : numbers[gap + 1] + i - gap - 1);
  });
  assert.ok(numbers.at(-1) >= acknowledged);
  const hit = t.find(`line ${numbers.at(-1)} `, { phrase: true }).find((each) => each.id === id);
  assert.deepEqual(readLines(t.store, id, hit.match.line, 1), [lines.at(-1)]);
  assert.equal(integrity(t), 'ok');
}

describe('live output that is cut off', () => {
  before(function () {
    needsUnix(this);
  });

  it('loses nothing acknowledged to SIGKILL, before or after its tail began to roll', async () => {
    const user = sandbox();
    const acknowledged = [];
    for (const count of [0, 20, 49, 130, 399]) {
      const child = spawn(process.execPath, [...WRITER, String(CAP)], { env: user.env });
      let printed = '';
      child.stdout.on('data', (chunk) => {
        if (lastNumber((printed += chunk)) >= count) child.kill('SIGKILL');
      });
      assert.deepEqual(await once(child, 'close'), [null, 'SIGKILL']);
      acknowledged.push(lastNumber(printed));
    }
    const t = trail({}, user);
    for (const isTidy of [false, true]) {
      if (isTidy) tidy(t.store);
      acknowledged.forEach((last, i) => assertKept(t, i + 1, last));
    }
    assert.ok(t.log().every(({ state }) => state === 'interrupted'));
  });

  it('loses nothing acknowledged to a full disk', async () => {
    const user = sandbox();
    const args = onFullDisk(6000, [...WRITER, String(CAP)]);
    const { stdout, stderr } = await run('sh', args, { env: user.env });
    assert.match(stderr, /disk (is|may be) full/);
    assertKept(trail({}, user), 1, lastNumber(stdout));
  });

  it('costs a program under "backtrail run" nothing on a full disk, and is told', async () => {
    const t = trail();
    t.run('before', 'kept');
    t.store.close();
    const input = noise(3_000_000);
    const args = onFullDisk(1000, [CLI, 'run', 'sh', '-c', 'cat; exit 4']);
    const { stdout, stderr, status } = await run('sh', args, { env: t.env, input });
    assert.deepEqual([status, stdout === input], [4, true]);
    assert.match(stderr, /^backtrail: .*disk (is|may be) full[^\n]*\n$/);
    assert.deepEqual([t.find('kept').length, t.log()[1].state === 'running'], [1, false]);
    assert.ok(input.startsWith(readOutput(t.store, 2)));
  });
});
