import assert from 'node:assert/strict';
import { DatabaseSync } from 'node:sqlite';
import { deflateRawSync } from 'node:zlib';
import { beginCommand } from '../../src/trail/commands/record';
import { plainText } from '../../src/trail/output/rich-text';
import { OutputWriter } from '../../src/trail/output/writer';
import { readSegments } from '../../src/trail/search-index/segments';
import { openStore } from '../../src/trail/store/store';
import { forget } from '../../src/trail/upkeep/forget';
import { tidy } from '../../src/trail/upkeep/tidy';
import { noteTidying } from '../../src/trail/upkeep/tidy-due';
import { integrity, noise, trail } from './support';

describe('wiping only near what was deleted', () => {
  it('leaves no copy of an output, also where drafts moved it before', () => {
    const t = trail();
    let [seed, kept] = [7, []];
    const below = (n) => (seed = (seed * 48_271) % 2_147_483_647) % n;
    const server = beginCommand(t.store, {
      command: 'serve',
      startedAt: Date.now(),
      pid: process.pid,
    });
    const writer = new OutputWriter(t.store, server, 200_000);
    for (let round = 0; round < 8; round++) {
      t.store.write(() => {
        noteTidying(t.store);
        for (let i = 0; i < 400; i++) {
          const output = noise(100 + below(below(3) ? 600 : 7000), below(1e9));
          const packed = deflateRawSync(output);
          kept.push({ id: t.run('c', output), piece: packed.subarray(packed.length - 24) });
          if (i % 4 > 0) continue;
          writer.add(plainText(noise(1500, below(1e9))));
          writer.save(Date.now());
        }
      });
      // A few at a time, and close together, so that most of the file is not looked at.
      const from = below(kept.length - 120);
      const gone = kept.slice(from, from + 120).filter(() => below(3) > 0);
      kept = kept.filter((entry) => !gone.includes(entry));
      forget(
        t.store,
        gone.map(({ id }) => id),
      );
      const disk = t.disk();
      assert.deepEqual(
        gone.filter(({ piece }) => disk.includes(piece)),
        [],
      );
      assert.ok(disk.includes(kept[0].piece));
    }
    assert.equal(integrity(t), 'ok');
  });

  it('drops the index of output that had rolled out of a forgotten command', () => {
    const t = trail();
    const id = beginCommand(t.store, { command: 'serve', startedAt: Date.now(), pid: process.pid });
    const writer = new OutputWriter(t.store, id, 10_000);
    for (let i = 0; i < 4; i++) {
      writer.add(plainText(noise(6000, i)));
      writer.save(Date.now());
      t.index();
    }
    forget(t.store, [id]);
    assert.deepEqual(readSegments(t.store), []);
  });

  it('does not warn of deleted text when tidying deleted nothing', () => {
    const t = trail();
    t.run('kept', 'kept');
    const notices = [];
    const store = openStore({
      home: t.data,
      lockTimeoutMs: 20,
      onNotice: (text) => notices.push(text),
    });
    const reader = new DatabaseSync(t.store.path);
    reader.exec('BEGIN; SELECT * FROM commands');
    tidy(store);
    for (const each of [reader, store]) each.close();
    assert.deepEqual(notices, []);
  });

  it('says nothing, and leaves one index, when several tidy at once', async () => {
    const t = trail();
    const fill = () => {
      noteTidying(t.store);
      for (let n = 0; n < 20; n++) t.run('make', `mark ${noise(100_000, t.store.counter('id'))}`);
    };
    for (const round of [1, 2]) {
      fill();
      for (const { status, stderr } of await Promise.all([1, 2, 3].map(() => t.cli(['tidy']))))
        assert.deepEqual([status, stderr], [0, '']);
      const { chunks } = t.store.get('SELECT total(chunks) AS chunks FROM segments');
      assert.equal(chunks, t.store.get('SELECT count(*) AS n FROM chunks').n);
      assert.equal(t.find('mark').length, 20 * round);
    }
  });
});
