import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { holdClip, readHeldClip } from '../../src/trail/clips/held';
import { readOutput } from '../../src/trail/commands/output';
import { beginCommand, finishCommand } from '../../src/trail/commands/record';
import { setPaused } from '../../src/trail/privacy/pause';
import { MASK } from '../../src/trail/privacy/secrets';
import { grams } from '../../src/trail/search-index/grams';
import { openStore } from '../../src/trail/store/store';
import {
  forget,
  forgetClipsOf,
  forgetEverything,
  forgetMatching,
} from '../../src/trail/upkeep/forget';
import { tidy } from '../../src/trail/upkeep/tidy';
import { needsUnix } from '../support/needs';
import { tempDir } from '../support/sandbox';
import { integrity, noise, TOKEN, trail } from './support';

describe('what stays out of the trail', () => {
  const settings = {
    ignoreCommands: ['^pass\\b'],
    ignoreFolders: ['~/private/', '/srv/*/keys', 'vault', '/a (b)'],
  };
  const COMMANDS = [
    [' ls', '/a', false],
    ['pass show', '/a', false],
    ['passwd', '/a', true],
    ['ls', '~/private', false],
    ['ls', '~/private/.deep/down', false],
    ['ls', '~/private2', true],
    ['ls', '/srv/app/keys/old', false],
    ['ls', '/x/vault/y', false],
    ['ls', '/a (b)/c', false],
  ] as const;
  for (const [command, cwd, kept] of COMMANDS) {
    it(`${kept ? 'keeps' : 'drops'} "${command}" in ${cwd}`, () => {
      const t = trail(settings);
      t.run(command, 'printed', { cwd: cwd.replace('~', homedir()) });
      assert.deepEqual([t.commands(), t.find('printed').length], kept ? [[command], 1] : [[], 0]);
    });
  }

  it('knows an ignored folder through a symbolic link, on either side', function () {
    needsUnix(this);
    const [real, link] = [tempDir(), join(tempDir(), 'link')];
    symlinkSync(real, link);
    assert.equal(trail({ ignoreFolders: [real] }).run('ls', '', { cwd: link }), undefined);
    assert.equal(trail({ ignoreFolders: [link] }).run('ls', '', { cwd: real }), undefined);
  });

  it('stores nothing while paused, nor the output of a command that a pause overlapped', () => {
    const t = trail();
    const long = beginCommand(t.store, {
      command: 'ssh',
      startedAt: Date.now() - 1000,
      pid: process.pid,
    });
    setPaused(true, t.data);
    t.run('hidden', '', { at: Date.now() });
    setPaused(false, t.data);
    finishCommand(t.store, long, { exitCode: 0, durationMs: 1000, output: 'during the pause' });
    const after = t.run('after', 'shown', { at: Date.now() });
    assert.deepEqual(t.commands(), ['ssh', 'after']);
    assert.deepEqual([readOutput(t.store, long), readOutput(t.store, after)], ['', 'shown']);
  });

  it('stores nothing while a pattern is broken, and names the setting', () => {
    const t = trail({ secretPatterns: ['('] });
    assert.throws(() => t.run('ls'), /backtrail\.trail\.secretPatterns/);
    assert.deepEqual(t.commands(), []);
  });

  it('masks before the disk and the index, also where a chunk ends', () => {
    const t = trail({ secretPatterns: ['ACME-\\d+'] });
    const id = t.run(`use ${TOKEN}`, `${'x '.repeat(4090)}${TOKEN} ACME-77\n`);
    t.index();
    assert.deepEqual(t.commands(), [`use ${MASK}`]);
    assert.ok(readOutput(t.store, id).endsWith(`x ${MASK} ${MASK}\n`));
    assert.ok(!t.disk().includes(TOKEN.slice(0, 12)));
  });
});

