import { AhoCorasick } from '@monyone/aho-corasick/stream';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { translateText } from '../../src/translate/translation';
import { engineOf, inputOf, SEED, translateInput } from './support';

const isWord = (char) => char !== undefined && /[\p{L}\p{M}\p{Nd}_]/u.test(char);

/** The manual's description of matching, tried at every place in turn. */
function naive(pairs, options, text, newline) {
  const literal = pairs.flat().some((side) => side.includes('\r'));
  const split = (whole) => whole.match(literal ? /[^]/gu : /\r\n|[^]/gu) ?? [];
  const key = (unit) =>
    !literal && unit[0] === '\r' ? '\n' : options.case === 'exact' ? unit : unit.toLowerCase();
  const units = split(text);
  const cutsWord = (at) => options.word && isWord(units[at - 1]) && isWord(units[at]);
  let output = '';
  for (let at = 0; at < units.length;) {
    let [length, written] = [0, units[at]];
    for (const [from, to] of pairs) {
      const wanted = split(from);
      const fits = wanted.every((unit, i) => units[at + i] && key(unit) === key(units[at + i]));
      if (fits && wanted.length > length && !cutsWord(at) && !cutsWord(at + wanted.length))
        [length, written] = [wanted.length, literal ? to : to.replaceAll('\n', newline)];
    }
    output += written;
    at += length || 1;
  }
  return output;
}

function naiveWrap(text, width, newline) {
  return text.replace(/[^\r\n]+/g, (whole) => {
    const [first, ...rest] = whole.match(/ *[^ ]+| +/g);
    const lines = [first];
    for (const part of rest) {
      if (lines.at(-1).length + part.length <= width) lines[lines.length - 1] += part;
      else if (part.trim()) lines.push(part.trim());
    }
    return lines.join(newline);
  });
}

const ownNewline = (text) => /\r\n?|\n/.exec(text)?.[0] ?? '\n';
const textOf = (units, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...units), minLength, maxLength, size: 'max' });
const pairsOf = (units, min, max, most = 6) =>
  fc.array(fc.tuple(textOf(units, min, max), textOf(['1', 'a', '\n', 'é'], 0, 3)), {
    maxLength: most,
    size: 'max',
  });
const OPTIONS = fc.record({ word: fc.boolean(), case: fc.constantFrom('exact', 'ignore') });

function* everyCutting(bytes) {
  for (let cuts = 0; cuts < 2 ** Math.max(0, bytes.length - 1); cuts++) {
    const ends = [...bytes.keys()].filter((at) => cuts & (1 << at)).map((at) => at + 1);
    yield [0, ...ends].map((start, n) => bytes.subarray(start, ends[n]));
  }
}

async function assertForEveryCutting(engine, text, expected) {
  for (const chunks of everyCutting(Buffer.from(text)))
    assert.equal((await translateInput(engine, inputOf(chunks))).toString(), expected);
}

describe('translate: properties', () => {
  it('agrees with a naive matcher for every way of cutting the input', async () => {
    const units = ['a', 'a', 'A', 'b', ' ', '\n', 'é'];
    const input = textOf([...units, '\r', 'É'], 0, 7).filter((s) => Buffer.byteLength(s) <= 8);
    await fc.assert(
      fc.asyncProperty(pairsOf(units, 1, 3), OPTIONS, input, (pairs, options, text) =>
        assertForEveryCutting(
          engineOf(pairs, options),
          text,
          naive(pairs, options, text, ownNewline(text)),
        ),
      ),
      { ...SEED, numRuns: 300 },
    );
  });

  const ALPHABETS = [
    ['two letters, which overlap the most', ['a', 'b'], 1, 9, 8],
    ['long patterns, which the filter strides over', ['a', 'b', 'b'], 5, 12, 30],
    ['many patterns', ['a', 'b', 'c', ' '], 2, 7, 200],
    ['words and cases', ['a', 'A', 'é', 'É', 'Ⱥ', 'ⱥ', '𝒜', '😀', ' ', '.'], 1, 3, 20],
    ['line ends', ['a', '\n', '\r', '\r\n', '\n', 'a'], 1, 3, 3],
  ];
  for (const [name, units, min, max, most] of ALPHABETS) {
    it(`agrees with a naive matcher on ${name}`, async () => {
      const parts = fc.array(textOf(units, 0, 40), { maxLength: 6 });
      const property = fc.asyncProperty(
        pairsOf(units, min, max, most),
        OPTIONS,
        parts,
        async (pairs, options, chunks) => {
          const text = chunks.join('');
          const input = inputOf(chunks.map((chunk) => Buffer.from(chunk)));
          const output = await translateInput(engineOf(pairs, options), input);
          assert.equal(output.toString(), naive(pairs, options, text, ownNewline(text)));
        },
      );
      await fc.assert(property, { ...SEED, numRuns: most > 100 ? 100 : 600 });
    });
  }

  it('agrees with @monyone/aho-corasick', async () => {
    const words = fc.uniqueArray(textOf(['a', 'b', 'c'], 1, 6), { minLength: 1, maxLength: 20 });
    const mark = (word) => `<${word}>`;
    await fc.assert(
      fc.asyncProperty(words, textOf(['a', 'b', 'c'], 0, 200), async (from, text) => {
        const ours = await translateText(engineOf(from.map((word) => [word, mark(word)])), text);
        assert.equal(ours.text, [...new AhoCorasick(from).replaceSync([text], mark)].join(''));
      }),
      { ...SEED, numRuns: 300 },
    );
  });

  it('wraps like a naive wrapper for every way of cutting the input', async () => {
    const input = textOf(['a', 'a', 'b', ' ', ' ', '\n', '\r\n'], 0, 9).filter(
      (s) => s.length < 10,
    );
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 5 }), input, (line, text) =>
        assertForEveryCutting(
          engineOf([], { line }),
          text,
          naiveWrap(text, line, ownNewline(text)),
        ),
      ),
      { ...SEED, numRuns: 200 },
    );
  });

  for (const from of ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252', 'shift_jis', 'gb18030']) {
    it(`keeps any bytes that no rule touches, read as ${from}`, async () => {
      const engine = engineOf([['never there', '']], { from, word: true, case: 'ignore' });
      const byte = fc.oneof(fc.integer({ min: 1, max: 255 }), fc.constantFrom(0xd8, 0xdc, 0x30));
      await fc.assert(
        fc.asyncProperty(fc.array(fc.array(byte)), async (lists) => {
          const chunks = [Buffer.from('ok'), ...lists.map((list) => Buffer.from(list))];
          assert.deepEqual(await translateInput(engine, inputOf(chunks)), Buffer.concat(chunks));
        }),
        { ...SEED, numRuns: 500 },
      );
    });
  }
});
