// The search index knows a text only by the hashes of its short substrings, its grams. A word can
// be in a text only if all of the word's grams are. How grams are made is part of the format.

const ASCII = /^[\0-\x7f]*$/;

/** Text in the form that searches compare: without case, and with accents composed. */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  // Through upper case, ß meets ss and ı meets i; lower case spells σ and İ by their context.
  const lower = text.toLowerCase().toUpperCase().toLowerCase();
  return lower.replaceAll('ς', 'σ').replaceAll('i\u0307', 'i').normalize('NFC');
}

const HASH_BITS = 25;
const TOKEN_LENGTH = HASH_BITS / 5;
const DIGITS = Buffer.from('0123456789abcdefghijklmnopqrstuv');
const MULTIPLIER = 0x9e3779b1;
/** Logs hold nearly every three digits, so a number is known by longer grams as well. */
const NUMBER_GRAM = 5;
const SPACE = 0x20;

let seen: Uint8Array | undefined;

const mix = (hash: number, char: number): number =>
  Math.imul(((hash << 13) | (hash >>> 19)) ^ char, MULTIPLIER);

function hashGrams(text: string, shortAscii: boolean): number[] {
  const marks = (seen ??= new Uint8Array(2 ** HASH_BITS / 8));
  const hashes: number[] = [];
  const add = (wide: number): void => {
    const hash = wide >>> (32 - HASH_BITS);
    const bit = 1 << (hash & 7);
    if (marks[hash >>> 3] & bit) return;
    marks[hash >>> 3] |= bit;
    hashes.push(hash);
  };
  let [length, digits, number, previous, one, two] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < text.length; i++) {
    const char = text.charCodeAt(i);
    if (char <= SPACE) {
      length = digits = number = 0;
      continue;
    }
    if (++length >= 3) add(mix(two, char));
    two = mix(one, char);
    one = mix(0, char);
    if (length >= 2 && (shortAscii || (char | previous) > 0x7f)) add(two);
    if (shortAscii || char > 0x7f) add(one);
    previous = char;
    if (char >= 0x30 && char <= 0x39) {
      number = ((number << 4) | (char & 15)) & (16 ** NUMBER_GRAM - 1);
      if (++digits >= NUMBER_GRAM) add(mix(MULTIPLIER, number));
    } else digits = 0;
  }
  for (const hash of hashes) marks[hash >>> 3] = 0;
  return hashes;
}

/**
 * The distinct grams of folded text, as blank-separated tokens for FTS5: every three characters
 * without a blank, and every one or two unless they are ASCII and `shortAscii` is off.
 */
export function grams(folded: string, shortAscii: boolean): string {
  const hashes = hashGrams(folded, shortAscii);
  const tokens = Buffer.allocUnsafe(hashes.length * (TOKEN_LENGTH + 1));
  let end = 0;
  for (const hash of hashes) {
    for (let shift = 0; shift < HASH_BITS; shift += 5)
      tokens[end++] = DIGITS[(hash >>> shift) & 31];
    tokens[end++] = SPACE;
  }
  return tokens.toString('latin1', 0, Math.max(0, end - 1));
}

export const countGrams = (tokens: string): number => Math.ceil(tokens.length / (TOKEN_LENGTH + 1));
