import iconv from 'iconv-lite';
import assert from 'node:assert/strict';
import { PassThrough, Readable } from 'node:stream';
import { openBytes, PipeInput } from '../../src/translate/files/input';
import { MAX_LOOKAHEAD_BYTES } from '../../src/translate/limits';
import { Translation } from '../../src/translate/translation';
import { check, compile, translateInput } from './support';

const latin1 = (text) => Buffer.from(text, 'latin1');
const as = (encoding, text) => iconv.encode(text, encoding);

describe('translate: encodings', () => {
  for (const [encoding, mark] of [
    ['utf-8', ''],
    ['utf-8', '\ufeff'],
    ['utf-16le', '\ufeff'],
    ['utf-16be', '\ufeff'],
    ['utf-16le', ''],
    ['utf-16be', ''],
    ['windows-1252', ''],
  ]) {
    it(`keeps ${encoding}${mark && ' with a BOM'}`, () =>
      check(
        '$word on\ncafé\\_“thé”\\n',
        as(encoding, mark + 'café cafés €\r\n'),
        as(encoding, mark + '“thé”\r\n cafés €\r\n'),
      ));
  }

  for (const [name, rules, input, expected] of [
    [
      'damaged UTF-8',
      'a\\_b',
      latin1('a\xc3\xa9\xff\xc3\xa9a\xe2\x82'),
      latin1('b\xc3\xa9\xff\xc3\xa9b\xe2\x82'),
    ],
    ['a byte that Windows-1252 lacks', 'a\\_b', latin1('a\x81\xe9'), latin1('b\x81\xe9')],
    [
      'a lone surrogate and an odd byte',
      'a\\_b',
      latin1('\xff\xfea\0\0\xd8a\0z'),
      latin1('\xff\xfeb\0\0\xd8b\0z'),
    ],
    ['\\xHH as a character', '\\xE9\\_e', 'café', 'cafe'],
    ['$to without a BOM', '$to utf-8', as('utf-16le', '\ufeffé😀'), 'é😀'],
    ['$to with a BOM', '$to utf-8-bom', latin1('\xe9'), '\ufeffé'],
    ['$to utf-16', '$to UTF-16', 'é', as('utf-16le', '\ufeffé')],
    ['$from a code page', '$from cp437\n$to utf-8', latin1('\x82'), 'é'],
    ['a BOM over $from', '$from latin1\né\\_e', '\ufeffé', '\ufeffe'],
    [
      'a trail byte that looks like ASCII',
      '$from sjis\n\\\\\\_/',
      as('sjis', '表\\'),
      as('sjis', '表/'),
    ],
    [
      'a second code for one character',
      '$from cp932\na\\_b',
      latin1('\x87\x90a'),
      latin1('\x87\x90b'),
    ],
    ['a second code, converted', '$from cp932\n$to utf-8', latin1('\x87\x90'), '≒'],
  ])
    it(`handles ${name}`, () => check(rules, input, expected));

  for (const [rules, input, message] of [
    ['b\\_→', latin1('\xe9\r\n\xe9ab'), /^Error: in:2:3: windows-1252 has no "→" \(U\+2192\)/],
    ['$to ascii', 'a\nb\ré', /^Error: in:3:1: ascii has no "é"/],
    ['$to cp1252', '\ufffd', /has no "\ufffd"/],
    ['$to utf-16', latin1('\xc3\xa9\xff'), /^Error: in:1:2: the byte 0xFF is not utf-8/],
  ]) {
    it(`refuses what cannot be written: ${rules}`, async () => {
      for (const size of [undefined, 1])
        await assert.rejects(
          translateInput(compile(rules), openBytes(Buffer.from(input), size)),
          message,
        );
    });
  }

  it('takes a NUL byte for a binary file', async () => {
    const input = openBytes(latin1('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'));
    assert.equal(await translateInput(compile(''), input), undefined);
  });

  const padding = Buffer.alloc(MAX_LOOKAHEAD_BYTES, 'x');
  const late = [Buffer.from('e'), padding, padding, latin1('caf\xe9')];
  const ends = (bytes) => bytes.toString('latin1').replace(/x+/, '…');

  it('finds Latin-1 at the end of a long file before it writes anything', async () => {
    const output = await translateInput(compile('e\\_è\né\\_É'), openBytes(Buffer.concat(late)));
    assert.equal(ends(output), 'è…cafÉ');
  });

  it('finds Latin-1 at the end of a long pipe', async () => {
    const output = await translateInput(compile('é\\_É'), new PipeInput(Readable.from(late)));
    assert.equal(ends(output), 'e…cafÉ');
  });

  it('stops rather than mix two encodings in a pipe', () =>
    assert.rejects(
      translateInput(compile('e\\_è'), new PipeInput(Readable.from(late))),
      /Add "\$from windows-1252"/,
    ));

  it('gives out a line of a pipe that stays open', async () => {
    const pipe = new PassThrough();
    pipe.write('red\n');
    const translation = await Translation.start(compile('red\\_a\\nb'), new PipeInput(pipe), 'in');
    assert.equal((await translation.pieces().next()).value.toString(), 'a\nb\n');
  });
});
