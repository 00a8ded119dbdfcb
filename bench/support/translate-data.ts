// Texts and rules for the translate benchmark: public data where there is some, else made up.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chineseText, openccPairs, seededRandom } from '../../test/translate/support';

const DATA = process.env.BACKTRAIL_TEST_DATA;
/** Roughly in English proportions. */
const LETTERS = 'eeeeeettttaaaaoooiiinnnssshhhrrrddllccuummwfgypbvk';

export function randomWords(count) {
  const random = seededRandom();
  const letter = () => LETTERS[Math.floor(random() * LETTERS.length)];
  const words = new Set<string>();
  while (words.size < count) words.add(Array.from({ length: 4 + random() * 8 }, letter).join(''));
  return [...words];
}

/** Common words far more often than rare ones, as in prose. */
function madeUpProse() {
  const [words, random] = [randomWords(8000), seededRandom(2)];
  const word = (_, n) => words[Math.floor(words.length ** random()) - 1] + (n % 10 ? ' ' : '.\n');
  return Array.from({ length: 90_000 }, word).join('');
}

function repeated(text, size) {
  const bytes = Buffer.alloc(size, text);
  return bytes.subarray(0, bytes.lastIndexOf('\n') + 1);
}

/** `rules(n)` takes words of the text, from the commonest to the rarest, then words that it lacks. */
export function english(size) {
  const text = DATA
    ? readFileSync(join(DATA, 'english/en-pride-and-prejudice.txt'), 'utf8').slice(1)
    : madeUpProse();
  const counts = Map.groupBy(text.match(/[a-z]{3,}/g), (word) => word);
  const own = [...counts.keys()].sort((a, b) => counts.get(b).length - counts.get(a).length);
  function rules(count) {
    const rank = (_, n) => own[Math.floor(own.length ** ((n + 1) / count)) - 1];
    const words = new Set([...Array.from({ length: count }, rank), ...own, ...randomWords(count)]);
    return [...words].slice(0, count).map((word) => [word, word.toUpperCase()]);
  }
  return { bytes: repeated(text, size), rules };
}

function madeUpTable() {
  const random = seededRandom();
  const char = () => String.fromCodePoint(0x4e00 + Math.floor(8000 ** random()));
  const table = new Map();
  while (table.size < 53_000) {
    const chars = Array.from({ length: 1 + random() * 4 }, char);
    table.set(chars.join(''), chars.map(char).join(''));
  }
  return [...table];
}

export function chinese(size) {
  const pairs = DATA ? openccPairs(join(DATA, 'opencc')) : madeUpTable();
  return { pairs, bytes: repeated(chineseText(pairs, 2_000_000), size), real: Boolean(DATA) };
}
