import assert from 'node:assert/strict';
import { steadyText } from '../../src/trail/commands/steady';
import { searchFolded } from '../../src/trail/search/repeats';
import { trail } from './support';

describe('repeats', () => {
  it('folds them, and looks past them for a full page', () => {
    const t = trail();
    for (const name of ['make a', 'make b', ...Array(9).fill('make')]) t.run(name);
    const page = (limit) => {
      const { hits, more } = searchFolded(t.store, { text: 'make' }, limit, () => false);
      return [hits.map(({ text, count }) => `${text} ×${count}`), more];
    };
    assert.deepEqual(page(2), [['make ×9', 'make b ×1'], true]);
    assert.deepEqual(page(3), [['make ×9', 'make b ×1', 'make a ×1'], false]);
  });

  for (const [output, expected = output] of [
    ['2024-05-01T10:00:03.120Z up at 9:05:01 PM', '‹time› up at ‹time›'],
    ['ok (12ms) in 1m 3.5s, real 0m0.003s', 'ok (‹duration›) in ‹duration›, real ‹duration›'],
    ['<a at 0x7f3a9c0012d0> localhost:41233', '<a at ‹address›> localhost:‹port›'],
    ['src/a.ts:12:30: 3 skipped, 0xFF, v1.2.3, 127.0.0.1:5432, k8s'],
  ])
    it(`compares ${output} as ${expected}`, () => assert.equal(steadyText(output), expected));
});
