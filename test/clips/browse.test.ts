import assert from 'node:assert/strict';
import { neighbour, readPage, searchClips } from '../../src/clips/history/browse';
import { cursorLines, spread } from '../../src/clips/capture/cursors';
import { insertClip } from '../../src/trail/clips/clips';
import { updateUnit } from '../../src/trail/clips/units';
import { user } from './support';

describe('browsing clips', () => {
  let store;
  const ids = {};
  before(() => {
    store = user().store;
    const long = `€${'€'.repeat(9000)}\nneedle`;
    for (const [createdAt, [name, clip]] of Object.entries({
      pinned: { text: 'old NEEDLE', pinned: true },
      long: { text: long },
      picture: { type: 'PNG', bytes: Buffer.from('needle') },
      sql: { text: `50% "OR" a_b*` },
      elsewhere: { text: 'needle', unit: 2 },
      newest: { text: 'a needle' },
    }).entries())
      ids[name] = insertClip(store, { unit: 0, type: 'FTXT', createdAt, ...clip });
  });
  const names = (clips) => clips.map(({ id }) => Object.keys(ids).find((name) => ids[name] === id));

  it('reads a page, with previews cut at a whole character', () => {
    assert.equal(readPage(store, 0, false, 3).hasMore, true);
    const { clips, hasMore } = readPage(store, 0, false, 4);
    assert.deepEqual([...names(clips), hasMore], ['newest', 'sql', 'picture', 'long', false]);
    assert.match(clips[3].preview, /^€{682}$/);
  });

  for (const [query, limit, expected] of [
    ['', 9, ['newest', 'sql', 'long', 'pinned']],
    ['EEDL', 9, ['newest', 'long', 'pinned']],
    ['needle', 1, ['newest', 'pinned']],
    ['needle €', 9, ['long']],
    ['"or" % _b*', 9, ['sql']],
    ['a%b', 9, []],
  ]) {
    it(`finds "${query}" with a limit of ${limit}`, () =>
      assert.deepEqual(names(searchClips(store, 0, query, limit)), expected));
  }

  for (const [from, step, expected] of [
    ['sql', { by: 1 }, 'picture'],
    ['sql', { by: 1, textOnly: true }, 'long'],
    ['newest', { by: -1 }, undefined],
    ['pinned', { by: 1 }, undefined],
    [undefined, { by: 1, autoSelect: true }, 'newest'],
    [undefined, { by: -1, autoSelect: true }, 'pinned'],
    [undefined, { by: 1 }, undefined],
  ]) {
    it(`steps from ${from} with ${JSON.stringify(step)} to ${expected}`, () => {
      updateUnit(store, 0, { selected: ids[from] ?? null });
      assert.equal(neighbour(store, 0, step)?.id, ids[expected]);
    });
  }
});

describe('a clip and several cursors', () => {
  it('notes the lines of each cursor, from the top, if the text bears them out', () => {
    const ranges = [
      [5, 0, 5, 1],
      [0, 0, 1, 1],
    ];
    assert.deepEqual(cursorLines('a\r\nb\r\nc', ranges), [2, 1]);
    assert.equal(cursorLines('a', ranges), undefined);
  });

  for (const [args, expected] of [
    [
      ['a\r\nb\nc', 2, [2, 1], false],
      ['a\nb', 'c'],
    ],
    [
      ['a\nb\n', 2, undefined, true],
      ['a', 'b'],
    ],
    [
      ['a\nb', 2, undefined, false],
      ['a\nb', 'a\nb'],
    ],
    [
      ['a\nb', 3, [1, 1], true],
      ['a\nb', 'a\nb', 'a\nb'],
    ],
    [['a\n', 1, undefined, true], ['a\n']],
    [
      ['a', 2, ['x', {}], true],
      ['a', 'a'],
    ],
  ]) {
    it(`spreads ${JSON.stringify(args)}`, () => assert.deepEqual(spread(...args), expected));
  }
});
