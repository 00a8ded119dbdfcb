// Decomposed text, as macOS writes it, has "é" as "e" and an accent. In keys the two become one
// character again, so that it matches like composed text while its bytes stay as they are.
import { isAscii } from 'node:buffer';
import { isContinuation } from '../../base/bytes';
import { COMBINES, COMBINING, foldCase, traitsOf, WORD } from './characters';
import { byteLength, codePointAt } from './utf8';

/** No combining character starts with a lower byte. */
export const FIRST_COMBINING_LEAD = 0xcc;
/** How those that compose start in UTF-8: accents, Arabic, Indic, Hangul and kana voicing. */
const COMBINING_STARTS = 'cc cd d993 d994 d995 e0 e185 e186 e187 e38299 e3829a'
  .split(' ')
  .map((hex) => Buffer.from(hex, 'hex'));
/** A letter and three accents, which is the most that compose. */
const MAX_PARTS = 4;
/** Added to a key, gives one that no character has. */
const BEYOND_UNICODE = 0x110000;

/** A quick test that is never wrong when it says no. */
export const mayBeDecomposed = (text: Buffer): boolean =>
  !isAscii(text) && COMBINING_STARTS.some((start) => text.includes(start));

/** Where the last character starts, if the next chunk could add an accent to it; else `end`. */
export function settledEnd(text: Buffer, floor: number, end: number): number {
  for (let at = end, parts = 0; parts < MAX_PARTS && at > floor; parts++) {
    const next = at;
    do at--;
    while (at > floor && next - at < 4 && isContinuation(text[at]));
    const code = codePointAt(text, at, next);
    if (code < 0 || at + byteLength(code) !== next) return end;
    const traits = traitsOf(code);
    if (traits & COMBINING && at > floor) continue;
    // "=", "<", ">" and some arrows take a stroke.
    return traits & WORD || code >= 0x80 || (code >= 0x3c && code <= 0x3e) ? at : end;
  }
  return end;
}

export class Composer {
  /** Where the character that `read` gave ends. */
  end = 0;
  private readonly pairs = new Map<number, number>();
  /** Marks that a rule names on their own. They stay apart, for it to match. */
  private readonly loose = new Set<number>();
  /** Characters that a rule spells as a letter and marks. It matches only that spelling. */
  private readonly spelt = new Set<number>();

  constructor(from: string[], ignoresCase: boolean) {
    for (const text of from)
      if (COMBINES.test(text)) this.noteMarks(ignoresCase ? foldCase(text) : text);
  }

  get rulesNameMarks(): boolean {
    return this.loose.size + this.spelt.size > 0;
  }

  /** The character that `base`, which ends at `at`, makes with the marks after it. */
  read(base: number, text: Uint8Array, at: number, end: number): number {
    while (at < end && text[at] >= FIRST_COMBINING_LEAD) {
      const mark = codePointAt(text, at, end);
      if (mark < 0 || !(traitsOf(mark) & COMBINING) || this.loose.has(mark)) break;
      const composed = this.compose(base, mark);
      if (composed < 0) break;
      base = composed;
      at += byteLength(mark);
    }
    this.end = at;
    return base;
  }

  /** The key of a character that was read from several. */
  keyOfSpelling(key: number): number {
    return this.spelt.has(key) ? key + BEYOND_UNICODE : key;
  }

  /** -1 where the two make no one character. */
  private compose(base: number, mark: number): number {
    const pair = base * BEYOND_UNICODE + mark;
    const known = this.pairs.get(pair);
    if (known !== undefined) return known;
    const [first, second] = String.fromCodePoint(base, mark).normalize('NFC');
    const composed = second === undefined ? first.codePointAt(0)! : -1;
    // Random bytes could fill the map without end.
    if (this.pairs.size < 0x10000) this.pairs.set(pair, composed);
    return composed;
  }

  private noteMarks(from: string): void {
    let base = -1;
    for (const char of from) {
      const code = char.codePointAt(0)!;
      const isMark = (traitsOf(code) & COMBINING) !== 0;
      const composed = isMark && base >= 0 ? this.compose(base, code) : -1;
      if (composed >= 0) this.spelt.add(composed);
      else if (isMark) this.loose.add(code);
      base = composed >= 0 ? composed : code;
    }
  }
}

/** Only what composes again is taken apart: the ohm sign, say, must not turn into omega. */
export const decompose = (text: string): string =>
  text.replace(/\P{ASCII}/gu, (char) => (char.normalize() === char ? char.normalize('NFD') : char));
