import fc from 'fast-check';
import { Parser } from 'iff-parser';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import {
  isProblem,
  looksLikeIff,
  MAX_CHUNKS,
  MAX_GROUP_DEPTH,
  readIff,
  writeGroup,
} from '../../src/iff/chunks';
import { ilbmToPng, svxToWav } from '../../src/iff/convert';
import { readFtxt, writeFtxt } from '../../src/iff/ftxt';
import { tempDir, writeFiles } from '../support/sandbox';
import { bmhd, chunk, form, long, PICTURE, SOUND, vhdr } from './build';

const raw = (text) => Buffer.from(text, 'latin1');
const outline = (node) =>
  node.children
    ? [`${node.id} ${node.type}`, ...node.children.map(outline)]
    : `${node.id}=${node.data.toString('latin1')}`;
const textOf = (file) => readFtxt(readIff(file));
const ftxt = (...chunks) => form('FTXT', ...chunks);
const ABC = ftxt(chunk('CHRS', 'abc'));

describe('IFF chunks', () => {
  const abc = ['FORM FTXT', 'CHRS=abc'];
  for (const [name, file, expected] of [
    ['odd padding', ftxt(chunk('CHRS', 'abc'), chunk('ANNO', '')), [...abc, 'ANNO=']],
    ['a last pad that is counted but missing', ABC.subarray(0, -1), abc],
    [
      'a last pad that is neither counted nor there',
      raw('FORM\0\0\0\x0fFTXTCHRS\0\0\0\x03abc'),
      abc,
    ],
    ['padding after the form', Buffer.concat([ABC, Buffer.alloc(100, 0x1a)]), abc],
    ['a CAT', writeGroup('CAT ', 'FTXT', [ABC, ABC]), ['CAT  FTXT', abc, abc]],
    [
      'a LIST with a PROP',
      writeGroup('LIST', 'FTXT', [writeGroup('PROP', 'FTXT', [chunk('FONS', 'x')]), ABC]),
      ['LIST FTXT', ['PROP FTXT', 'FONS=x'], abc],
    ],
  ]) {
    it(`reads ${name}`, () => assert.deepEqual(outline(readIff(file)), expected));
  }

  const nested = (depth) => (depth === 0 ? ABC : form('NEST', nested(depth - 1)));
  const crowded = form('MANY', Buffer.concat(Array(MAX_CHUNKS).fill(chunk('NULL', ''))));
  for (const [name, file, problem, offset] of [
    ['text', raw('hello, world'), /starts with FORM/, 0],
    ['a cut header', raw('FORM\0\0'), /header is cut off/, 0],
    ['a cut file', ABC.subarray(0, -2), /FORM claims 16 bytes, but the file has 14/, 0],
    ['a lost last byte', ftxt(chunk('CHRS', 'ab')).subarray(0, -1), /FORM claims 14/, 0],
    ['a chunk past its form', ftxt(raw('CHRS\xff\xff\xff\xff')), /CHRS claims 4294967295/, 12],
    ['a forgotten pad', ftxt(raw('CHRS\0\0\0\x01aCHRS\0\0\0\x02bc\0')), /no chunk name/, 22],
    ['a form with no type', raw('FORM\0\0\0\0'), /no type/, 0],
    ['deep nesting', nested(MAX_GROUP_DEPTH), /nested more than/, MAX_GROUP_DEPTH * 12],
    ['too many chunks', crowded, /more than 200000 chunks/, 4 + MAX_CHUNKS * 8],
  ]) {
    it(`refuses ${name}, with the offset`, () => {
      const result = readIff(file);
      assert.match(result.problem, problem);
      assert.equal(result.offset, offset);
    });
  }

  it('tells IFF from text that starts like it', () => {
    assert.ok(looksLikeIff(ABC) && looksLikeIff(ABC.subarray(0, 9)));
    for (const text of ['FORMAT C:', 'LIST\tall files', 'LIST\n', 'FORM', 'CAT food'])
      assert.ok(!looksLikeIff(raw(text)), text);
  });

  it('writes what iff-parser reads', async () => {
    const folder = writeFiles(tempDir(), {
      cat: writeGroup('CAT ', 'FTXT', [writeFtxt('odd'), writeFtxt('é€')]),
    });
    const file = await new Promise((resolve, reject) =>
      new Parser(join(folder, 'cat'), {}).parse((error, result) =>
        error ? reject(error) : resolve(result),
      ),
    );
    const forms = file.content.chunks.map(({ fileType, chunks }) => [
      fileType,
      ...chunks.map(({ ckID, ckData }) => `${ckID}=${ckData.toString('hex')}`),
    ]);
    assert.deepEqual(forms, [
      ['FTXT', 'CHRS=6f6464'],
      ['FTXT', 'CHRS=e93f', 'UTF8=c3a9e282ac'],
    ]);
  });

  it('gives a result or a problem inside the file, whatever is damaged', () => {
    const samples = [
      writeGroup('LIST', 'ILBM', [writeGroup('PROP', 'ILBM', [chunk('CMAP', 'abc')]), PICTURE]),
      form(
        'ILBM',
        bmhd({ width: 9, height: 2, planes: 6, masking: 1, compression: 1 }),
        chunk('CAMG', long(0x800)),
        chunk('BODY', [1, 7, 7, 0x80, 0xe7, 9]),
      ),
      SOUND,
      form('8SVX', vhdr({ compression: 1 }), chunk('CHAN', long(6)), chunk('BODY', 'abcdefg')),
      ftxt(chunk('CSET', long(106)), chunk('CHRS', 'a\x9b1mb')),
    ];
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
    const property = fc.property(
      fc.constantFrom(...samples),
      damage,
      fc.nat(3),
      (sample, changes, cut) => {
        const file = Buffer.from(sample.subarray(0, cut === 3 ? -1 : undefined));
        for (const [at, byte] of changes) file[at % file.length] = byte;
        const root = readIff(file);
        if (!isProblem(root)) assert.ok((readFtxt(root) ?? '').length <= file.length);
        for (const result of [root, ilbmToPng(file), svxToWav(file)])
          if (isProblem(result)) assert.ok(result.offset >= 0 && result.offset <= file.length);
      },
    );
    fc.assert(property, { seed: 85, numRuns: 5000 });
  });
});

