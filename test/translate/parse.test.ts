import fc from 'fast-check';
import assert from 'node:assert/strict';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Engine } from '../../src/translate/engine/engine';
import { MAX_PROBLEMS, MAX_RULE_LINE_LENGTH } from '../../src/translate/limits';
import { assembleRules } from '../../src/translate/rules/assemble';
import { resolveEntries } from '../../src/translate/rules/file-list';
import { parseRuleFile } from '../../src/translate/rules/parse';
import { formatProblem } from '../../src/translate/rules/problems';
import { translateText } from '../../src/translate/translation';
import { SEED } from './support';

const r = String.raw;
const listed = (problems) => problems.map((problem) => formatProblem('f', problem));
const fields = ({ name, source, destination }) => [name.text, source.text, destination.text];

describe('translate: rule files', () => {
  for (const [line, from, to] of [
    [r`colour\_color`, 'colour', 'color'],
    [r`\\\n\t\ \r\#\$\_\x41` + '\\u{1F600}', '\\\n\t \r#$', 'A😀'],
    [' \t a b \t\\_  c  d \t', 'a b', 'c  d'],
    [r`\ a\ \_\ b\  `, ' a ', ' b '],
    [r`a\_`, 'a', ''],
    ['a\\_b\\', 'a', 'b '],
    ['a\\_b\\\\', 'a', 'b\\'],
    [r`a\\_b\_c`, r`a\_b`, 'c'],
    [r`a#\_$& #"x"`, 'a#', '$& #"x"'],
    [r` #a\_b`, '#a', 'b'],
    ['\u00a0\\_\u3000', '\u00a0', '\u3000'],
  ]) {
    it(`reads the rule ${line}`, () => {
      const file = parseRuleFile(line + '\r\n');
      assert.deepEqual([file.from, file.to, file.problems], [[from], [to], []]);
    });
  }

  it('reads variables, a file list, and rules after it', () => {
    const file = parseRuleFile(
      [
        '# A comment\\_',
        '$LINE 75',
        'a\\_b',
        ' \t',
        'Readme   "docs/read me.txt"  out.txt',
        '  # an indented comment',
        'c\\_d',
        r`"Two words" "src\_old\a.txt" "b.txt"`,
        '$case Preserve',
      ].join('\r'),
    );
    assert.deepEqual(file.problems, []);
    assert.deepEqual(file.from, ['a', 'c']);
    assert.deepEqual(file.options, { line: 75, word: false, case: 'preserve' });
    assert.deepEqual(file.entries.map(fields), [
      ['Readme', 'docs/read me.txt', 'out.txt'],
      ['Two words', r`src\_old\a.txt`, 'b.txt'],
    ]);
  });

  for (const [text, ...expected] of [
    [r`  \_x`, '1:3: A rule needs text before'],
    [r`a\q\_b\z`, r`1:2: Unknown escape \q`, r`1:7: Unknown escape \z`],
    [r`a\_b\_c`, r`1:5: A rule has one \_`],
    ['\\x4\\_\\u41', '1:1: \\x needs two', '1:6: \\u needs one to six'],
    ['\\u{D800}\\_\\u{110000}', '1:1: \\u{D800} is not a', '1:11: \\u{110000} is not a'],
    ['$lines 3\n$toString x', '1:1: Unknown variable $lines. There are', '2:1: Unknown variable'],
    [r`$5\_£4`, r`1:1: Unknown variable $5\_£4. Start a rule with \$`],
    ['$line -1\n$line 1e9\n$line', '1:7: $line takes', '2:7: $line takes', '3:1: $line takes'],
    ['$word yes\n$eol lf cr', '1:7: $word takes on or off, not "yes"', '2:9: $eol takes lf,'],
    ['$from utf-7\n$to base64\n$to constructor', '1:7: $from takes', '2:5: $to', '3:5: $to'],
    ['$assign Work\n$assign Work my files', '1:1: $assign takes', '2:17: $assign takes'],
    ['\na\\_b\nname in out', '3:1: Expected a rule, FROM\\_TO. A file list starts after'],
    ['\na b\na b c d\na "" c', '2:1: Expected a rule', '3:7: Expected', '4:3: Expected'],
    ['\na "b c\na "b"c d', '2:3: Unclosed quote', '3:3: A blank must follow'],
    ['$line 1\n$line 2', '2:1: warning: $line is also set on line 1'],
    ['a'.repeat(MAX_RULE_LINE_LENGTH) + '\\_', '1:1: A line may have at most'],
  ]) {
    it(`reports ${expected[0]}`, () => {
      const found = listed(parseRuleFile(text).problems);
      assert.deepEqual(
        found.map((line, n) => line.slice(2, 2 + expected[n]?.length)),
        expected,
      );
    });
  }

  it('warns of a second rule for one text', async () => {
    for (const text of ['a\\_1\n\\x61\\_2', 'É\\_1\né\\_2\n$case ignore']) {
      const { file } = await assembleRules('f', text);
      assert.match(listed(file.problems).join(), /^f:2:1: warning: Line 1 already has a rule/);
    }
  });

  it('still lists an error after a flood of warnings', () => {
    const found = listed(parseRuleFile('#a\\_b\n'.repeat(5000) + '\\_').problems);
    assert.equal(found.length, MAX_PROBLEMS + 2);
    assert.match(found.at(-2), /Only the first 1000 warnings/);
    assert.match(found.at(-1), /^f:5001:1: A rule needs/);
  });

  async function resolve(text) {
    const file = parseRuleFile(text);
    return resolveEntries(file, file.entries, '/base');
  }

  for (const [path, expected] of [
    ['../a b.txt', '/a b.txt'],
    ['/abs/a:b', '/abs/a:b'],
    ['northc:CHANGES', '/base/north c/CHANGES'],
    ['Lib:x/y', '/base/north c/lib/x/y'],
    ['T:out', join(tmpdir(), 'out')],
    ['RAM:out', join(tmpdir(), 'out')],
    ['C:/notes', '/base/C:/notes'],
    ['t:/notes', '/base/t:/notes'],
  ]) {
    it(`resolves ${path}`, async () => {
      const { jobs } = await resolve(
        `$assign NorthC: "north c"\n$assign lib NorthC:lib\n\nn "${path}" o`,
      );
      assert.equal(jobs[0].source, expected);
    });
  }

  it('names an unknown volume and a destination that is used twice', async () => {
    const { problems } = await resolve('\nA Work:a x\nB b out/x\nC c out/../out/x');
    assert.deepEqual(listed(problems), [
      'f:2:3: Unknown volume Work: (define it with "$assign Work FOLDER").',
      'f:4:5: B, on line 3, has the same destination.',
    ]);
  });

  it('reads back any rule that is written with escapes', () => {
    const write = (side) =>
      side.replace(/[\\ \t\r\n#$"]/g, (char) => `\\u{${char.charCodeAt(0).toString(16)}}`);
    const side = (minLength) => fc.string({ unit: 'binary', minLength });
    fc.assert(
      fc.property(side(1), side(0), (from, to) => {
        const file = parseRuleFile(`${write(from)}\\_${write(to)}`);
        assert.deepEqual([file.from, file.to, file.problems], [[from], [to], []]);
      }),
      SEED,
    );
  });

  it('gives any text either problems inside it or rules that run', async () => {
    const unit = fc.constantFrom(
      ...['\\', '\\_', '\\_', '\\u{', '}', '\\x', 'D8', '0', '"', ' ', '\t', '\n', '\n', '\r', '#'],
      ...['$', '$line ', '$to ', '$assign ', '$word on', 'a', 't:', 'é', '😀', '\ud800', '\0'],
    );
    await fc.assert(
      fc.asyncProperty(fc.string({ unit, maxLength: 30, size: 'max' }), async (text) => {
        const file = parseRuleFile(text);
        const lines = text.split(/\r\n?|\n/);
        for (const { line, column, length } of [
          ...file.problems,
          ...(await resolve(text)).problems,
        ])
          assert.ok(column >= 1 && length >= 1 && column + length - 1 <= lines[line - 1].length);
        await translateText(new Engine(file), text);
      }),
      { ...SEED, numRuns: 2000 },
    );
  });
});
