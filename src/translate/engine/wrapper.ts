import { isContinuation } from '../../base/bytes';
import type { Newline } from '../rules/model';
import { widthOf } from './characters';
import { EMPTY, grownBytes } from './grow';
import { putNewline } from './line-ends';
import { codePointAt, CR, LF } from './utf8';

const SPACE = 0x20;
const TAB = 0x09;
const TAB_COLUMNS = 8;
/** Marks take no column, so columns alone would not bound the word that is held back. */
const MAX_HELD_BYTES_PER_COLUMN = 64;
const NONE = -1;

/** $line: breaks lines at blanks. It holds back only the last gap and the word after it. */
export class Wrapper {
  private output = EMPTY;
  private length = 0;
  /** How much of `output` the last push gave out. */
  private given = 0;
  private column = 0;
  /** Indentation is no place to break. */
  private lineHasWord = false;
  /** Where in `output` the blanks start at which the line can be broken. */
  private gap = NONE;
  /** Where the word after them starts, once it has, and in which column. */
  private word = NONE;
  private wordColumn = 0;

  constructor(
    private readonly width: number,
    private readonly newline: Newline,
  ) {}

  push(text: Buffer, last: boolean): Buffer {
    this.forgetGiven();
    // At worst each blank becomes a CRLF.
    this.output = grownBytes(this.output, this.length + text.length * 2 + 2);
    for (let at = 0; at < text.length; at++) {
      const byte = text[at];
      if (byte === SPACE || byte === TAB) this.addBlank(byte);
      else if (byte === LF || byte === CR) {
        this.endLine();
        this.output[this.length++] = byte;
      } else if (byte < 0x80) this.addToWord(byte, 1);
      else {
        const code = codePointAt(text, at, text.length);
        this.addToWord(byte, code >= 0 ? widthOf(code) : isContinuation(byte) ? 0 : 1);
      }
    }
    if (last) this.endLine();
    this.given = this.gap === NONE ? this.length : this.gap;
    return this.output.subarray(0, this.given);
  }

  private forgetGiven(): void {
    const { given } = this;
    this.output.copyWithin(0, given, this.length);
    this.length -= given;
    if (this.gap !== NONE) this.gap -= given;
    if (this.word !== NONE) this.word -= given;
  }

  private addBlank(byte: number): void {
    if (this.lineHasWord && (this.gap === NONE || this.word !== NONE)) {
      this.gap = this.length;
      this.word = NONE;
    }
    this.column += byte === TAB ? TAB_COLUMNS - (this.column % TAB_COLUMNS) : 1;
    // A gap that crosses the margin is dropped, whatever follows it.
    if (this.gap === NONE || this.column <= this.width) this.output[this.length++] = byte;
  }

  private addToWord(byte: number, columns: number): void {
    this.lineHasWord = true;
    if (this.gap !== NONE && this.word === NONE) {
      this.word = this.length;
      this.wordColumn = this.column;
    }
    this.output[this.length++] = byte;
    this.column += columns;
    if (this.gap === NONE) return;
    if (
      this.column > this.width ||
      this.length - this.word > this.width * MAX_HELD_BYTES_PER_COLUMN
    )
      this.breakAtGap();
  }

  private breakAtGap(): void {
    const { output, gap, word, newline } = this;
    const start = gap + newline.length;
    if (start !== word) output.copyWithin(start, word, this.length);
    putNewline(output, gap, newline);
    this.length += start - word;
    this.column -= this.wordColumn;
    this.gap = this.word = NONE;
  }

  private endLine(): void {
    if (this.gap !== NONE && this.column > this.width) this.length = this.gap;
    this.gap = this.word = NONE;
    this.column = 0;
    this.lineHasWord = false;
  }
}
