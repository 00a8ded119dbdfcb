import fc from 'fast-check';
import iconv from 'iconv-lite';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { openBytes, PipeInput } from '../../src/translate/files/input';
import { expandWildcards } from '../../src/translate/files/wildcards';
import { assembleRules } from '../../src/translate/rules/assemble';
import { bundledRules } from '../../src/translate/rules/bundled';
import { parseRuleFile } from '../../src/translate/rules/parse';
import { needs } from '../support/needs';
import { jsonLines, run, sandbox, tempDir, writeFiles } from '../support/sandbox';
import { check, compile, engineOf, inputOf, SEED, translateInput } from './support';

const as = (encoding, text) => iconv.encode(text, encoding);
const PUNCTUATION = readFileSync(bundledRules().get('ascii-punctuation'), 'utf8');

describe('translate: unnamed encodings', () => {
  for (const [encoding, text, rules = '$to utf-8'] of [
    ['shift_jis', 'これは日本語です。', PUNCTUATION],
    ['big5', '這是一個中文句子，請勿更改。'],
    ['gbk', '这是一个中文句子，请不要改动。'],
    ['euc-kr', '이것은 한국어 문장입니다.'],
    ['cp866', 'Это русский текст, не трогайте его.', PUNCTUATION],
    ['windows-1251', 'Привет, мир'],
    ['windows-1251', 'Привет, мир', 'мир\\_world'],
    ['windows-1250', 'Zażółć gęślą jaźń'],
    ['windows-1253', 'Αυτό είναι ελληνικό κείμενο'],
    ['cp850', 'Un café très léger', PUNCTUATION],
    ['shift_jis', 'これを表示します', '\\\\\\_/'],
  ])
    it(`leaves ${encoding} alone where it matters: ${text}`, async () => {
      const bytes = as(encoding, text);
      const message = new RegExp(`in looks like ${encoding},.*"\\$from ${encoding}"`);
      for (const input of [openBytes(bytes), new PipeInput(Readable.from([bytes]))])
        await assert.rejects(translateInput(compile(rules), input), message);
      await check(`$from ${encoding}\n$to utf-8`, bytes, text);
    });

  it('translates where the encoding makes no difference', async () => {
    await check('red\\_tan', as('sjis', 'これは red です。'), as('sjis', 'これは tan です。'));
    await check(PUNCTUATION, as('cp1251', '«Привет» — мир'), as('cp1251', '"Привет" -- мир'));
  });

  for (const text of [
    '“It’s 20°C”—£5 ± ½ … ©2020 Acme™, 3 m³',
    '¿Dónde está el niño? ¡Aquí!',
    'José, Søren, François, Müller, Åsa and Zoë in Málaga and Genève',
    'Það er gott að sjá þig',
    '«\u00a0À côté\u00a0»',
    'é',
    '••• ——— §§ 1–3',
  ])
    it(`takes Western text as it is: ${text}`, () => check('$to utf-8', as('cp1252', text), text));

  it('refuses rules in such an encoding, unless only their comments are', async () => {
    const folder = writeFiles(tempDir(), {
      ru: as('cp1251', 'hello\\_привет'),
      'pl.csv': as('cp1250', 'turtle;żółw\nsnake;wąż'),
      comment: as('cp1251', '# Правила замены\na\\_b'),
    });
    await assert.rejects(assembleRules(join(folder, 'ru')), /looks like windows-1251.*UTF-8/);
    await assert.rejects(assembleRules(join(folder, 'pl.csv')), /looks like windows-1250/);
    assert.deepEqual((await assembleRules(join(folder, 'comment'))).file.to, ['b']);
  });

  it('skips binary formats that have no NUL, but not text that starts like one', async () => {
    for (const start of ['%PDF-1.4\n', '!<arch>\n', 'GIF89a\x01\x01', '\xff\xd8\xff\xe0\x01\x10'])
      assert.equal(
        await translateInput(compile(''), openBytes(Buffer.from(`${start}red`, 'latin1'))),
        undefined,
      );
    for (const start of ['BMW ', 'GIF ', 'MZ ', '<?xml version="1.0"?>', '{\\rtf1 '])
      await check('red\\_tan', `${start}red`, `${start}tan`);
  });
});

describe('translate: decomposed text', () => {
  const nfd = (text) => text.normalize('NFD');
  for (const [rules, input, expected] of [
    ['cafe\\_bar', nfd('café cafe'), nfd('café bar')],
    ['café\\_x', nfd('café é') + ' café', nfd('x é x')],
    ['$word on\n$case preserve\nélan\\_zest', nfd('Élan ÉLAN élans'), nfd('Zest ZEST élans')],
    ['か\\_1\nパ\\_2\n하\\_3\n글\\_4', nfd('がパ한글'), nfd('が2한4')],
    ['ệ\\_1', nfd('ệẹ'), nfd('1ẹ')],
    ['\\u{301}\\_', nfd('é') + 'é', 'eé'],
    ['e\\u{301}\\_1', nfd('é') + 'é', '1é'],
    ['e\\u{301}s\\_1\ncafe\\_2\nthé\\_3', nfd('és café thé'), nfd('1 café 3')],
  ])
    it(JSON.stringify(rules), () => check(rules, input, expected));

  it('gives the same result as composed text, however it is cut', () => {
    const unit = fc.constantFrom(...'eeéệẹÉ がか한하\n');
    const pairs = fc.array(fc.tuple(fc.string({ unit, minLength: 1, maxLength: 3 }), fc.nat(9)));
    const options = fc.record({ word: fc.boolean(), case: fc.constantFrom('exact', 'ignore') });
    const parts = fc.array(fc.tuple(unit, fc.boolean()), { maxLength: 20, size: 'max' });
    const size = fc.integer({ min: 1, max: 9 });
    return fc.assert(
      fc.asyncProperty(pairs, options, parts, size, async (rules, settings, chars, chunk) => {
        const engine = engineOf(
          rules.map(([from, n]) => [from, `<${n}>`]),
          settings,
        );
        const text = chars.map(([char, apart]) => (apart ? nfd(char) : char)).join('');
        const mixed = await translateInput(engine, openBytes(Buffer.from(text), chunk));
        const composed = await translateInput(engine, inputOf([Buffer.from(text.normalize())]));
        assert.equal(mixed.toString().normalize(), composed.toString());
      }),
      { ...SEED, numRuns: 1000 },
    );
  });
});

