import assert from 'node:assert/strict';
import { recordCopy } from '../../src/clips/capture/capture';
import { planCapture, wantsEvents } from '../../src/clips/capture/plan';
import { putClip } from '../../src/clips/actions/clipboard';
import { pngContent, textContent } from '../../src/clips/content';
import { startPoll } from '../../src/clips/sources/poll';
import { SAME_COPY_MS } from '../../src/clips/capture/sightings';
import { pinClips, readClip } from '../../src/trail/clips/clips';
import { readUnit } from '../../src/trail/clips/units';
import { until } from '../support/until';
import { filesHolding, TOKEN, user } from './support';

let stamps = 0;
const copy = (me, text, more = {}) =>
  recordCopy(me.store, {
    ...{ source: 'editor', stamp: String(++stamps), at: Date.now() },
    content: typeof text === 'string' ? textContent(text) : text,
    ...more,
  });
const PNG = pngContent(Buffer.from('png'));

describe('the rules of the history', () => {
  for (const [name, settings, copies, expected] of [
    ['moves a duplicate to the top', {}, ['a', 'b', 'a'], ['a', 'b']],
    ['keeps duplicates', { duplicates: 'keep' }, ['a', 'a', 'b', 'a'], ['a', 'b', 'a', 'a']],
    ['matches the last', { duplicates: 'matchLast' }, ['a', 'a', 'b', 'a'], ['a', 'b', 'a']],
    ['minds case', {}, ['é', 'É'], ['É', 'é']],
    [
      'ignores case, and keeps the later spelling',
      { ignoreCase: true },
      ['é', 'b', 'É'],
      ['É', 'b'],
    ],
    ['takes CRLF and LF for one clip', {}, ['a\nb', 'c', 'a\r\nb'], ['a\r\nb', 'c']],
    ['drops the oldest past maxClips', { maxClips: 2 }, ['a', 'b', 'c'], ['c', 'b']],
    ['counts a maxClips of 0 as 1', { maxClips: 0 }, ['a', 'b'], ['b']],
    [
      'drops the oldest past the total size',
      { maxHistorySize: 5 },
      ['aa', 'bb', 'c', 'éé'],
      ['éé', 'c'],
    ],
    [
      'takes both size limits themselves',
      { minClipSize: 2, maxClipSize: 2 },
      ['a', 'é', 'abc'],
      ['é'],
    ],
    ['accepts listed types only', { acceptTypes: ['png'] }, ['a', PNG], ['PNG']],
    ['rejects listed types', { rejectTypes: ['PNG'] }, ['a', PNG], ['a']],
    [
      'keeps NUL, SQL and escapes',
      {},
      ["a\0'; DROP TABLE clips;--\x1b[201~"],
      ["a\0'; DROP TABLE clips;--\x1b[201~"],
    ],
  ]) {
    it(name, () => {
      const me = user(settings);
      for (const text of copies) copy(me, text);
      assert.deepEqual(me.texts(), expected);
      assert.equal(readUnit(me.store, 0).items, expected.length);
    });
  }

  it('never drops a pinned clip, nor unpins one that is copied again', () => {
    const me = user({ maxClips: 2 });
    pinClips(me.store, [copy(me, 'pin\n').id], true);
    for (const text of ['a', 'pin\r\n', 'b', 'c']) copy(me, text);
    assert.deepEqual(me.texts(), ['c', 'pin\r\n']);
  });

  for (const [settings, text, file, reason] of [
    [{ maxClipSize: 0 }, 'text', undefined, /history is off/],
    [{ maxHistorySize: 3 }, 'text', undefined, /4 B are over the size limit of 3 B/],
    [{}, `key = ${TOKEN}`, undefined, /holds a secret/],
    [{}, 'text', '/a/.hidden/.env.local', /\.env\*/],
    [{}, 'text', 'C:\\keys\\Server.PEM', /\*\.pem/],
    [{ excludeFiles: ['private/**'] }, 'text', '/a/private/b/c.md', /private/],
  ]) {
    it(`skips with the reason ${reason}`, () => {
      const me = user(settings);
      assert.match(copy(me, text, { file }).skipped, reason);
      assert.match(readUnit(me.store, 0).skipped, reason);
      assert.deepEqual(me.texts(), []);
    });
  }
});

