import fc from 'fast-check';
import assert from 'node:assert/strict';
import { moveClip } from '../../src/trail/clips/clips';
import { readOutput } from '../../src/trail/commands/output';
import { fold, foldForWords } from '../../src/trail/search-index/fold';
import { search } from '../../src/trail/search/search';
import { DAY, noise, SEED, trail } from './support';

const kindsAndIds = (hits) => hits.map(({ kind, id }) => `${kind} ${id}`);

/** A text, queries that find it, and queries that do not. */
const CASES: [string, string[], string[]][] = [
  [
    'git Commit --amend',
    ['commit', 'AMEND git', 'mmi', 'm', 'it', '--', '-a'],
    ['commits', 'git push', 'z', 'tg'],
  ],
  ['Привет, МИР', ['привет', 'мир', 'ир', 'и'], ['пока', 'я']],
  ['数据库连接失败', ['连接', '库', '连接失败', '数据库连接失败'], ['接连', '成']],
  ['Straße ΟΔΟΣ İstanbul', ['STRASSE', 'ss', 'οδοσ', 'οδος', 'istanbul'], ['strase']],
  ['cafe\u0301 🎉 done', ['CAFÉ', 'é', '🎉'], ['🎊']],
  [
    'a"b NEAR(x) col:v* ^up OR',
    ['a"b', '"', 'NEAR(x)', 'col:v*', '*', '^up', 'OR'],
    ['a*', 'AND', '""', 'NOT up'],
  ],
  [
    "100% a_b c\\d '; DROP TABLE commands",
    ['%', '0%', '_', '\\', "';", 'drop'],
    ['1%', 'c_', '\\\\'],
  ],
  ['abcde bcdef', ['abcde', 'bcdef'], ['abcdef']],
];

