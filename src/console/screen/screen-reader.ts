/** Bytes are whole lines of UTF-8, valid only during the call. */
export type Text = string | Buffer;

/** How a piece of text looked, and when its line was printed (epoch ms). */
export interface Look {
  /** Offset in the text, ink and paper of each change of style. The first is at 0. */
  styles: ArrayLike<number>;
  time: number;
}

export type Sink = (text: Text, look?: Look) => void;

/** Held blanks past this many are let through, so that a flood of them is not held without end. */
const MAX_HELD_BLANKS = 4096;

/**
 * Reads the screen once, top down, as text: wrapped rows joined, and no blanks at a line's end.
 * The screen hands it each row when that can no longer change.
 */
export class ScreenReader {
  /** Blanks that count only if the line goes on. */
  private blanks = '';
  private midLine = false;

  constructor(
    /** The next place to read. */
    public row: number,
    public column: number,
    private readonly sink: Sink,
    /** Styles take time to read, so a reader asks for them. */
    readonly wantsLook = false,
  ) {}

  /** Takes the row at its place. `ends` says that the line ends there. */
  take(text: string, ends: boolean, look?: Look): void {
    const held = this.blanks.length;
    let end = text.length;
    while (end > 0 && text.charCodeAt(end - 1) === 0x20) end--;
    let piece = end > 0 ? this.blanks + text.slice(0, end) : '';
    this.blanks = ends ? '' : (end > 0 ? '' : this.blanks) + text.slice(end);
    if (this.blanks.length > MAX_HELD_BLANKS) [piece, this.blanks] = [piece + this.blanks, ''];
    if (ends) piece += '\n';
    if (piece) this.sink(piece, look && held > 0 ? shiftLook(look, held) : look);
    this.midLine = !ends && (this.midLine || piece !== '');
    this.row++;
    this.column = 0;
  }

  /** Takes text that never was on the screen. */
  insert(text: Text, look?: Look): void {
    this.sink(text, look);
  }

  /** Ends the current line, if one has begun. */
  endLine(): void {
    if (this.midLine) this.sink('\n');
    this.midLine = false;
    this.blanks = '';
  }

  /** A reader at the same place, to look ahead with. */
  fork(sink: Sink): ScreenReader {
    const fork = new ScreenReader(this.row, this.column, sink, this.wantsLook);
    fork.blanks = this.blanks;
    return fork;
  }
}

const shiftLook = ({ styles, time }: Look, by: number): Look => ({
  styles: [0, 0, 0, ...Array.from(styles, (value, i) => (i % 3 ? value : value + by))],
  time,
});