describe('forgetting', () => {
  const WORD = '机密文件内容很重要';
  // The index shortens each token by what it shares with the one before, which is never all of it.
  const tokens = grams(WORD, { three: true }).split(' ');
  const indexed = (t, kind) => {
    if (kind === 'output') return t.store.get('SELECT count(*) AS n FROM postings').n;
    const blocks = t.store.all(`SELECT block FROM ${kind}_index_data`).map(({ block }) => block);
    return tokens.filter((token) => Buffer.concat(blocks).includes(token.slice(1))).length;
  };

  for (const [size, bytes] of Object.entries({ small: 0, large: 60_000 })) {
    it(`leaves no trace of ${size} entries in the files or the index`, () => {
      const t = trail();
      const kept = t.run('kept', 'kept too');
      t.run(`cat ${WORD} ${noise(bytes)}`);
      t.run('printer', `${WORD}\n`);
      t.run('printer', `${WORD}\n${noise(bytes)}`);
      t.clip(`${WORD} ${noise(bytes)}`, { pinned: true });
      holdClip(t.data, 0, { type: 'FTXT', text: WORD });
      t.index();
      const traces = () =>
        [WORD, 'printer', deflateRawSync(`${WORD}\n`)].map((text) => t.disk().includes(text));
      assert.deepEqual(traces(), [true, true, true]);
      if (size === 'small')
        assert.ok(['command', 'output', 'clip'].every((kind) => indexed(t, kind) > 10));

      assert.deepEqual(forgetMatching(t.store, WORD), { commands: 3, clips: 1 });
      assert.deepEqual(traces(), [false, false, false]);
      assert.equal(readHeldClip(t.data, 0), undefined);
      for (const kind of ['command', 'output', 'clip']) {
        assert.equal(indexed(t, kind), 0, kind);
        if (kind === 'output') continue;
        assert.ok(
          t.store.get(`SELECT total(length(block)) AS n FROM ${kind}_index_data`).n < 600,
          kind,
        );
      }
      assert.deepEqual(
        t.find('kept').map(({ id }) => id),
        [kept, kept],
      );
      assert.equal(integrity(t), 'ok');
    });
  }

  it('leaves no copy behind in pages that were split and merged, whoever had them cached', () => {
    const first = trail();
    const both = [first, trail({}, first)];
    let [seed, kept] = [1, []];
    const below = (n) => (seed = (seed * 48_271) % 2_147_483_647) % n;
    for (let round = 0; round < (process.env.BACKTRAIL_TEST_WINE ? 2 : 12); round++) {
      const t = both[round % 2];
      t.store.write(() => {
        for (let i = 0; i < 300; i++) {
          const mark = `<mark-${round}-${i}>`;
          const text = mark + '-'.repeat(below(below(4) ? 60 : 3000)) + mark;
          kept.push({ mark, id: i % 2 ? t.run(text, '', { cwd: mark }) : t.clip(text) });
        }
      });
      const gone = kept.filter(() => below(3) === 0);
      kept = kept.filter((entry) => !gone.includes(entry));
      forget(
        t.store,
        gone.map(({ id }) => id),
      );
      const onDisk = new Set(
        t
          .disk()
          .toString('latin1')
          .match(/<mark-\d+-\d+>/g),
      );
      assert.deepEqual(onDisk, new Set(kept.map(({ mark }) => mark)));
    }
    assert.equal(integrity(first), 'ok');
  });

  it('says so when a reader keeps it from removing every trace', () => {
    const t = trail();
    const id = t.run(WORD);
    const notices = [];
    const store = openStore({
      home: t.data,
      lockTimeoutMs: 20,
      onNotice: (text) => notices.push(text),
    });
    t.store.db.exec('BEGIN; SELECT * FROM commands');
    forget(store, [id]);
    assert.match(notices.join(), /may still hold deleted text.*backtrail tidy/);
    t.store.db.exec('COMMIT');
    tidy(store);
    store.close();
    assert.ok(!t.disk().includes(WORD));
  });

  it('drops the output of a command that was forgotten while it ran', () => {
    const t = trail();
    const id = beginCommand(t.store, { command: 'slow', startedAt: Date.now(), pid: process.pid });
    forget(t.store, [id]);
    finishCommand(t.store, id, { exitCode: 0, durationMs: 1, output: 'late' });
    assert.equal(readOutput(t.store, id), '');
  });

  it("forgets one unit's clips, and leaves the pinned ones and the other units' to be found", () => {
    const t = trail();
    const texts = () => t.find('clip').map(({ text }) => text);
    t.clip('loose clip');
    t.clip('pinned clip', { pinned: true });
    forgetClipsOf(t.store, 0, false);
    assert.deepEqual(texts(), ['pinned clip']);
    t.clip('other clip', { unit: 1 });
    forgetClipsOf(t.store, 0, true);
    assert.deepEqual(texts(), ['other clip']);
    forgetClipsOf(t.store, 1, false);
    assert.deepEqual([texts(), t.disk().includes('other clip')], [[], false]);
  });

  it('forgets everything, and goes on with new ids', () => {
    const t = trail();
    t.run(WORD, noise(50_000));
    // Enough for many pages of rows, and for pages that hold nothing but one long text.
    t.store.write(() => {
      for (let i = 0; i < 300; i++) t.run(`${WORD} `.repeat(i % 100 ? 50 : 9000));
      for (let i = 0; i < 300; i++) t.clip(`${WORD} `.repeat(i % 100 ? 50 : 9000), { unit: i % 3 });
    });
    const last = t.clip(WORD, { pinned: true });
    holdClip(t.data, 0, { type: 'FTXT', text: WORD });
    t.index();
    assert.deepEqual(forgetEverything(t.store), { commands: 301, clips: 301 });
    assert.deepEqual([t.disk().includes(WORD), readHeldClip(t.data, 0)], [false, undefined]);
    const id = t.run('again', 'again');
    t.index();
    assert.deepEqual([id > last, t.find('again').length], [true, 2]);
  });
});
