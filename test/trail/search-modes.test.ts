import fc from 'fast-check';
import assert from 'node:assert/strict';
import { richFromJson, richJson } from '../../src/trail/output/json';
import { packChunk, unpackChunk } from '../../src/trail/output/chunks';
import { decodeRow, encodeRows } from '../../src/trail/search-index/posting-rows';
import { readSegments } from '../../src/trail/search-index/segments';
import { requiredLiterals } from '../../src/trail/search/literals';
import { DAY, noise, SEED, trail } from './support';

const TEXT = 'first Line\nTook 1.5 s, Größe=3\n';

/** A way to search, queries that find the text with what they match, and queries that do not. */
const CASES = [
  [
    { phrase: true },
    { 'took 1.5': 'Took 1.5', 'S, GRÖSSE': 's, Größe' },
    ['1.5 took', 'line took'],
  ],
  [{ matchCase: true }, { 'Größe Line': 'Größe', '.': '.' }, ['took', 'Took line']],
  [{ phrase: true, matchCase: true }, { 'Took 1': 'Took 1' }, ['took 1']],
  [
    { regex: true },
    { '^took \\d\\.\\d': 'Took 1.5', 'x|ö.e\\=\\d$': 'öße=3', 'tooks? 1': 'Took 1' },
    ['line\\stook', '^line', '\\d{2}'],
  ],
  [{ regex: true, matchCase: true }, { '\\p{Lu}r': 'Gr' }, ['^took']],
];

describe('phrases, patterns and case', () => {
  for (const [mode, found, missed] of CASES) {
    it(`${Object.keys(mode).join(' and ')}: in a command, in output and in a clip`, () => {
      const t = trail();
      t.run(TEXT);
      t.run('#', TEXT);
      t.clip(TEXT);
      t.index();
      for (const [query, matched] of Object.entries(found)) {
        const hits = t.find(query, mode);
        assert.deepEqual(
          hits.map(({ kind }) => kind),
          ['clip', 'output', 'command'],
          query,
        );
        const { line, column, length } = hits[1].match;
        assert.equal(TEXT.split('\n')[line].slice(column, column + length), matched);
      }
      for (const query of missed) assert.deepEqual(t.find(query, mode), [], query);
    });
  }

  it('asks the index only for text that every match holds', () => {
    assert.deepEqual(requiredLiterals('^error\\[E\\d+\\]: (a|b)+ files?'), [
      'error[E',
      ']: ',
      ' file',
    ]);
    const atoms = [
      ...'aab.|()*+?^$]',
      '\\.',
      '\\b',
      '[ab]',
      '[^)]',
      '{0,2}',
      '{2}',
      '(?!',
      '\\x61',
      '\\1',
    ];
    const texts = fc.array(fc.string({ unit: fc.constantFrom(...'ab.]'), maxLength: 6 }), {
      minLength: 20,
    });
    fc.assert(
      fc.property(
        fc.array(fc.constantFrom(...atoms), { maxLength: 6 }),
        texts,
        (parts, samples) => {
          let pattern;
          try {
            pattern = new RegExp(parts.join(''));
          } catch {
            return;
          }
          for (const text of samples.filter((sample) => pattern.test(sample)))
            for (const literal of requiredLiterals(parts.join('')))
              assert.ok(text.includes(literal));
        },
      ),
      { ...SEED, numRuns: 3000 },
    );
  });

  it("gives a server's latest match, and a build's first", () => {
    const t = trail();
    const output = `error one\n${noise(20_000)}error two\n`;
    t.run('serve', output, { at: Date.now() - 2 * DAY, durationMs: DAY });
    t.run('build', output);
    assert.deepEqual(
      t.find('error').map(({ text }) => text),
      ['error one', 'error two'],
    );
  });
});

describe('the index of output', () => {
  it('joins small segments, which still find everything', () => {
    const t = trail();
    for (let i = 0; i < 20; i++) {
      t.run(`c${i}`, `marker-${i}.\n${noise(3000, i)}`);
      t.index();
    }
    assert.ok(readSegments(t.store).length < 8);
    assert.deepEqual([t.find('marker-').length, t.find('marker-7.').length], [20, 1]);
  });

  it('reads back the chunks of each key', () => {
    const lists = fc.array(
      fc.tuple(fc.nat(9000), fc.uniqueArray(fc.nat(4095), { maxLength: 600, size: 'max' })),
    );
    fc.assert(
      fc.property(lists, (entries) => {
        const byKey = new Map(entries.map(([key, list]) => [key, list.toSorted((a, b) => a - b)]));
        const [starts, chunks] = [new Uint32Array(9002), []];
        for (let key = 0; key <= 9000; key++)
          starts[key + 1] = chunks.push(...(byKey.get(key) ?? []));
        const rows = encodeRows(starts, Uint16Array.from(chunks), 4096);
        for (const key of [0, 9000, ...byKey.keys()]) {
          const row = rows.findLast(({ firstKey }) => firstKey <= key);
          assert.deepEqual(decodeRow(row, key, 4096), byKey.get(key) ?? []);
        }
      }),
      SEED,
    );
  });
});

describe('styles and times in an export', () => {
  it('are taken from any JSON, and what is taken comes back from the store and from an export', () => {
    const codes = fc.constantFrom('', '1;31', '38;2;255;0;9;9;107', '38;5', '\x1b[2J', '38;5;999');
    const list = fc.array(
      fc.oneof(
        fc.jsonValue(),
        fc.tuple(fc.integer({ min: -1, max: 30 }), fc.oneof(codes, fc.nat())),
      ),
    );
    fc.assert(
      fc.property(fc.oneof(list, fc.jsonValue()), list, (styles, times) => {
        const rich = richFromJson('some text\nof two lines', { styles, times });
        assert.deepEqual(unpackChunk(packChunk(rich, { line: 0, col: 0 })), rich);
        assert.deepEqual(richJson(richFromJson(rich.text, richJson(rich))), richJson(rich));
      }),
      { ...SEED, numRuns: 500 },
    );
  });
});
