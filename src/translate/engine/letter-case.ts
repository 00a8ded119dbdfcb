// $case preserve: the shape of the matched text, and the replacement in that shape.
import { foldCase, LOWER, traitsOf, UPPER, WORD } from './characters';
import { byteLength, codePointAt } from './utf8';

export enum Shape {
  /** No letter has a case. */
  AsWritten,
  /** user name */
  Lower,
  /** User name, and a lone capital */
  Capitalised,
  /** User Name */
  Title,
  /** USER NAME */
  Upper,
  /** userName */
  Camel,
  /** UserName */
  Pascal,
}
export const SHAPES = 7;

const UNDERSCORE = 0x5f;
const isApostrophe = (code: number): boolean => code === 0x27 || code === 0x2019;

export function shapeOf(text: Uint8Array, at: number, end: number): Shape {
  let capitals = 0;
  let small = 0;
  let startsSmall = false;
  let innerCapital = false;
  let smallWord = false;
  for (let inWord = false; at < end;) {
    const code = codePointAt(text, at, end);
    const traits = traitsOf(code);
    if (traits & UPPER) {
      if (inWord && capitals + small > 0) innerCapital = true;
      capitals++;
    } else if (traits & LOWER) {
      if (capitals === 0) startsSmall = true;
      if (!inWord) smallWord = true;
      small++;
    }
    if (!isApostrophe(code)) inWord = (traits & WORD) !== 0 && code !== UNDERSCORE;
    at += byteLength(code);
  }
  if (capitals === 0) return small === 0 ? Shape.AsWritten : Shape.Lower;
  if (capitals > 1 && small === 0) return Shape.Upper;
  if (startsSmall) return Shape.Camel;
  if (innerCapital) return Shape.Pascal;
  return capitals > 1 && !smallWord ? Shape.Title : Shape.Capitalised;
}

function shapeOfText(text: string): Shape {
  const bytes = Buffer.from(text);
  return shapeOf(bytes, 0, bytes.length);
}

const capitalise = (text: string): string =>
  text.replace(/[\p{L}\p{Nd}]/u, (first) => first.toUpperCase());

/** "RGBValue" becomes "rgbValue". */
const startSmall = (text: string): string =>
  text.replace(/\p{Lu}+(?!\p{Ll})|[\p{L}\p{Nd}]/u, (start) => start.toLowerCase());

const eachWord = (text: string, change: (word: string) => string): string =>
  text.replace(/[\p{L}\p{M}\p{Nd}'’]+/gu, change);

/** What the rule `from`, `to` writes for a match in `shape`: only how that differs from FROM counts. */
export function inShape(from: string, to: string, shape: Shape): string {
  if (shape === Shape.AsWritten) return to;
  const written = shapeOfText(from);
  if (shape === Shape.Upper)
    return written === Shape.Upper && /\p{Lu}/u.test(to) ? to : to.toUpperCase();
  const correctsCase = from !== to && foldCase(from) === foldCase(to);
  if (correctsCase) return to;
  switch (shape) {
    case Shape.Lower:
      if (written === Shape.Lower) return to;
      return written === Shape.Capitalised ? eachWord(to, startSmall) : to.toLowerCase();
    case Shape.Camel:
      return written === Shape.Pascal ? startSmall(to) : to;
    case Shape.Pascal:
      return written === Shape.Pascal ? to : capitalise(to);
    case Shape.Capitalised:
      return capitalise(to);
    case Shape.Title:
      return written === Shape.Title ? capitalise(to) : eachWord(to, capitalise);
  }
}
