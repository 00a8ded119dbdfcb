import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { readClip } from '../../src/trail/clips/clips';
import { readOutput } from '../../src/trail/commands/output';
import { indexBacklog } from '../../src/trail/search-index/build-segments';
import { scrub } from '../../src/trail/upkeep/scrub';
import { tidy } from '../../src/trail/upkeep/tidy';
import { until } from '../support/until';
import { DAY, noise, trail } from './support';

const MB = 2 ** 20;
const limit = (t, name, value) => t.settings({ [`backtrail.trail.${name}`]: value });
const withOutput = (t) =>
  t
    .log()
    .filter(({ id }) => readOutput(t.store, id))
    .map(({ command }) => command);
const tidied = (t) => until(() => t.store.counter('tidying_at') === 0, 'the background process');

describe('tidying', () => {
  it('leaves the index in a few segments, which still find everything', () => {
    const t = trail();
    const segments = () =>
      t.store.get('SELECT count(DISTINCT segid) AS n FROM command_index_idx').n;
    for (let i = 0; i < 60; i++) t.run(`make ${i}`);
    assert.ok(segments() > 6);
    tidy(t.store);
    assert.deepEqual([segments() <= 4, t.find('make').length], [true, 60]);
  });
});

describe('retention', () => {
  it('by age takes output first and commands later', () => {
    const t = trail();
    for (const days of [1, 40, 400])
      t.run(`${days} days`, 'printed', { at: Date.now() - days * DAY });
    t.settings({ 'backtrail.trail.keepOutputDays': 30, 'backtrail.trail.keepCommandsDays': 365 });
    assert.deepEqual(tidy(t.store).pruned, { output: 1, command: 1, clip: 0 });
    assert.deepEqual([t.commands(), withOutput(t)], [['40 days', '1 days'], ['1 days']]);
  });

  it('by size takes the oldest output, keeps every command, and gives the space back', () => {
    const t = trail();
    for (let i = 0; i < 30; i++) t.run(`c${i}`, `line ${i}\n${noise(30_000, i)}`);
    t.index();
    scrub(t.store);
    const size = statSync(t.store.path).size;
    limit(t, 'maxSizeMB', (size * 0.7) / MB);
    tidy(t.store);
    const left = withOutput(t);
    assert.ok(statSync(t.store.path).size <= size * 0.7);
    assert.ok(left.length >= 10, `${left}`);
    assert.deepEqual([t.commands().length, left], [30, t.commands().slice(-left.length)]);
    assert.equal(t.find('line', { kind: 'output' }).length, left.length);
  });

  it('takes commands next, then clips, and never a pinned clip', () => {
    const t = trail();
    const [pinned, clip] = [t.clip(noise(50_000), { pinned: true }), t.clip('plain')];
    t.run('printer', 'printed');
    for (let i = 0; i < 60; i++) t.run(`c${i} ${noise(20_000, i)}`);
    limit(t, 'maxSizeMB', 1.7);
    tidy(t.store);
    assert.deepEqual([withOutput(t), !!readClip(t.store, clip)], [[], true]);
    assert.match(t.commands().at(-1), /^c59 /);
    assert.doesNotMatch(t.commands()[0], /^(printer|c0) /);
    limit(t, 'maxSizeMB', 0.01);
    tidy(t.store);
    assert.deepEqual(
      t.find('').map(({ id }) => id),
      [pinned],
    );
  });

  it('starts by itself after a command', async () => {
    const t = trail();
    t.run('old', 'printed', { at: Date.now() - 9 * DAY });
    limit(t, 'keepOutputDays', 7);
    t.run('new', 'printed');
    await tidied(t);
    assert.deepEqual(withOutput(t), ['new']);
  });

  it('indexes large output in the background, and finds it meanwhile', async () => {
    const t = trail();
    t.run('big', `${noise(600_000)}the-last-line`);
    assert.equal(t.find('the-last-line').length, 1);
    await tidied(t);
    assert.deepEqual([indexBacklog(t.store, 1).chunks, t.find('the-last-line').length], [0, 1]);
  });
});
