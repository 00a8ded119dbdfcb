// The search index knows a text only by the hashes of its short substrings, its grams. A word can
// be in a text only if all of the word's grams are. How grams are made is part of the format.

/** Which grams to make. Those of one or two characters that are not ASCII count as `three`. */
export interface Lengths {
  short?: boolean;
  three?: boolean;
  five?: boolean;
}

const HASH_BITS = 25;
/** Grams of five are many, and a word has several. Sharing few hashes keeps their index small. */
const FIVE_HASH_BITS = 17;
const TOKEN_LENGTH = HASH_BITS / 5;
const DIGITS = Buffer.from('0123456789abcdefghijklmnopqrstuv');
const SPACE = 0x20;

let seen: Uint8Array | undefined;

export const mix = (hash: number, char: number): number =>
  Math.imul(((hash << 13) | (hash >>> 19)) ^ char, 0x9e3779b1);

function note(hashes: number[], marks: Uint8Array, hash: number): void {
  const bit = 1 << (hash & 7);
  if (marks[hash >>> 3] & bit) return;
  marks[hash >>> 3] |= bit;
  hashes.push(hash);
}

function hashGrams(text: string, { short, three, five }: Lengths): number[] {
  const marks = (seen ??= new Uint8Array(2 ** HASH_BITS / 8));
  const hashes: number[] = [];
  // hN is the hash of the last N characters.
  for (let i = 0, length = 0, h1 = 0, h2 = 0, h3 = 0, h4 = 0; i < text.length; i++) {
    const char = text.charCodeAt(i);
    length = char > SPACE ? length + 1 : 0;
    if (length === 0) continue;
    if (length >= 5 && five) note(hashes, marks, mix(h4, char) >>> (32 - FIVE_HASH_BITS));
    h4 = mix(h3, char);
    h3 = mix(h2, char);
    h2 = mix(h1, char);
    h1 = mix(0, char);
    if (length >= 3 && three) note(hashes, marks, h3 >>> (32 - HASH_BITS));
    if (length >= 2 && (short || (three && (char | text.charCodeAt(i - 1)) > 0x7f)))
      note(hashes, marks, h2 >>> (32 - HASH_BITS));
    if (short || (three && char > 0x7f)) note(hashes, marks, h1 >>> (32 - HASH_BITS));
  }
  for (const hash of hashes) marks[hash >>> 3] = 0;
  return hashes;
}

/** The distinct grams of folded text, as blank-separated tokens for FTS5. None spans a blank. */
export function grams(folded: string, lengths: Lengths): string {
  const hashes = hashGrams(folded, lengths);
  const tokens = Buffer.allocUnsafe(hashes.length * (TOKEN_LENGTH + 1));
  let end = 0;
  for (const hash of hashes) {
    for (let shift = HASH_BITS - 5; shift >= 0; shift -= 5)
      tokens[end++] = DIGITS[(hash >>> shift) & 31];
    tokens[end++] = SPACE;
  }
  return tokens.toString('latin1', 0, Math.max(0, end - 1));
}

export const countGrams = (tokens: string): number => Math.ceil(tokens.length / (TOKEN_LENGTH + 1));
