// The automaton only compares bytes. For $word, $case and line ends, both the rules and the text are
// first rewritten as keys, such that equal keys mean a match: letters are folded, every line end is
// LF, and each word is put between two marks. "Cat, CR LF" becomes "<cat>, LF".
import { FOLDED, traitsOf, WORD } from './characters';
import { type Composer, FIRST_COMBINING_LEAD } from './composer';
import { EMPTY, grown, grownBytes } from './grow';
import { byteLength, codePointAt, CR, LF, putCodePoint } from './utf8';

export interface KeyOptions {
  words: boolean;
  foldCase: boolean;
  anyLineEnd: boolean;
}

// Bytes that UTF-8 never uses.
const WORD_START = 0xfe;
const WORD_END = 0xff;
const NOT_TEXT = 0xfd;

/** A one-byte character gives at most a mark and a byte; folding adds half to a longer one. */
const MAX_KEY_BYTES_PER_BYTE = 2;

export class Keys {
  bytes = EMPTY;
  length = 0;
  /** For each key byte, and for the end, the place in the text that it came from. */
  places: Int32Array = new Int32Array(1);
  private inWord = false;

  /** Whether text that is not decomposed is its own key. */
  readonly plain: boolean;

  constructor(
    private readonly options: KeyOptions,
    private readonly composer: Composer,
  ) {
    this.plain = !Object.values(options).includes(true);
  }

  /** Adds the keys of `text` from `at` to `end`, which cuts neither a character nor a CRLF. */
  add(text: Uint8Array, at: number, end: number, last: boolean): void {
    const room = this.length + (end - at) * MAX_KEY_BYTES_PER_BYTE + 2;
    const bytes = (this.bytes = grownBytes(this.bytes, room));
    const places = (this.places = grown(this.places, room));
    const { words, foldCase, anyLineEnd } = this.options;
    const { composer } = this;
    let { length, inWord } = this;
    while (at < end) {
      let code = text[at];
      let next = at + 1;
      if (code >= 0x80) {
        code = codePointAt(text, at, end);
        next = at + byteLength(code);
      }
      let composed = false;
      if (next < end && text[next] >= FIRST_COMBINING_LEAD && code >= 0) {
        code = composer.read(code, text, next, end);
        composed = composer.end > next;
        next = composer.end;
      }
      const traits = code < 0 ? 0 : traitsOf(code);
      if (words && inWord !== ((traits & WORD) !== 0)) {
        inWord = !inWord;
        places[length] = at;
        bytes[length++] = inWord ? WORD_START : WORD_END;
      }
      // A match starts and ends only between characters, so inner bytes need no place.
      places[length] = at;
      const key = foldCase ? traits & FOLDED : code;
      if (code >= 0x80) {
        length = putCodePoint(bytes, length, composed ? composer.keyOfSpelling(key) : key);
        at = next;
      } else if (code === CR && anyLineEnd) {
        bytes[length++] = LF;
        at += at + 1 < end && text[at + 1] === LF ? 2 : 1;
      } else {
        bytes[length++] = code < 0 ? NOT_TEXT : key;
        at++;
      }
    }
    if (last && inWord) {
      places[length] = end;
      bytes[length++] = WORD_END;
      inWord = false;
    }
    places[length] = end;
    this.length = length;
    this.inWord = inWord;
  }

  clear(): void {
    this.length = this.places[0] = 0;
  }

  /** Forgets all but the last `count` keys, and counts places from the first of those. */
  keep(count: number): void {
    const first = this.length - count;
    const origin = this.places[first];
    this.bytes.copyWithin(0, first, this.length);
    for (let i = 0; i <= count; i++) this.places[i] = this.places[first + i] - origin;
    this.length = count;
  }
}