describe('FTXT', () => {
  for (const [name, file, expected] of [
    ['joins CHRS as Latin-1', ftxt(chunk('CHRS', 'Gr\xfc'), chunk('CHRS', '\xdfe\n')), 'Grüße\n'],
    ['skips sequences', ftxt(chunk('CHRS', '\x9b1;3ma\x1b[0mb\x1b(Bc\x90x\x9cd\x1bNxe')), 'abcde'],
    ['skips a sequence across chunks', ftxt(chunk('CHRS', 'a\x9b1'), chunk('CHRS', 'mb')), 'ab'],
    ['drops a C terminator', ftxt(chunk('CHRS', 'a\0')), 'a'],
    ['prefers UTF8', ftxt(chunk('CHRS', '?'), chunk('UTF8', Buffer.from('€'))), '€'],
    ['takes CSET 106', ftxt(chunk('CSET', long(106)), chunk('CHRS', Buffer.from('ě'))), 'ě'],
    ['takes CSET 1', ftxt(chunk('CSET', long(1)), chunk('CHRS', Buffer.from('ě'))), 'ě'],
    ['keeps Latin-1 for CSET 4', ftxt(chunk('CSET', long(4)), chunk('CHRS', '\xe9')), 'é'],
    ['joins the forms of a CAT', writeGroup('CAT ', '    ', [ABC, PICTURE, ABC]), 'abcabc'],
  ]) {
    it(name, () => assert.equal(textOf(file), expected));
  }

  it('writes UTF8 only where the text needs it', () => {
    assert.deepEqual(outline(readIff(writeFtxt('é\t\r\n'))), ['FORM FTXT', 'CHRS=é\t\r\n']);
    assert.equal(outline(readIff(writeFtxt('a😀')))[1], 'CHRS=a?');
  });

  it('reads back any text that it wrote', () => {
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: 'binary-ascii' }));
    fc.assert(
      fc.property(text, (value) => textOf(writeFtxt(value)) === value),
      { seed: 85, numRuns: 1000 },
    );
  });
});