describe('translate: slips in a rule file', () => {
  for (const [text, ...mended] of [
    ['#fff\\_#000', '\\#fff\\_#000', '# fff\\_#000'],
    ['colour\\_color  # US', '# US\ncolour\\_color', 'colour\\_color  \\# US'],
    ['# fff\\_#000'],
    ['a\\_color: #000'],
    ['h1\\_# Title'],
  ])
    it(`offers ${mended.length} fixes for ${text}`, () => {
      const fixes = parseRuleFile(text).problems.flatMap((problem) => problem.fixes);
      const results = fixes.map(
        ({ span: { column, length }, text: put }) =>
          text.slice(0, column - 1) + put + text.slice(column - 1 + length),
      );
      assert.deepEqual(results, mended);
      for (const result of results) assert.deepEqual(parseRuleFile(result).problems, []);
    });

  it('warns of rules that can do nothing, and still runs them', async () => {
    const result = await sandbox({ r: '$word on\n' }).cli(['translate', 'r', '-'], { input: 'a' });
    assert.deepEqual([result.status, result.stdout], [0, 'a']);
    assert.match(result.stderr, /^r:1:1: warning: No rule here changes anything/);
  });
});

describe('translate: extended attributes', () => {
  it('keeps tags and the access list of a file that it replaces', async function () {
    if (process.platform !== 'linux') this.skip();
    const python = needs(this, 'python3');
    const box = sandbox({ r: 'red\\_tan', 'a.txt': 'red' });
    const onFile = (code) =>
      run(python, ['-c', `import os, struct; f = 'a.txt'; ${code}`], { cwd: box.home });
    const attributes = async () =>
      (await onFile('print([(n, os.getxattr(f, n)) for n in sorted(os.listxattr(f))])')).stdout;
    // The kernel's form of "user::rw-, user:4321:r--, group::---, mask::r--, other::---".
    const accessList =
      "struct.pack('<I' + 'HHi' * 5, 2, 1,6,-1, 2,4,4321, 4,0,-1, 16,4,-1, 32,0,-1)";
    await onFile(
      "os.setxattr(f, 'user.xdg.tags', b'draft\\0\\xff'); os.setxattr(f, 'user.empty', b''); " +
        `os.setxattr(f, 'system.posix_acl_access', ${accessList})`,
    );
    const before = await attributes();
    assert.match(before, /user\.empty.*user\.xdg\.tags/);
    assert.equal((await box.cli(['translate', '--in-place', 'r', 'a.txt'])).status, 0);
    assert.equal(readFileSync(join(box.home, 'a.txt'), 'utf8'), 'tan');
    assert.equal(await attributes(), before);
  });
});

describe('translate: choosing files', () => {
  it('leaves out with --gitignore what git does', async function () {
    needs(this, 'git');
    const names = 'a.log keep.log b dist/x sub/dist sub/c.log sub/d sub/e/d own'.split(' ');
    const box = sandbox({
      ...Object.fromEntries(names.map((name) => [`p/src/${name}`, 'a'])),
      'p/.gitignore': '*.log\r\n!keep.log\r\ndist/\r\n',
      'p/src/sub/.gitignore': '!c.log\n/d',
      '.config/git/ignore': 'own',
    });
    const options = { cwd: join(box.home, 'p'), env: box.env };
    await run('git', ['init', '-q'], options);
    const listed = await run('git', ['ls-files', '-o', '--exclude-standard', 'src'], options);
    const flags = ['--gitignore', '-n', '--json', 'line-ends-lf', 'src'];
    const { stdout } = await box.cli(['translate', ...flags], options);
    assert.deepEqual(
      jsonLines(stdout).map(({ name }) => name.replaceAll('\\', '/')),
      listed.stdout.split('\n').filter((name) => name && !name.endsWith('.gitignore')),
    );
  });

  it('expands wildcards as a shell would', () => {
    const names = ['a.txt', 'B.TXT', '.c.txt', 'd[1].md', 'e/f.txt'];
    const folder = writeFiles(tempDir(), Object.fromEntries(names.map((name) => [name, ''])));
    for (const [pattern, ...found] of [
      ['*.txt', 'B.TXT', 'a.txt'],
      ['d[?].*', 'd[1].md'],
      ['*/f.txt', 'e/f.txt'],
      ['*.none', '*.none'],
    ])
      assert.deepEqual(
        expandWildcards(join(folder, pattern)),
        found.map((name) => join(folder, name)),
      );
  });
});
