import fc from 'fast-check';
import iconv from 'iconv-lite';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_TABLE_COLUMNS } from '../../src/translate/limits';
import { assembleRules } from '../../src/translate/rules/assemble';
import { parseRuleFile } from '../../src/translate/rules/parse';
import { writeRules } from '../../src/translate/rules/write';
import { parseTable } from '../../src/translate/tables/table';
import { sandbox, tempDir, writeFiles } from '../support/sandbox';
import { SEED } from './support';

async function read(files, choices = {}) {
  const folder = writeFiles(tempDir(), files);
  const { file } = await assembleRules(join(folder, Object.keys(files)[0]), undefined, choices);
  return {
    rules: file.from.map((from, n) => `${from}>${file.to[n]}`).join(' '),
    problems: file.problems
      .map((each) => `${each.line} ${each.severity} ${each.message}`)
      .join('\n'),
  };
}

const PETS = 'cat>dog café>thé';

describe('translate: tables', () => {
  for (const [name, text, rules = PETS, choices = {}] of [
    ['t.csv', 'cat,dog\ncafé,thé'],
    ['t.csv', 'From,To\r\ncat,dog\r\n\r\n,\r\ncafé,thé\r\n'],
    ['t.csv', 'Our glossary;;\n;;\nOld name;New name;Note\ncat;dog;a, b\ncafé;thé;'],
    ['t.csv', 'Glossary, May\nExported:,today,\n\nfind,replace,\ncat,dog,\ncafé,thé,'],
    ['t.csv', 'id,new,old\n1,dog,cat\n2,thé,café'],
    ['t.csv', 'British,American,Comment\ncat,dog,x\ncafé,thé,y'],
    ['t.csv', ',cat,dog,\n,café,thé,'],
    ['t.csv', 'cat,dog,12\ncafé,thé,7'],
    ['t.csv', 'cat,dog,seen once\ncafé,thé,'],
    ['t.csv', 'sep=|\ncat|dog\ncafé|thé'],
    ['t.csv', '# Pets, mostly\ncat , "dog"\r café,thé'],
    ['t.csv', 'a,b,c\nx,cat,dog\ny,café,thé', `b>c ${PETS}`, { columns: ['2', 'C'] }],
    ['t.csv', 'Katze,Hund,Maus\ndog,x,cat\nthé,y,café', PETS, { columns: ['maus', 'Katze'] }],
    ['t.csv', 'old,new\ncat,dog', 'old>new cat>dog', { noHeader: true }],
    ['t.csv', 'dog,cat\nthé,café', PETS, { reverse: true }],
    ['t.csv', '"a,b"," ""c"" "\n"x\r\ny",\\n\\_\n5" disk,$1', 'a,b> "c"  x\ny>\\n\\_ 5" disk>$1'],
    ['t.csv', '1,5;2\nx;y', '1,5>2 x>y'],
    ['t.csv', '\u00a0,_\n->,→\n#fff,#000', '\u00a0>_ ->>→ #fff>#000'],
    ['t.csv', '#fff,#000', '#fff>#000', { columns: ['1', '2'] }],
    ['t.csv', 'a,b\\_c', 'a,b>c'],
    ['t.tsv', 'a, b\tc, d\n"\t“\n"x\ty', 'a, b>c, d ">“ "x>y'],
    ['t.csv', 'cat,dog\ncafe\u0301,thé'],
    ['t.txt', 'cat\tdog\ncafé\tthé'],
    ['t.txt', '# Pets\ncat->dog\ncafé -> thé\n'],
    ['t', 'cat => dog\ncafé => thé'],
    ['t.json', '{"cat": "dog", "café": "thé"}'],
    ['t.json', '{"old": "new", "__proto__": " a "}', 'old>new __proto__> a '],
    ['t.json', '{"a\\" 1": 1.50, "b": 12345678901234567890}', 'a" 1>1.50 b>12345678901234567890'],
    ['t.json', '[["from", "to"], ["cat", "dog"], ["café", "thé"]]'],
    ['t.json', '{"v": 1, "rules": [{"to": "dog", "from": "cat"}, {"from": "café", "to": "thé"}]}'],
    ['t.json', '[{"a": "cat", "b": "dog"}, {"a": "café", "b": "thé"}]'],
    ...['utf-8', 'utf-16le', 'utf-16be'].map((encoding) => [
      't.csv',
      iconv.encode('\ufeffcat,dog\r\ncafé,thé\r\n', encoding),
    ]),
    ['t.csv', iconv.encode('cat;dog\r\ncafé;thé\r\n', 'windows-1252')],
  ])
    it(`reads ${name}: ${JSON.stringify(String(text))}`, async () =>
      assert.deepEqual(await read({ [name]: text }, choices), { rules, problems: '' }));

  for (const [name, text, rules, problem, choices = {}] of [
    ['t.csv', 'a,b,c\nd,e,f', '', /^1 error Which two columns.*--columns.*3 "c"/],
    ['t.csv', 'en,de,fr\nd,e,f', '', /^1 error Which two columns/],
    ['t.csv', 'a,b\nc,1,000 x\nd,e', '', /^1 error Which two columns/],
    ['t.csv', 'Katze,Hund\na,b\nc,d', '', /^1 error Is this row a header.*"Katze,Hund"/],
    ['t.csv', 'a,b;c\nd,e;f', '', /^1 error Both commas and semicolons/],
    ['t.csv', 'a\nb', '', /^1 error A table needs two columns/],
    ['t.csv', 'a,b', '', /^1 error There is no column "x1"/, { columns: ['1', 'x1'] }],
    ['t.csv', 'a,b\n"c,d\ne,f', '', /^2 error A quote is not closed/],
    ['t.csv', 'from,to', '', /^1 warning No rule here/],
    ['t.csv', '#fff,#000', '', /^1 warning No rule here.*--columns/],
    ['t.csv', 'Pets\na,b', 'a>b', /^1 warning "Pets" is taken for a title/],
    ['t.csv', '"a\n",b\nvery,', 'a\n>b very>', /^3 warning .*is deleted/],
    ['t.csv', 'a,b\nTotal: 1\nc,d', 'a>b c>d', /^2 warning .*left out/],
    ['t.csv', 'a,b\na,c', 'a>b a>c', /^2 warning Line 1 already/],
    ['t.txt', 'a->b\nc->d, e,\nf->g, a name', 'a>b', /^2 warning "c" is left out.*1 more/],
    ['t.json', '{"a": "b", "c": null}', 'a>b', /^2 warning "c" has no text/],
    ['t.json', '{\n"a": "b",\n}', '', /^3 error This is not JSON/],
    ['t.json', '["a", "b"]', '', /^1 error Expected \{/],
    ['t.csv', 'a,'.repeat(MAX_TABLE_COLUMNS) + 'b', '', /^1 error A table may have at most/],
    ['t.translate', 'a,b', '', /^1 error Expected a rule/],
  ])
    it(`says ${problem.source}`, async () => {
      const found = await read({ [name]: text }, choices);
      assert.equal(found.rules, rules);
      assert.match(found.problems, problem);
    });

  it("includes tables and rule files, after the file's own rules", async () => {
    const found = await read({
      r: '$include "d/a b.csv" columns 3,1\ncat\\_own\n$include d/more reverse',
      'd/a b.csv': 'dog,x,cat',
      'd/more': '$word on\n1\\_2\n$include t.json',
      'd/t.json': '{"3": "4"}',
    });
    assert.equal(found.rules, 'cat>own cat>dog 2>1 4>3');
    assert.match(found.problems, /^3 warning Only the rules of d\/more are included. Set \$word/);
    assert.match((await read({ r: '$include ascii-punctuation' })).rules, /^‘>'/);
  });

  for (const [files, problem] of [
    [{ r: '$include gone' }, /^1 error .*gone: no such file/],
    [{ r: '$include s', s: '$include r' }, /^1 error s:1: .*r includes itself/],
    [{ r: '$include .' }, /^1 error .* is not a file/],
    [{ r: '$include t.csv backwards' }, /^1 error \$include takes/],
    [{ r: '\n$include t.csv', 't.csv': 'a,b,c' }, /^2 error t.csv:1: .*with columns FROM,TO/],
    [{ r: '$include s\n'.repeat(101), s: 'a\\_b' }, /^101 error At most 100 files/],
  ])
    it(`refuses an include: ${problem.source}`, async () =>
      assert.match((await read(files)).problems, problem));

  it('runs from the command, and spares the tables in the folder', async () => {
    const table = 'from,to\ndog,cat\n';
    const box = sandbox({ 'd/t.csv': table, 'd/a': 'Cat concat', r: '$include d/t.csv' });
    const flags = ['-i', '--word', '--case', 'preserve', '--reverse'];
    const state = () =>
      ['d/a', 'd/t.csv'].map((name) => readFileSync(join(box.home, name), 'utf8'));
    await box.cli(['translate', ...flags, 'd/t.csv', 'd']);
    assert.deepEqual(state(), ['Dog concat', table]);
    await box.cli(['translate', ...flags.slice(0, -1), 'r', 'd']);
    assert.deepEqual(state(), ['Cat concat', table]);
  });

  const unit = fc.constantFrom(...'ab ,;"\t\n\\_#$->{[]}:é\u00a0\0😀');
  const pairs = fc.array(fc.tuple(fc.string({ unit, minLength: 1 }), fc.string({ unit })), {
    minLength: 1,
  });

  it('reads back any cells that were quoted, and writes them as the same rules', () =>
    fc.assert(
      fc.property(pairs, fc.constantFrom(',', ';'), (rows, delimiter) => {
        const quote = (cell) => `"${cell.replaceAll('"', '""')}"`;
        const lines = [['from', 'to'], ...rows].map((row) => row.map(quote).join(delimiter));
        const table = parseTable([`sep=${delimiter}`, ...lines].join('\n'), 't.csv');
        const rules = parseRuleFile(writeRules(table));
        assert.deepEqual(rules.problems, []);
        for (const { from, to } of [table, rules])
          assert.deepEqual(
            from.map((text, n) => [text, to[n]]),
            rows,
          );
      }),
      { ...SEED, numRuns: 500 },
    ));

  const rulesOf = ({ from, to }) => from.map((text, n) => [text, to[n]]);

  it('reads back any cells from JSON', () =>
    fc.assert(
      fc.property(pairs, (rows) => {
        const records = rows.map(([from, to]) => ({ from, to }));
        assert.deepEqual(rulesOf(parseTable(JSON.stringify(records), 't.json')), rows);
      }),
      { ...SEED, numRuns: 500 },
    ));

  it('reads back any cells between tabs, as a spreadsheet quotes them', () => {
    const cell = fc.string({ unit: unit.filter((char) => char !== '\t'), minLength: 1 });
    const quote = (text) => (/["\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    fc.assert(
      fc.property(fc.array(fc.tuple(cell, cell), { minLength: 1 }), (rows) => {
        const lines = [['from', 'to'], ...rows].map((row) => row.map(quote).join('\t'));
        assert.deepEqual(rulesOf(parseTable(lines.join('\r\n'), 't.tsv')), rows);
      }),
      { ...SEED, numRuns: 2000 },
    );
  });

  it('reads back any words around arrows', () => {
    const word = fc.string({ unit: fc.constantFrom(..."abé'$\\_😀"), minLength: 1 });
    const rows = fc.array(fc.tuple(word, word), { minLength: 1 });
    fc.assert(
      fc.property(rows, fc.constantFrom('->', ' => ', '\t→\t'), (written, arrow) => {
        const text = written.map((row) => row.join(arrow)).join('\n');
        assert.deepEqual(rulesOf(parseTable(text, 't.txt')), written);
      }),
      { ...SEED, numRuns: 500 },
    );
  });

  it('gives problems or rules for any text, and never throws', () =>
    fc.assert(
      fc.property(
        fc.string({ unit, maxLength: 40 }),
        fc.constantFrom('t.csv', 't.tsv', 't.json', 't'),
        (text, name) => {
          const file = parseTable(text, name);
          assert.ok(!file || (file.from.every(Boolean) && file.from.length === file.to.length));
        },
      ),
      { ...SEED, numRuns: 3000 },
    ));
});
