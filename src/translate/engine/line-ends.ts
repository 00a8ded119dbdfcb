import type { Newline } from '../rules/model';
import { EMPTY, grownBytes } from './grow';
import { CR, LF } from './utf8';

/** Writes a line end, and returns the place after it. */
export function putNewline(bytes: Uint8Array, at: number, newline: Newline): number {
  if (newline !== '\n') bytes[at++] = CR;
  if (newline !== '\r') bytes[at++] = LF;
  return at;
}

/** $eol: makes every line end the same. */
export class LineEndWriter {
  private output = EMPTY;
  private previous = 0;

  constructor(private readonly newline: Newline) {}

  push(text: Buffer): Buffer {
    const output = (this.output = grownBytes(this.output, text.length * 2));
    let { previous } = this;
    let length = 0;
    for (let at = 0; at < text.length; previous = text[at++]) {
      const byte = text[at];
      if (byte !== CR && byte !== LF) output[length++] = byte;
      else if (byte === CR || previous !== CR) length = putNewline(output, length, this.newline);
    }
    this.previous = previous;
    return output.subarray(0, length);
  }
}
