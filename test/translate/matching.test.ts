import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { openBytes } from '../../src/translate/files/input';
import { Translation, translateText } from '../../src/translate/translation';
import { needs, referenceData } from '../support/needs';
import { run, sandbox } from '../support/sandbox';
import { check, chineseText, compile, engineOf, openccPairs, ruleText } from './support';

const r = String.raw;

const TABLES = {
  matching: [
    [[r`red\_green`, r`green\_red`], 'red green', 'green red'],
    [[r`a\_1`, r`ab\_2`], 'ab a', '2 1'],
    [[r`bc\_1`, r`ab\_2`], 'abc', '2c'],
    [[r`\n\_\t`, r`\n\t\_\ ?`], 'a\nb\n\tc', 'a\tb ?c'],
    [[r`a\_1`, r`a\_2`], 'a', '1'],
    [[r`ab\_ab`, r`b\_2`], 'ab b', 'ab 2'],
    [[r`abcd\_1`, r`ab\_2`, r`c\_3`], 'abce', '23e'],
    [[r`a\_$&\\1`], 'a', r`$&\1`],
    [[r`a\_`], 'banana', 'bnn'],
    [[], 'no rules', 'no rules'],
  ],
  $word: [
    [['$word on', r`cat\_dog`], 'cat caté concat cat.', 'dog caté concat dog.'],
    [['$word on', r`cat\_dog`], 'cat\u0301 cat_ cat٣ 𝒜cat 😀cat', 'cat\u0301 cat_ cat٣ 𝒜cat 😀dog'],
    [['$word on', r`new york\_1`, r`new\_2`], 'new yorker', '2 yorker'],
    [['$word on', r`->\_→`, r`c++\_cpp`], 'a->b c++11 abc++', 'a→b cpp11 abc++'],
  ],
  $case: [
    [['$case ignore', r`Élan\_Zest`], 'élan ÉLAN', 'Zest Zest'],
    [['$case ignore', r`ς\_s`, r`k\_x`, r`i\_y`], 'Σσ \u212a ıİ', 'ss x ıİ'],
    [['$case preserve', r`grey\_gray`], 'grey Grey GREY gREy', 'gray Gray GRAY gray'],
    [['$case preserve', r`a\_the`], 'a A', 'the The'],
    [
      ['$case preserve', r`user\_teamMember`],
      'userId getUser USER',
      'teamMemberId getTeamMember TEAMMEMBER',
    ],
    [
      ['$case preserve', r`userName\_accountId`],
      'getUserName userName username',
      'getAccountId accountId accountid',
    ],
    [['$case preserve', r`UserName\_AccountId`], 'UserName userName', 'AccountId accountId'],
    [['$case preserve', r`github\_GitHub`], 'github Github GITHUB', 'GitHub GitHub GITHUB'],
    [
      ['$case preserve', r`new york\_los angeles`],
      'New York, New york',
      'Los Angeles, Los angeles',
    ],
    [['$case preserve', r`Big Apple\_New York`], 'Big Apple, big apple', 'New York, new york'],
    [['$case preserve', r`Colour\_color`], 'Colour colour', 'Color color'],
    [['$case preserve', r`amercia\_America`], 'amercia', 'America'],
    [['$case preserve', r`USA\_United States`], 'USA', 'United States'],
    [['$case preserve', r`Mrs\_Mrs`], 'mrs Mrs MRS', 'mrs Mrs MRS'],
    [['$case preserve', r`1\_One`, r`weg\_straße`], '1 WEG', 'One STRASSE'],
  ],
  'line ends': [
    [[r`a\nb\_c\nd`], 'a\r\nb\r\n', 'c\r\nd\r\n'],
    [[r`a\nb\_c\nd`], 'a\rb\r', 'c\rd\r'],
    [[r`;\_\n`], 'a;b\r\nc\nd\r', 'a\r\nb\r\nc\nd\r'],
    [[r`\n\n\_¶`], 'a\r\nb\r\n\r\nc', 'a\r\nb¶c'],
    [[r`\r\n\_\n`], 'a\r\nb\rc\n', 'a\nb\rc\n'],
    [[r`\n\_\r\n`], 'a\nb', 'a\r\nb'],
    [['$eol crlf'], 'a\nb\r\nc\r\rd', 'a\r\nb\r\nc\r\n\r\nd'],
    [['$eol cr', r`;\_\n`], 'a;b\r\n', 'a\rb\r'],
  ],
  $line: [
    [['$line 7'], 'one two three four', 'one two\nthree\nfour'],
    [['$line 4'], 'a enormous b', 'a\nenormous\nb'],
    [['$line 4'], 'abc   de\r\nf', 'abc\r\nde\r\nf'],
    [['$line 4'], '      abc d', '      abc\nd'],
    [['$line 4'], 'ab \nabcd  \n', 'ab \nabcd\n'],
    [['$line 5'], 'é\u0301é é\u0301é 漢字 a', 'é\u0301é é\u0301é\n漢字\na'],
    [['$line 9'], 'a\tb c', 'a\tb\nc'],
    [['$line 5', r`x\_one two`], 'x', 'one\ntwo'],
    [['$line 3', r`\r\n\_\n`], 'ab cd\r\n', 'ab\ncd\n'],
    [['$line 0'], 'a b '.repeat(50), 'a b '.repeat(50)],
  ],
};

