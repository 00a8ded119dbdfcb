// $case preserve: the shape of the matched text, and the replacement in that shape.
import { LOWER, traitsOf, UPPER, WORD } from './characters';
import { byteLength, codePointAt } from './utf8';

export enum Shape {
  AsWritten,
  Lower,
  Capitalised,
  Upper,
}
export const SHAPES = 4;

/** A lone capital counts as Capitalised, and so does "New York". */
export function shapeOf(text: Uint8Array, at: number, end: number): Shape {
  let capitals = 0;
  let small = 0;
  let capitalised = true;
  for (let before = 0; at < end;) {
    const code = codePointAt(text, at, end);
    const traits = traitsOf(code);
    if (traits & UPPER) {
      if (capitals + small > 0 && before & WORD) capitalised = false;
      capitals++;
    } else if (traits & LOWER) {
      if (capitals === 0) capitalised = false;
      small++;
    }
    before = traits;
    at += byteLength(code);
  }
  if (capitals === 0) return small === 0 ? Shape.AsWritten : Shape.Lower;
  if (capitals > 1 && small === 0) return Shape.Upper;
  return capitalised ? Shape.Capitalised : Shape.AsWritten;
}

export function inShape(text: string, shape: Shape): string {
  switch (shape) {
    case Shape.AsWritten:
      return text;
    case Shape.Lower:
      return text.toLowerCase();
    case Shape.Capitalised:
      return text.replace(/[\p{L}\p{Nd}]/u, (first) => first.toUpperCase());
    case Shape.Upper:
      return text.toUpperCase();
  }
}
