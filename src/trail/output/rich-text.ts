// Output as the user saw it: plain text, and beside it where its style and its time change.

/** In place of `ink`, this makes a change one of time. */
export const TIME = -1;
export const TICK_MS = 100;

export interface RichText {
  text: string;
  /**
   * Three numbers for each change, by rising offset in `text`: the offset, then `ink` and `paper`
   * (see style.ts), or `TIME` and the ticks since the command began. Text starts in the default
   * style and without a time. A line has the time that holds at its end.
   */
  changes: number[];
}

export const plainText = (text: string): RichText => ({ text, changes: [] });

/** Builds a rich text from left to right, and leaves out changes that change nothing. */
export class RichBuilder {
  private text = '';
  private readonly changes: number[] = [];
  private ink = 0;
  private paper = 0;
  private ticks?: number;

  get length(): number {
    return this.text.length;
  }

  /** A change `ahead` characters past the text so far. */
  change(ahead: number, ink: number, value: number): void {
    if (ink === TIME ? value === this.ticks : ink === this.ink && value === this.paper) return;
    if (ink === TIME) this.ticks = value;
    else [this.ink, this.paper] = [ink, value];
    this.changes.push(this.text.length + ahead, ink, value);
  }

  addText(text: string): this {
    this.text += text;
    return this;
  }

  add(rich: RichText): this {
    new RichCursor(rich).copyTo(this, rich.text.length);
    return this;
  }

  build(): RichText {
    return { text: this.text, changes: this.changes };
  }
}

/** Walks a rich text from left to right, knowing the style and the time at its place. */
export class RichCursor {
  offset = 0;
  ink = 0;
  paper = 0;
  ticks?: number;
  private next = 0;

  constructor(private readonly rich: RichText) {
    this.moveTo(0);
  }

  /** Where the next change is, or the text's end. */
  get nextChange(): number {
    return Math.min(this.rich.changes[this.next] ?? Infinity, this.rich.text.length);
  }

  moveTo(offset: number): this {
    const { changes } = this.rich;
    for (; this.next < changes.length && changes[this.next] <= offset; this.next += 3) {
      if (changes[this.next + 1] === TIME) {
        this.ticks = changes[this.next + 2];
      } else {
        this.ink = changes[this.next + 1];
        this.paper = changes[this.next + 2];
      }
    }
    this.offset = offset;
    return this;
  }

  /** Copies from here up to `end`, and moves there. */
  copyTo(target: RichBuilder, end: number): void {
    const start = this.offset;
    for (; this.offset < end; this.moveTo(Math.min(end, this.nextChange))) {
      target.change(this.offset - start, this.ink, this.paper);
      if (this.ticks !== undefined) target.change(this.offset - start, TIME, this.ticks);
    }
    target.addText(this.rich.text.slice(start, end));
  }

  take(end: number): RichText {
    const part = new RichBuilder();
    this.copyTo(part, end);
    return part.build();
  }
}

export function joinRich(...parts: RichText[]): RichText {
  const filled = parts.filter(({ text }) => text);
  if (filled.length === 1) return filled[0];
  return filled.reduce((whole, part) => whole.add(part), new RichBuilder()).build();
}

/** Replaces `spans`, which are in order and apart. What stands in one has the style of its start. */
export function replaceSpans(
  rich: RichText,
  spans: [start: number, end: number][],
  replacement: string,
): RichText {
  if (spans.length === 0) return rich;
  const [from, to] = [new RichCursor(rich), new RichBuilder()];
  for (const [start, end] of spans) {
    from.copyTo(to, start);
    to.change(0, from.ink, from.paper);
    if (from.ticks !== undefined) to.change(0, TIME, from.ticks);
    to.addText(replacement);
    from.moveTo(end);
  }
  from.copyTo(to, rich.text.length);
  return to.build();
}

export interface RichLine {
  /** Without its line end. */
  text: string;
  isEnded: boolean;
  ticks?: number;
  /** The stretches that are not in the default style. */
  styled: { start: number; end: number; ink: number; paper: number }[];
}

export function* richLines(rich: RichText): Generator<RichLine> {
  const cursor = new RichCursor(rich);
  const { text } = rich;
  for (let start = 0; start < text.length;) {
    const lineEnd = text.indexOf('\n', start);
    const end = lineEnd < 0 ? text.length : lineEnd;
    const styled: RichLine['styled'] = [];
    for (cursor.moveTo(start); cursor.offset < end;) {
      const { offset, ink, paper } = cursor;
      const to = cursor.moveTo(Math.min(end, cursor.nextChange)).offset - start;
      const last = styled.at(-1);
      if (last?.end === offset - start && last.ink === ink && last.paper === paper) last.end = to;
      else if (ink || paper) styled.push({ start: offset - start, end: to, ink, paper });
    }
    yield { text: text.slice(start, end), isEnded: lineEnd >= 0, ticks: cursor.ticks, styled };
    start = end + 1;
  }
}