describe('translate: matching', () => {
  for (const [topic, table] of Object.entries(TABLES))
    for (const [rules, input, expected] of table)
      it(`${topic}: ${rules.join(', ')} on ${JSON.stringify(input.slice(0, 30))}`, () =>
        check(rules.join('\n'), input, expected));

  it('settles a long near miss as its shorter matches', async () => {
    const engine = engineOf([
      ['a'.repeat(50_000) + 'b', 'long'],
      ['aa', '2'],
    ]);
    const { text, replacements } = await translateText(engine, 'a'.repeat(200_001) + 'c');
    assert.equal(text, '2'.repeat(100_000) + 'ac');
    assert.equal(replacements, 100_000);
  });

  it('gives a huge expansion in bounded pieces', async () => {
    const engine = engineOf([['a', 'x'.repeat(100_000)]]);
    const translation = await Translation.start(engine, openBytes(Buffer.alloc(500, 'a')), 'in');
    const sizes = [];
    for await (const piece of translation.pieces()) sizes.push(piece.length);
    assert.equal(
      sizes.reduce((a, b) => a + b),
      50_000_000,
    );
    assert.ok(Math.max(...sizes) < 1_000_000);
    await assert.rejects(translateText(engine, 'a'.repeat(1000)), /too large for an editor/);
  });

  it('leaves $from and $to out of text that is no file', async () => {
    const { text } = await translateText(compile('$from latin1\n$to utf-16\né\\_→'), 'café');
    assert.equal(text, 'caf→');
  });

  it('passes the leftmost-longest cases of the aho-corasick crate', async function () {
    const file = referenceData(this, 'matching/leftmost-longest.json');
    const cases = JSON.parse(readFileSync(file, 'utf8'));
    assert.equal(cases.length, 76);
    for (const { name, patterns, haystack, matches } of cases) {
      let expected = haystack;
      for (const [pattern, start, end] of matches.toReversed())
        expected = `${expected.slice(0, start)}<${pattern}>${expected.slice(end)}`;
      const engine = engineOf(patterns.map((pattern, n) => [pattern, `<${n}>`]));
      assert.equal((await translateText(engine, haystack)).text, expected, name);
    }
  });

  it('agrees with opencc byte for byte', async function () {
    const folder = referenceData(this, 'opencc');
    needs(this, 'opencc');
    const pairs = openccPairs(folder);
    assert.equal(pairs.length, 53_031);
    const everyKey = pairs.map(([key]) => key + '\n').join('');
    const input = everyKey + chineseText(pairs, 1_000_000);
    const box = sandbox({ rules: ruleText(pairs), in: input });
    const sample = await box.cli(['translate', 'rules', `${folder}/s2t.in`]);
    assert.deepEqual(sample.bytes, readFileSync(`${folder}/s2t.ans`));
    const ours = await box.cli(['translate', 'rules', 'in']);
    const theirs = await run('opencc', ['-c', 's2t'], { input });
    assert.ok(ours.bytes.length > 1_000_000 && ours.bytes.equals(theirs.bytes));
  });
});