describe('a copy that several sources see', () => {
  const events = (stamp) => ({ source: 'events', stamp });
  const poll = { source: 'poll', stamp: undefined };
  const later = { at: Date.now() + SAME_COPY_MS * 1000 };
  for (const [name, sightings, expected] of [
    ['is one clip', [['a'], ['a', events('1')], ['a', events('1')], ['a', poll]], ['a']],
    ['is one clip whatever the line ends', [['a\r\n', poll], ['a\n']], ['a\r\n']],
    [
      'is one clip for a window that lags',
      [
        ['a', events('1')],
        ['b', events('2')],
        ['a', events('1')],
      ],
      ['b', 'a'],
    ],
    [
      'is two if one source sees it twice',
      [
        ['a', events('1')],
        ['a', events('2')],
      ],
      ['a', 'a'],
    ],
    [
      'is two with another between',
      [
        ['a', poll],
        ['b', poll],
        ['a', poll],
      ],
      ['a', 'b', 'a'],
    ],
    ['is two much later', [['a'], ['a', { ...events('1'), ...later }]], ['a', 'a']],
  ]) {
    it(name, () => {
      const me = user({ duplicates: 'keep' });
      for (const [text, more] of sightings) copy(me, text, more);
      assert.deepEqual(me.texts(), expected);
    });
  }

  it('gets its origin from the editor, even if that reports last', () => {
    const me = user();
    const { id } = copy(me, 'a', events('1'));
    copy(me, 'a', { origin: { uri: 'file:///a.ts' } });
    assert.deepEqual(readClip(me.store, id).origin, { uri: 'file:///a.ts' });
  });

  for (const order of ['first', 'last']) {
    it(`leaves no trace if the editor, reporting ${order}, knows its file to be excluded`, () => {
      const me = user();
      const sightings = [{ file: '/p/.env' }, events('1')];
      for (const more of order === 'first' ? sightings : sightings.reverse())
        copy(me, 'quokka', more);
      assert.deepEqual(filesHolding(me.data, 'quokka'), []);
      assert.match(readUnit(me.store, 0).skipped, /excluded/);
    });
  }

  it("does not reorder the list if it is Backtrail's own write", async () => {
    const me = user();
    const [a, b] = ['a', 'b', 'c'].map((text) => copy(me, text).id);
    const session = me.session(0, { writeText() {} });
    await putClip(session, b);
    await putClip(session, a);
    copy(me, 'b', events('1'));
    copy(me, 'a', events('2'));
    assert.deepEqual(me.texts(), ['c', 'b', 'a']);
    assert.equal(readUnit(me.store, 0).current, a);
  });
});

describe('the capture plan', () => {
  const places = {
    'an X11 desktop': { desktop: true, remote: false, watchable: true },
    'another desktop': { desktop: true, remote: false },
    'a remote window': { desktop: true, remote: true, watchable: true },
    'a remote host with a yes': { desktop: true, remote: true, watchable: true, hasConsent: true },
    'a browser': { desktop: false, remote: true },
    'a browser whose server has a display': { desktop: false, remote: true, watchable: true },
  };
  for (const [place, ...plans] of [
    ['an X11 desktop', 'system events', 'window events', 'system events'],
    ['another desktop', 'window poll', 'window poll', 'system poll'],
    ['a remote window', 'editor', 'editor', 'editor'],
    ['a remote host with a yes', 'editor', 'window poll', 'system poll'],
    ['a browser', 'editor', 'editor', 'editor'],
    ['a browser whose server has a display', 'editor', 'window events', 'system events'],
  ]) {
    it(`on ${place} is ${plans[0]} by default`, () => {
      const plan = (setting) =>
        Object.values(
          planCapture(setting, places[place], wantsEvents(setting, places[place])),
        ).join(' ');
      assert.deepEqual(['auto', 'window', 'system', 'editor'].map(plan), [...plans, 'editor']);
    });
  }

  it('falls back to the window when the display is lost', () => {
    const plan = planCapture('auto', places['an X11 desktop'], false);
    assert.deepEqual(plan, { mode: 'window', source: 'poll' });
  });
});

describe('the poll', () => {
  function polled(texts, intervalMs) {
    const seen = [];
    const read = async () => {
      const text = texts.length > 1 ? texts.shift() : texts[0];
      if (text instanceof Error) throw text;
      return text;
    };
    const onText = (text, isFirst) => seen.push(isFirst ? `(${text})` : text);
    return { seen, poll: startPoll({ read, onText, onError: () => seen.push('!') }, intervalMs) };
  }

  it('reports changes only, and goes on after a failed read', async () => {
    const { seen, poll } = polled(['old', 'old', 'a', new Error(), 'a', 'b'], 1);
    await until(() => seen.includes('b')).finally(() => poll.stop());
    assert.deepEqual(seen, ['(old)', 'a', '!', 'b']);
  });

  it('takes a last look when asked to', async () => {
    const { seen, poll } = polled(['old', 'last'], 60_000);
    await until(() => seen.length > 0);
    poll.stop(true);
    await until(() => seen.includes('last'));
  });
});
