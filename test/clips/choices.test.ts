import assert from 'node:assert/strict';
import { keepAnyway, recordCopy } from '../../src/clips/capture/capture';
import { isWholeLine, joinClips } from '../../src/clips/capture/cursors';
import { DoubtfulCopies } from '../../src/clips/capture/doubtful';
import { textContent } from '../../src/clips/content';
import { listChoices } from '../../src/clips/history/choices';
import { insertClip } from '../../src/trail/clips/clips';
import { setClipsPaused } from '../../src/trail/clips/units';
import { filesHolding, TOKEN, user } from './support';

const TEXT = `first\nuse ${TOKEN} here\n`;

function window() {
  const me = user();
  const clock = { now: Date.now() };
  const doubtful = new DoubtfulCopies(() => clock.now);
  const copy = (text, more = {}) =>
    recordCopy(
      me.store,
      {
        source: 'editor',
        stamp: `${Math.random()}`,
        at: clock.now,
        content: textContent(text),
        ...more,
      },
      doubtful,
    );
  const choices = (query = '', clipboard?) =>
    listChoices(me.store, doubtful, { unit: 0, query, limit: 9, clipboard });
  return { ...me, clock, doubtful, copy, choices };
}

describe('a copy that looks like a secret', () => {
  it('is listed with its line and without its secret, off the disk, for ten minutes', async () => {
    const { copy, choices, doubtful, clock, data } = window();
    copy(TEXT);
    copy(TEXT, { source: 'poll', stamp: undefined });
    const [row, ...others] = await choices('', TEXT);
    assert.deepEqual(
      [row.doubt, row.lines, others],
      [{ line: 2, text: 'use ghp_•••••• here' }, 2, []],
    );
    assert.ok(!JSON.stringify(row).includes(TOKEN));
    assert.deepEqual(filesHolding(data, TOKEN.slice(4, 16)), []);
    clock.now += 599_000;
    assert.equal(doubtful.require(row.id).text, TEXT);
    clock.now += 2000;
    assert.throws(() => doubtful.require(row.id), /held for 10 minutes/);
  });

  it('can be kept anyway, but not during a pause, and is not doubted again', () => {
    const { copy, doubtful, store, texts } = window();
    copy(TEXT);
    setClipsPaused(store, true);
    assert.throws(() => keepAnyway(store, doubtful, -1), /capture was paused/);
    setClipsPaused(store, false);
    keepAnyway(store, doubtful, -1);
    copy('other');
    copy(TEXT);
    assert.deepEqual([texts(), doubtful.list()], [[TEXT, 'other'], []]);
  });

  it('is not held during a pause, nor from an excluded file that a quicker source missed', () => {
    const { copy, doubtful, store } = window();
    copy(TEXT, { source: 'events' });
    copy(TEXT, { file: '/a/.env' });
    setClipsPaused(store, true);
    copy(`${TOKEN} again`);
    assert.deepEqual(doubtful.list(), []);
  });
});

describe('what Paste from History offers', () => {
  let me;
  before(() => {
    me = window();
    const texts = [
      'pinned note',
      'gcm means this',
      'git commit -m',
      `long\n${'line\n'.repeat(999)}`,
    ];
    texts.forEach((text, createdAt) =>
      insertClip(me.store, { unit: 0, type: 'FTXT', text, createdAt, pinned: !createdAt }),
    );
  });
  const rows = async (...args) =>
    (await me.choices(...args)).map(({ preview, lines }) => `${preview.slice(0, 4)} ${lines}`);

  it('has pinned clips first, then the clipboard if it is no clip', async () => {
    assert.deepEqual(await rows('', 'else\nwhere'), [
      'pinn 1',
      'else 2',
      'long 1000',
      'git  1',
      'gcm  1',
    ]);
    assert.equal((await rows('', 'git commit -m')).length, 4);
  });

  it('matches a short query loosely, after the exact matches', async () => {
    assert.deepEqual(await rows('gcm'), ['gcm  1', 'git  1']);
    assert.deepEqual(await rows('zq'), []);
  });
});

describe('lines in clips', () => {
  it('tells a copy of a whole line from a selected one', () => {
    const copies = [
      ['a\r\n', [3, 0, 3, 1]],
      ['a\n', [3, 0, 4, 0]],
      ['a', [3, 0, 3, 1]],
    ];
    assert.deepEqual(
      copies.map(([text, range]) => isWholeLine(text, [range])),
      [true, false, false],
    );
  });

  it('joins clips with one line end', () => assert.equal(joinClips(['a', 'b\n', 'c']), 'a\nb\nc'));
});
