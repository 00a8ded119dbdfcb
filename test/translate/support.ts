import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine } from '../../src/translate/engine/engine';
import { openBytes } from '../../src/translate/files/input';
import { parseRuleFile } from '../../src/translate/rules/parse';
import { Translation } from '../../src/translate/translation';

export const SEED = { seed: 1990 };

export function compile(rules) {
  const file = parseRuleFile(rules);
  assert.deepEqual(
    file.problems.filter(({ severity }) => severity === 'error'),
    [],
  );
  return new Engine(file);
}

export const engineOf = (pairs, options = {}) =>
  new Engine({
    from: pairs.map(([from]) => from),
    to: pairs.map(([, to]) => to),
    options: { line: 0, word: false, case: 'exact', ...options },
  });

/** An input that gives exactly these chunks. */
export function inputOf(chunks) {
  const left = [...chunks.filter((chunk) => chunk.length > 0), Buffer.alloc(0)];
  return {
    next: async () => left.shift(),
    ahead: async function* () {
      yield* left;
    },
    close: async () => {},
  };
}

/** The output's bytes, or undefined for a binary input. */
export async function translateInput(engine, input) {
  const translation = await Translation.start(engine, input, 'in');
  if (!translation) return undefined;
  const pieces = [];
  for await (const piece of translation.pieces()) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

/** Checks that `input` gives `expected`, whole and in chunks of one, two and three bytes. */
export async function check(rules, input, expected) {
  const engine = compile(rules);
  for (const size of [undefined, 1, 2, 3]) {
    const output = await translateInput(engine, openBytes(Buffer.from(input), size));
    assert.deepEqual(typeof expected === 'string' ? output.toString() : output, expected);
  }
}

/** OpenCC's simplified-to-traditional table, as pairs in its order of precedence. */
export function openccPairs(folder) {
  const pairs = new Map();
  for (const name of ['STPhrases.txt', 'STCharacters.txt']) {
    for (const line of readFileSync(join(folder, name), 'utf8').split('\n').filter(Boolean)) {
      const [key, first] = line.split(/[\t ]/);
      if (!pairs.has(key)) pairs.set(key, first);
    }
  }
  return [...pairs];
}

export const ruleText = (pairs) => pairs.map(([from, to]) => `${from}\\_${to}\n`).join('');

/** Numbers from 0 to 1, the same on every run. */
export function seededRandom(seed = 1) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** Lines of words from a table, whole and cut short, so that matches overlap and nearly happen. */
export function chineseText(pairs, bytes) {
  const random = seededRandom();
  const parts = [];
  for (let size = 0; size < bytes; size += Buffer.byteLength(parts.at(-1))) {
    const chars = [...pairs[Math.floor(random() * pairs.length)][0]];
    const word = (random() < 0.5 ? chars : chars.slice(0, 1 + random() * 2)).join('');
    parts.push(word + (random() < 0.05 ? '。\n' : random() < 0.15 ? '，' : ''));
  }
  return parts.join('') + '\n';
}
