import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { setTimeout as pause } from 'node:timers/promises';
import { deflateRawSync, gunzipSync } from 'node:zlib';
import { ROOT } from '../../scripts/lib/project';
import { readLines } from '../../src/trail/commands/output';
import { indexBacklog } from '../../src/trail/search-index/build-segments';
import { hasRetiredIndex } from '../../src/trail/store/retired-index';
import { hasWalResetBug } from '../../src/trail/store/sqlite';
import { openStore } from '../../src/trail/store/store';
import { tidy } from '../../src/trail/upkeep/tidy';
import { needsUnix } from '../support/needs';
import { CLI, run, sandbox } from '../support/sandbox';
import { integrity, noise, trail } from './support';

const fixture = (format, name) => readFileSync(join(ROOT, `test/trail/format-${format}`, name));
const userOf = (format) => sandbox({ 'data/trail.db': gunzipSync(fixture(format, 'trail.db.gz')) });
const exported = async (user) => (await user.cli(['export', '-'])).stdout;

/** The statements by which a console of format 1 records a command. */
function recordAsFormat1(db, id, output) {
  db.exec(`BEGIN IMMEDIATE;
    INSERT OR REPLACE INTO counters VALUES ('id', ${id});
    INSERT INTO commands VALUES (${id}, 'old', ${Date.now()}, 1, '/a', 'bash', 0, 1, NULL, 0);`);
  db.prepare('INSERT INTO chunks (command_id, at, line, col, data) VALUES (?, ?, 0, 0, ?)').run(
    id,
    Date.now(),
    deflateRawSync(output),
  );
  db.exec('COMMIT');
}

/** The fixture with a few megabytes more, in the old index too. */
function largerFormat1() {
  const user = userOf(1);
  const db = new DatabaseSync(join(user.data, 'trail.db'));
  for (let id = 100; id < 400; id++) {
    const output = `mark-${id}.\n${noise(8000, id)}`;
    recordAsFormat1(db, id, output);
    db.prepare('INSERT INTO output_index (rowid, grams) VALUES (CAST(? AS INTEGER), ?)').run(
      id,
      output,
    );
  }
  db.close();
  return user;
}

describe('stores of each format', () => {
  for (const format of [1, 2]) {
    it(`opens one of format ${format} whole`, async () => {
      const user = userOf(format);
      assert.equal(await exported(user), fixture(format, 'export.jsonl').toString());
      const t = trail({}, user);
      for (const isTidy of [false, true]) {
        if (isTidy) tidy(t.store);
        for (const word of ['fixture', 'fix', 'ẞ', '日本', 'x']) {
          const kinds = new Set(t.find(word).map(({ kind }) => kind));
          assert.deepEqual([...kinds].sort(), ['clip', 'command', 'output'], word);
        }
      }
      t.run('new');
      assert.equal((await user.cli(['forget', '--matching', 'fixture'])).status, 0);
      assert.deepEqual([t.find('fixture'), integrity(t) === 'ok', t.notices], [[], true, []]);
    });
  }

  it('finds the lines after the gap in a capped output of format 2', () => {
    const t = trail({}, userOf(2));
    const [{ id, match }] = t.find('399.');
    assert.deepEqual(readLines(t.store, id, match.line, 1), ['line 399.']);
  });
});

describe('the move from format 1', () => {
  it('keeps the ids, and what a console of that format goes on to record', () => {
    const user = userOf(1);
    const old = new DatabaseSync(join(user.data, 'trail.db'));
    const before = old.prepare('SELECT id, command FROM commands ORDER BY at, id').all();
    const t = trail({}, user);
    assert.deepEqual(
      t.log().map(({ id, command }) => [id, command]),
      before.map(({ id, command }) => [id, command]),
    );
    recordAsFormat1(old, 500, 'from the old console\n');
    // Forgetting that way would leave traces in the new index.
    assert.throws(() => old.exec("INSERT INTO output_index (output_index) VALUES ('delete-all')"));
    old.close();
    assert.equal(t.find('old console')[0].id, 500);
  });

  it('leaves nothing of the old index when something is forgotten before it has gone', async () => {
    const user = largerFormat1();
    const word = noise(100, 250).split(' ')[1].slice(3);
    const t = trail({}, user);
    assert.ok(hasRetiredIndex(t.store) && integrity(t) === 'ok' && t.disk().includes(word));
    await user.cli(['forget', '--all']);
    assert.deepEqual([hasRetiredIndex(t.store), t.disk().includes(word)], [false, false]);
  });

  it('survives SIGKILL at any moment', async () => {
    const user = largerFormat1();
    const bytes = readFileSync(join(user.data, 'trail.db'));
    const started = performance.now();
    await user.cli(['tidy']);
    const wholeMs = performance.now() - started;
    const expected = await exported(user);
    for (let step = 2; step < 10; step++) {
      const other = sandbox({ 'data/trail.db': bytes });
      const child = spawn(process.execPath, [CLI, 'tidy'], { env: other.env });
      const closed = once(child, 'close');
      // Any moment will do, so this is no wait for a condition.
      await pause((wholeMs * step) / 10);
      child.kill('SIGKILL');
      await closed;
      const t = trail({}, other);
      assert.deepEqual([t.find('mark-250.').length, integrity(t) === 'ok'], [1, true]);
      tidy(t.store);
      assert.deepEqual([hasRetiredIndex(t.store), indexBacklog(t.store, 1).chunks], [false, 0]);
      assert.equal(await exported(other), expected);
    }
  });

  for (const blocks of [70, 1000]) {
    it(`survives a disk that is full after ${blocks / 2} KB`, async function () {
      needsUnix(this);
      const user = largerFormat1();
      const script = `trap "" XFSZ; ulimit -f ${blocks}; exec "$@"`;
      const limited = ['-c', script, 'sh', process.execPath, CLI, 'tidy'];
      const { status, stderr } = await run('sh', limited, { env: user.env });
      assert.match(`${status} ${stderr}`, /^1 .*disk (is|may be) full/);
      const t = trail({}, user);
      tidy(t.store);
      assert.deepEqual([t.find('mark-').length, integrity(t) === 'ok', t.notices], [300, true, []]);
    });
  }

  it('waits for a lock, changes nothing if it stays, and is done once it has gone', () => {
    const user = userOf(1);
    const stuck = new DatabaseSync(join(user.data, 'trail.db'));
    stuck.exec('BEGIN IMMEDIATE');
    assert.throws(() => openStore({ home: user.data, lockTimeoutMs: 20 }), /is locked by another/);
    assert.equal(stuck.prepare('PRAGMA user_version').get().user_version, 1);
    stuck.close();
    assert.ok(trail({}, user).find('fixture').length > 0);
  });
});

it("passes over a runtime's SQLite that can corrupt a store with several writers", () => {
  const buggy = ['3.44.5', '3.45.9', '3.49.1', '3.50.6', '3.51.2'];
  const mended = ['3.44.6', '3.50.7', '3.51.3', '3.53.0', '4.0.0'];
  assert.deepEqual([...buggy, ...mended].filter(hasWalResetBug), buggy);
});
