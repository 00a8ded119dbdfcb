import fc from 'fast-check';
import assert from 'node:assert/strict';
import { asksForTemplate, readArgs } from '../../src/readargs/readargs';
import { fromArgv, splitLine } from '../../src/readargs/words';

function read(template, line) {
  const words = splitLine(line);
  const result = 'problem' in words ? words : readArgs(template, words);
  return 'problem' in result ? result.problem : result.values;
}

describe('AmigaDOS templates', () => {
  const RECORDER = 'TO=ON,PROCESS/K/N,APPEND/S,OFF/S';
  for (const [template, line, expected] of [
    [RECORDER, 'log.txt Append', { to: 'log.txt', append: true }],
    [RECORDER, 'on=a process 12', { to: 'a', process: 12 }],
    [RECORDER, 'TO="a b"', { to: 'a b' }],
    [RECORDER, '"off"', { to: 'off' }],
    [RECORDER, 'off off', { off: true, to: 'off' }],
    [RECORDER, 'to off', { to: 'off' }],
    [RECORDER, 'a=b', { to: 'a=b' }],
    [RECORDER, 'a 12', '"12" is one argument too many'],
    [RECORDER, 'process', 'PROCESS needs a value'],
    [RECORDER, 'process 1.5', 'PROCESS needs a whole number, not "1.5"'],
    [RECORDER, 'off=1', 'OFF takes no value'],
    [RECORDER, 'x "a*"', 'the quote at column 3 is never closed'],
    ['TEXT/A/F', '', 'TEXT is required'],
    ['TEXT/A/F,QUIET/S', 'a  quiet "b"', { text: 'a  quiet "b"' }],
    ['TEXT/A/F', 'text text', { text: 'text' }],
    ['TEXT/A/F', '"a*Nb*e**c*""', { text: 'a\nb\x1b*c"' }],
    ['FILES/M,ALL/S', 'a all b', { files: ['a', 'b'], all: true }],
    ['ITEM/N', '-1', { item: -1 }],
  ]) {
    it(`${template}: ${line}`, () => assert.deepEqual(read(template, line), expected));
  }

  it('joins the arguments of a shell for /F', () => {
    assert.deepEqual(readArgs('TEXT/F', fromArgv(['a*N', '"b"'])).values, { text: 'a*N "b"' });
  });

  it('takes only a bare, lone ? as a request for the template', () => {
    assert.deepEqual(
      ['?', '"?"', '? x'].map((line) => asksForTemplate(splitLine(line))),
      [true, false, false],
    );
  });

  it('gives values or a problem for any line', () => {
    const piece = fc.constantFrom(
      '"',
      '*',
      '=',
      ' ',
      'to',
      'n',
      '1',
      'f',
      's',
      '\n',
      'constructor',
    );
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        assert.match(typeof read('TO/A,N/N/K,S/S,F/F', pieces.join('')), /object|string/);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it('reads back any quoted text', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (text) => {
        assert.deepEqual(read('TEXT', `"${text.replace(/["*]/g, '*$&')}"`), { text });
      }),
      { seed: 1 },
    );
  });
});
