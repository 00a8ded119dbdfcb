import { viewOf } from '../../base/bytes';
import type { Newline } from '../rules/model';
import { EMPTY, grownBytes } from './grow';
import { inShape, type Shape, SHAPES } from './letter-case';

/** Short runs are copied four bytes at a time, which reads and writes a little past their end. */
export const SLACK = 4;

/** The rules' TO sides as bytes, each encoded when it is first needed. */
export class Replacements {
  bytes = EMPTY;
  view = viewOf(EMPTY);
  /** The start and end in `bytes` of each rule in each shape; a start of 0 means not yet. */
  readonly spans: Int32Array;
  private used = 1;

  constructor(
    private readonly from: string[],
    private readonly texts: string[],
    private readonly newline: Newline,
  ) {
    this.spans = new Int32Array(texts.length * SHAPES * 2);
  }

  /** The index in `spans` of a rule's replacement. */
  find(rule: number, shape: Shape): number {
    const index = (shape * this.texts.length + rule) * 2;
    if (this.spans[index] === 0)
      this.encode(index, inShape(this.from[rule], this.texts[rule], shape));
    return index;
  }

  private encode(index: number, written: string): void {
    const text = written.replaceAll('\n', this.newline);
    const bytes = grownBytes(this.bytes, this.used + Buffer.byteLength(text) + SLACK);
    if (bytes !== this.bytes) [this.bytes, this.view] = [bytes, viewOf(bytes)];
    this.spans[index] = this.used;
    this.spans[index + 1] = this.used += bytes.write(text, this.used);
  }
}
