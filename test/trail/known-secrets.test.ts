import fc from 'fast-check';
import assert from 'node:assert/strict';
import { generateKeyPairSync } from 'node:crypto';
import { SECRET_CONTEXT_CHARS } from '../../src/trail/privacy/hold-back';
import { KnownSecrets } from '../../src/trail/privacy/known-secrets';
import { LiteralSet } from '../../src/trail/privacy/literal-set';
import { readPrivacy } from '../../src/trail/privacy/privacy';
import { applyMask, MASK } from '../../src/trail/privacy/secrets';
import { tempDir } from '../support/sandbox';
import { SEED, TOKEN } from './support';

const VALUE = ['q7Lm', '2xVb', '9Rtz'].join('');

function consoleWith(environment = {}) {
  const known = new KnownSecrets(environment);
  const privacy = readPrivacy(tempDir(), known);
  return { known, privacy, print: (text) => applyMask(text, privacy.outputSpans(text)) };
}

describe('masking by value', () => {
  it('masks what a secret-named variable held, and no other', () => {
    const { print } = consoleWith({
      API_TOKEN: VALUE,
      BUILD: 'r2d2c3po99',
      DB_PASSWORD: 'postgres',
    });
    assert.equal(print(`${VALUE} r2d2c3po99 postgres\n`), `${MASK} r2d2c3po99 postgres\n`);
  });

  it('masks a value that it masked once, in commands and output', () => {
    const { privacy, print } = consoleWith();
    assert.equal(print(VALUE), VALUE);
    privacy.mask(`export API_TOKEN=${VALUE}`);
    assert.deepEqual([print(`<${VALUE}>`), privacy.mask(`x ${VALUE}`)], [`<${MASK}>`, `x ${MASK}`]);
  });

  it("masks private commands in a shell's history, and not in prose or a later command", () => {
    const { known, privacy, print } = consoleWith();
    for (const command of [' unlock   my  door', ' git status', ' ls'])
      known.addPrivateCommand(command);
    assert.equal(
      print('  1  unlock my door\n  2   unlock   my  door\n  3  ls\n: 17:0;git status\n'),
      `  1  ${MASK}\n  2   ${MASK}\n  3  ${MASK}\n: 17:0;${MASK}\n`,
    );
    assert.equal(print('use "git status" or\nls\n'), 'use "git status" or\nls\n');
    assert.equal(privacy.mask('git status'), 'git status');
  });

  it('finds every place of the latest literals', () => {
    const text = (minLength, maxLength) =>
      fc.string({ unit: fc.constantFrom('a', 'é'), minLength, maxLength });
    fc.assert(
      fc.property(fc.uniqueArray(text(8, 10)), text(30, 200), (literals, haystack) => {
        const set = new LiteralSet(3);
        literals.forEach((literal) => set.add(literal));
        const expected = literals
          .slice(-3)
          .flatMap((literal) =>
            [...haystack].flatMap((_, at) =>
              haystack.startsWith(literal, at) ? [[at, at + literal.length]] : [],
            ),
          );
        assert.deepEqual(set.find(haystack).sort(), expected.sort());
      }),
      { ...SEED, numRuns: 500 },
    );
  });
});

describe('holding back output that may go on', () => {
  const key = generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey.export({
    type: 'pkcs8',
    format: 'pem',
  }) as string;
  const headless = key.split('\n').slice(3).join('\n');

  it('holds only the unfinished line of ordinary output', () => {
    const { privacy } = consoleWith();
    for (const lines of ['', 'one\ntwo\n', `${'0f'.repeat(32)}\n`, 'Status: ok\n', key])
      assert.equal(privacy.holdFrom(`${lines}half`), lines.length, lines);
  });

  it('masks a stream as it masks the whole, wherever it is cut', () => {
    const whole = `a ${TOKEN} b\n${key}then, more\n${headless}the end.\n`;
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 200 }), (step) => {
        const { privacy, print } = consoleWith();
        let [stored, done] = ['', 0];
        for (let end = step; done < whole.length; end += step) {
          const from = Math.max(0, done - SECRET_CONTEXT_CHARS);
          const text = whole.slice(from, end);
          const [start, cut] = [done - from, privacy.holdFrom(text)];
          if (cut <= start) continue;
          const spans = privacy.outputSpans(text).filter(([a, b]) => b > start && a < cut);
          stored += applyMask(
            text.slice(start, cut),
            spans.map(([a, b]) => [Math.max(0, a - start), b - start]),
          );
          done = from + cut;
        }
        assert.equal(stored, print(whole));
      }),
      { ...SEED, numRuns: 30 },
    );
  });
});
