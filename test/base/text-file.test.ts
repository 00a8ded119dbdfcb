import assert from 'node:assert/strict';
import { decodeText, SNIFF_BYTES, sniffEncoding } from '../../src/base/text-file';

const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const long = 'x'.repeat(SNIFF_BYTES * 40);

describe('text files', () => {
  for (const [name, bytes, encoding, text] of [
    ['nothing', latin1(''), 'utf-8', ''],
    ['UTF-8', Buffer.from('é\r\n'), 'utf-8', 'é\r\n'],
    ['UTF-8 with a BOM', Buffer.from('\ufeffé'), 'utf-8', 'é'],
    ['UTF-8 with a damaged byte', latin1('\xc3\xa9\xff'), 'utf-8', 'é\ufffd'],
    ['UTF-16 with a BOM', utf16('\ufeff漢'), 'utf-16le', '漢'],
    ['big-endian UTF-16', utf16('\ufeff漢').swap16(), 'utf-16be', '漢'],
    ['UTF-16 without a BOM', utf16('café'), 'utf-16le', 'café'],
    ['big-endian UTF-16 without a BOM', utf16('café').swap16(), 'utf-16be', 'café'],
    ['Windows-1252', latin1('\x93caf\xe9\x94 \x80'), 'windows-1252', '“café” €'],
    ['Latin-1 long after the start', latin1(long + '\xe9'), 'windows-1252', long + 'é'],
    [
      'damaged UTF-8 long after the start',
      latin1(long + '\xc3\xa9\xff'),
      'utf-8',
      long + 'é\ufffd',
    ],
  ]) {
    it(`reads ${name}`, () => {
      assert.equal(sniffEncoding(bytes).encoding, encoding);
      assert.ok(decodeText(bytes) === text);
    });
  }

  for (const [name, bytes] of [
    ['a PNG', latin1('\x89PNG\r\n\x1a\n\0\0\0\rIHDR')],
    ['16-bit numbers', latin1('\x01\0\x02\0\x03\0\x04\0')],
    ['UTF-32', latin1('\xff\xfe\0\0a\0\0\0')],
    ['short words with a NUL after each', latin1('red\0tan\0ash\0')],
  ])
    it(`takes ${name} for binary`, () => assert.equal(decodeText(bytes), undefined));
});
