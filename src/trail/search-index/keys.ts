// The output index knows a text by keys: the hashes of its substrings of one, two, three and five
// characters that hold no blank. How keys are made is part of the format.
import { mix } from './grams';

const SHORT_BITS = 14;
const THREE_BITS = 16;
const FIVE_BITS = 16;
const FIRST_THREE = 1 << SHORT_BITS;
const FIRST_FIVE = FIRST_THREE + (1 << THREE_BITS);
export const KEY_COUNT = FIRST_FIVE + (1 << FIVE_BITS);
const SPACE = 0x20;

const shortKey = (hash: number): number => hash >>> (32 - SHORT_BITS);
const threeKey = (hash: number): number => FIRST_THREE + (hash >>> (32 - THREE_BITS));
const fiveKey = (hash: number): number => FIRST_FIVE + (hash >>> (32 - FIVE_BITS));

/** Adds `key` to `found` unless this text had it. It has no branch, which would be guessed wrong too often. */
function note(
  found: Uint32Array,
  count: number,
  seenIn: Uint16Array,
  text: number,
  key: number,
): number {
  const isNew = (seenIn[key] - text) >>> 31;
  seenIn[key] = text;
  found[count] = key;
  return count + isNew;
}

/** Gathers the distinct keys of one text after another. */
export class KeyFinder {
  /** For each key, the number of the last text that had it. */
  private readonly seenIn = new Uint16Array(KEY_COUNT);
  private readonly found = new Uint32Array(KEY_COUNT + 1);
  private texts = 0;

  keysOf(folded: string): Uint32Array {
    const { seenIn, found } = this;
    const text = ++this.texts;
    let count = 0;
    // hN is the hash of the last N characters.
    for (let i = 0, length = 0, h1 = 0, h2 = 0, h3 = 0, h4 = 0; i < folded.length; i++) {
      const char = folded.charCodeAt(i);
      length = char > SPACE ? length + 1 : 0;
      if (length === 0) continue;
      if (length >= 5) count = note(found, count, seenIn, text, fiveKey(mix(h4, char)));
      h4 = mix(h3, char);
      h3 = mix(h2, char);
      h2 = mix(h1, char);
      h1 = mix(0, char);
      if (length >= 3) count = note(found, count, seenIn, text, threeKey(h3));
      if (length >= 2) count = note(found, count, seenIn, text, shortKey(h2));
      count = note(found, count, seenIn, text, shortKey(h1));
    }
    return found.slice(0, count);
  }
}

/** Each key costs a look-up in every segment, and more than these rule out little. */
const MAX_KEYS_PER_WORD = 12;

function hashesOf(word: string, length: number): number[] {
  return Array.from({ length: Math.max(0, word.length - length + 1) }, (_, start) => {
    let hash = 0;
    for (let i = start; i < start + length; i++) hash = mix(hash, word.charCodeAt(i));
    return hash;
  });
}

/** The ends first and then the middle, since neighbours say much the same. */
function spreadOut(keys: number[]): number[] {
  const spread = new Set(keys.slice(-1));
  for (let step = 2 ** Math.ceil(Math.log2(keys.length)); step >= 1; step /= 2)
    for (let i = 0; i < keys.length; i += step) spread.add(keys[i]);
  return [...spread];
}

/** Keys that every text with this folded word has, the most telling first. */
export function wordKeys(word: string): number[] {
  if (word.length < 3) return hashesOf(word, word.length).map(shortKey);
  const fives = spreadOut(hashesOf(word, 5).map(fiveKey));
  const threes = fives.length > 2 ? [] : spreadOut(hashesOf(word, 3).map(threeKey));
  return [...fives, ...threes].slice(0, MAX_KEYS_PER_WORD);
}
