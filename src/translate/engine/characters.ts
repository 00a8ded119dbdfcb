// What the engine asks about a character, worked out once for each and packed into one number.
import { columnsOf } from '../../base/columns';

/** The code point that stands for all cases of the character. */
export const FOLDED = 0x1fffff;
export const WORD = 1 << 21;
export const UPPER = 1 << 22;
export const LOWER = 1 << 23;
export const COMBINING = 1 << 24;
const KNOWN = 1 << 25;
const WIDTH_SHIFT = 26;

/** Marks, and the vowels and finals of a decomposed Hangul syllable. */
export const COMBINES = /[\u1160-\u11ff\p{M}]/u;

const table = new Int32Array(0x110000);

/** One character for one, like a RegExp's `iu` flags: ς is σ, but ß is not ss, nor ı i. */
function fold(char: string): string {
  const single = (text: string): string | undefined => ([...text].length === 1 ? text : undefined);
  if (char === 'ı') return char;
  return single((single(char.toUpperCase()) ?? char).toLowerCase()) ?? char;
}

function describe(code: number): number {
  const char = String.fromCodePoint(code);
  return (table[code] =
    KNOWN |
    fold(char).codePointAt(0)! |
    (/[\p{L}\p{M}\p{Nd}_]/u.test(char) ? WORD : 0) |
    (COMBINES.test(char) ? COMBINING : 0) |
    (char !== char.toLowerCase() ? UPPER : char !== char.toUpperCase() ? LOWER : 0) |
    (columnsOf(char) << WIDTH_SHIFT));
}

export const traitsOf = (code: number): number => table[code] || describe(code);

/** The columns that a character takes on a terminal: 0, 1 or 2. */
export const widthOf = (code: number): number => traitsOf(code) >> WIDTH_SHIFT;

export const foldCase = (text: string): string =>
  text.replace(/[A-Z\P{ASCII}]/gu, (char) =>
    String.fromCodePoint(traitsOf(char.codePointAt(0)!) & FOLDED),
  );