describe('searching the trail', () => {
  for (const [text, found, missed] of CASES) {
    it(`${text}: in a command, in output and in a clip`, () => {
      const t = trail();
      const all = [
        `command ${t.run(text)}`,
        `output ${t.run('#', `${text}\n`)}`,
        `clip ${t.clip(text)}`,
      ].reverse();
      for (const indexed of [false, true]) {
        if (indexed) t.index();
        for (const query of found) assert.deepEqual(kindsAndIds(t.find(query)), all, query);
        for (const query of missed) assert.deepEqual(t.find(query), [], query);
      }
    });
  }

  it('gives the line that has the most of the words, and its place', () => {
    const t = trail();
    const before = `timeout\n${noise(30_000)}`;
    const id = t.run('make', `${before}Größe: connect TIMEOUT on db\n${noise(30_000, 2)}`);
    t.index();
    const [{ text, match }, ...others] = t.find('db timeout');
    assert.deepEqual([text, others], ['Größe: connect TIMEOUT on db', []]);
    assert.equal(readOutput(t.store, id).split('\n')[match.line], text);
    assert.match(text.slice(match.column, match.column + match.length), /^(TIMEOUT|db)$/);
  });

  it('finds words that lie far apart in one output, but not in two', () => {
    const t = trail();
    const id = t.run('one', `first-word\n${noise(100_000)}second-word\n`);
    t.run('two', 'first-word\n');
    t.run('three', 'second-word\n');
    t.index();
    assert.deepEqual(kindsAndIds(t.find('second-word first-word')), [`output ${id}`]);
  });

  it('cuts a very long line around its match, and never cuts a word', () => {
    const t = trail();
    const output = `${'word '.repeat(5000)}${'x'.repeat(20_000)}needle${'y'.repeat(20_000)}`;
    assert.equal(readOutput(t.store, t.run('min', output)), output);
    t.index();
    const [{ text, match }] = t.find('xneedley');
    assert.match(text, /^…x+needley+…$/);
    assert.equal(text.slice(match.textColumn, match.textColumn + 8), 'xneedley');
    assert.equal(output.slice(match.column, match.column + 8), 'xneedley');
  });

  it('filters by kind, folder, failure and time', () => {
    const t = trail();
    const old = t.run('x old', '', { at: Date.now() - 9 * DAY });
    const failed = t.run('x failed', 'x\n', { cwd: '/a b/sub', exitCode: 2 });
    const beside = t.run('x beside', '', { cwd: '/a bc' });
    const clip = t.clip('x', { origin: { uri: 'vscode-remote://host/a%20b/file.ts' } });
    const ids = (filters) => t.find('x', filters).map(({ id }) => id);
    assert.deepEqual(ids({}), [clip, beside, failed, failed, old]);
    assert.deepEqual(ids({ kind: 'command' }), [beside, failed, old]);
    assert.deepEqual(ids({ kind: 'output' }), [failed]);
    assert.deepEqual(ids({ folders: ['/a b'] }), [clip, failed, failed]);
    assert.deepEqual(ids({ failed: true }), [failed, failed]);
    assert.deepEqual(ids({ since: Date.now() - DAY }), [clip, beside, failed, failed]);
  });

  it('pages through thousands of matches of each kind without a gap', () => {
    const t = trail();
    t.store.write(() => {
      for (let i = 0; i < 1300; i++) {
        t.run(`many ${i}`, `many lines ${i}\n`);
        t.clip(`many ${i}`);
      }
    });
    t.index();
    for (const [query, count] of Object.entries({
      many: 3900,
      y: 3900,
      'lines many': 1300,
      '': 2600,
    }))
      assert.equal(new Set(kindsAndIds(t.find(query, {}, Infinity))).size, count, query);
    let checks = 0;
    assert.ok(search(t.store, { text: 'many' }, Infinity, () => ++checks > 20).length <= 20);
  });

  it('finds an old clip that came to the top, among hundreds that match', () => {
    const t = trail();
    const oldest = t.clip('common and old');
    t.store.write(() => {
      for (let i = 0; i < 600; i++) t.clip(`common ${i}`);
    });
    moveClip(t.store, oldest, Date.now() + DAY);
    assert.deepEqual(
      t.find('common', {}, 2).map(({ text }) => text),
      ['common and old', 'common 599'],
    );
  });

  it('skips decoding only where no character folds into ASCII or joins it', () => {
    const ascii = (text) => text.replace(/[^\0-\x7f]+/g, '?');
    for (let code = 0x80; code < 0x110000; code++) {
      const text = `A${String.fromCodePoint(code)}e`;
      if (ascii(foldForWords(Buffer.from(text), ['a'])) !== ascii(fold(text)))
        assert.fail(`U+${code.toString(16)}`);
    }
  });

  it('refuses a query past its limits', () => {
    assert.throws(() => trail().find('x'.repeat(5000)), /up to 64 words and 4096 characters/);
  });

  it('agrees with a plain scan, whatever order the entries came in', () => {
    const text = (maxLength) =>
      fc.string({
        unit: fc.constantFrom(...'aaabbAB1 \né日"'),
        minLength: 1,
        maxLength,
        size: 'max',
      });
    const entry = fc.record({
      kind: fc.constantFrom('command', 'output', 'clip'),
      text: text(40),
      index: fc.boolean(),
      minute: fc.nat(1000),
    });
    const entries = fc.uniqueArray(entry, {
      selector: ({ minute }) => minute,
      maxLength: 30,
      size: 'max',
    });
    fc.assert(
      fc.property(entries, fc.array(text(7), { minLength: 15, maxLength: 15 }), (made, queries) => {
        const t = trail();
        const stored = made.map(({ kind, text, index, minute }) => {
          const at = Date.now() - minute * 60_000;
          const id =
            kind === 'clip'
              ? t.clip(text, { createdAt: at })
              : kind === 'output'
                ? t.run('#', text, { at })
                : t.run(`#${text}`, '', { at });
          if (index) t.index();
          return { kind, id, text, minute };
        });
        for (const query of queries.filter((each) => each.trim())) {
          const holds = ({ text }) =>
            fold(query)
              .split(/\s+/)
              .every((word) => fold(text).includes(word));
          const expected = stored.filter(holds).sort((a, b) => a.minute - b.minute);
          assert.deepEqual(
            kindsAndIds(t.find(query, {}, 5)),
            kindsAndIds(expected.slice(0, 5)),
            query,
          );
        }
      }),
      { ...SEED, numRuns: 40 },
    );
  });
});
