import { Unicode11Addon } from '@xterm/addon-unicode11';
import { type IBuffer, type IBufferCell, Terminal } from '@xterm/headless';
import { StringDecoder } from 'node:string_decoder';
import { Bypass } from './bypass';
import type { PlainLines } from './plain-lines';
import { currentStyle, rowStyles } from './row-styles';
import { RowTimes } from './row-times';
import { ScreenReader, type Sink } from './screen-reader';

/** Rows are read as they scroll off; these few only let a resize rewrap the line in progress. */
const SCROLLBACK_ROWS = 100;

export interface Watcher {
  /** Output that was printed at `time` is about to reach the screen. */
  beforeWrite(time: number): Promise<void> | undefined;
}

/** What a person sees: the emulator that VS Code draws with, read through `ScreenReader`s. */
export class Screen {
  readonly watchers = new Set<Watcher>();
  private readonly terminal: Terminal;
  private readonly cell: IBufferCell;
  private readonly times = new RowTimes();
  private readonly decoder = new StringDecoder('utf8');
  private readonly readers = new Set<ScreenReader>();
  private readonly bypass = new Bypass({
    size: () => this.size,
    style: () => currentStyle(this.terminal),
    write: (bytes) => this.emulate(bytes),
    endLine: (bytes) => this.endLine(bytes),
    insert: (lines) => this.insert(lines),
  });
  /** The first and last row that scroll, counted from 1; 0 is the screen's own. */
  private margins = [0, 0];
  private lineFeeds = 0;
  private wasNormal = true;

  constructor(columns: number, rows: number) {
    const terminal = new Terminal({
      cols: columns,
      rows,
      scrollback: SCROLLBACK_ROWS,
      allowProposedApi: true,
      logLevel: 'off',
    });
    this.terminal = terminal;
    terminal.loadAddon(new Unicode11Addon());
    terminal.unicode.activeVersion = '11';
    this.cell = this.normal.getNullCell();
    terminal.onLineFeed(() => {
      this.lineFeeds++;
      if (this.isNormal) this.times.set(this.normal.cursorY - 1);
    });
    terminal.onScroll(() => this.scrolled());

    // Each handler only watches: returning false lets the emulator act next.
    const { parser } = terminal;
    parser.registerCsiHandler({ final: 'r' }, ([top, bottom]) => {
      if (this.isNormal) this.margins = [Number(top ?? 0), Number(bottom ?? 0)];
      return false;
    });
    parser.registerCsiHandler({ final: 'J' }, ([mode]) => {
      const atHome = this.normal.cursorX === 0 && this.normal.cursorY === 0;
      if (this.isNormal && (mode === 2 || (!mode && atHome))) this.clearing();
      return false;
    });
    parser.registerEscHandler({ final: 'c' }, () => {
      this.clearing();
      this.margins = [0, 0];
      return false;
    });
  }

  get takesPaste(): boolean {
    return this.terminal.modes.bracketedPasteMode;
  }

  /** The cursor's row, up to the cursor. */
  get beforeCursor(): string {
    const { baseY, cursorX, cursorY } = this.terminal.buffer.active;
    return (
      this.terminal.buffer.active.getLine(baseY + cursorY)?.translateToString(false, 0, cursorX) ??
      ''
    );
  }

  get size(): { columns: number; rows: number } {
    return { columns: this.terminal.cols, rows: this.terminal.rows };
  }

  /** Starts reading at the cursor, at the start of its line, or below all that is on the screen. */
  open(sink: Sink, from: 'cursor' | 'line' | 'fresh' = 'cursor', wantsLook = false): ScreenReader {
    const { cursorX, cursorY } = this.normal;
    const row = {
      cursor: () => cursorY,
      line: () => this.lineStart(cursorY),
      fresh: () => Math.max(cursorY, this.lastUsedRow() + 1),
    }[from]();
    const reader = new ScreenReader(row, from === 'cursor' ? cursorX : 0, sink, wantsLook);
    this.readers.add(reader);
    return reader;
  }

  /** Stops a reader without giving it anything more. */
  drop(reader: ScreenReader): void {
    this.readers.delete(reader);
  }

  /** Gives a reader the rest of the screen, and stops it. */
  close(reader: ScreenReader): void {
    this.readRest(reader);
    this.drop(reader);
  }

  /** Gives a reader the lines above the one that holds `row`, by default the cursor's. */
  settle(reader: ScreenReader, row = this.normal.cursorY): void {
    const end = this.lineStart(row);
    while (reader.row < end) this.read(reader);
    // A program went back up, and what it writes there next is new.
    if (row === this.normal.cursorY && reader.row > row)
      Object.assign(reader, { row: end, column: 0 });
  }

  /** What `close` would give a reader now. */
  peek(reader: ScreenReader): string {
    let text = '';
    this.readRest(reader.fork((piece) => (text += piece.toString())));
    return text;
  }

  /** The same in pieces, but it stops before a line in which the cursor stands, since that may go on. */
  peekLines(reader: ScreenReader, sink: Sink): void {
    const { cursorX, cursorY } = this.normal;
    const end = cursorX > 0 ? this.lineStart(cursorY) : Math.max(cursorY, this.lastUsedRow() + 1);
    for (const fork = reader.fork(sink); fork.row < end;) this.read(fork);
  }

  isAtCursor(reader: ScreenReader): boolean {
    return reader.row === this.normal.cursorY && reader.column === this.normal.cursorX;
  }

  resize(columns: number, rows: number): void {
    // Rewrapping moves the rows, so each reader finds its place again by lines from the cursor's.
    const before = this.lineStarts();
    for (const reader of this.readers) {
      while (reader.row < before[0] && (reader.column > 0 || !before.includes(reader.row)))
        this.read(reader);
    }
    const times = before.map((row) => this.times.get(row - 1));
    const { options, cols } = this.terminal;
    options.scrollback = SCROLLBACK_ROWS + this.terminal.rows * Math.ceil(cols / columns);
    this.terminal.resize(columns, rows);
    this.margins = [0, 0];
    const after = this.lineStarts(before.length);
    this.times.clear();
    after.forEach((row, i) => this.times.set(row - 1, times[i]));
    for (const reader of this.readers) {
      const line = before.indexOf(reader.row);
      const shift = this.lineStart(this.normal.cursorY) - Math.max(0, before[0]);
      reader.row = line > 0 ? (after[line] ?? after.at(-1)!) : Math.max(0, reader.row + shift);
      while (reader.row < 0) this.read(reader);
    }
    options.scrollback = SCROLLBACK_ROWS;
  }

  /** With `moreFollows`, the screen may lag until the next write, which must come before any other call. */
  async write(bytes: Uint8Array, moreFollows = false, time = Date.now()): Promise<void> {
    if (bytes.length > 0) {
      for (const watcher of this.watchers) {
        const waiting = watcher.beforeWrite(time);
        if (waiting) await waiting;
      }
      this.times.now = time;
    }
    await this.bypass.write(bytes, moreFollows);
  }

  /** Ends such a lag. */
  catchUp(): Promise<void> {
    return this.bypass.write(Buffer.alloc(0), false);
  }

  private emulate(bytes: Uint8Array, parsed?: () => void): Promise<void> {
    // After a key, the emulator parses at once; otherwise each write waits a millisecond for a timer.
    this.terminal.input('');
    return new Promise((resolve) =>
      this.terminal.write(this.decoder.write(bytes), () => resolve(parsed?.())),
    );
  }

  private async endLine(bytes: Uint8Array): Promise<boolean> {
    let feeds = 0;
    void this.emulate(bytes.subarray(0, -1), () => (feeds = this.lineFeeds));
    await this.emulate(bytes.subarray(-1));
    // A line feed that did not act was inside an escape sequence.
    return this.lineFeeds > feeds && this.isBlankFromCursor();
  }

  private insert({ text, styles }: PlainLines): void {
    for (const reader of this.readers) {
      this.settle(reader);
      reader.insert(text, { styles, time: this.times.now });
    }
  }

  private get normal(): IBuffer {
    return this.terminal.buffer.normal;
  }

  private get isNormal(): boolean {
    return this.terminal.buffer.active.type === 'normal';
  }

  private isBlankFromCursor(): boolean {
    const { cursorX, cursorY } = this.normal;
    const scrollsWhole =
      this.margins[0] <= 1 && (this.margins[1] || Infinity) >= this.terminal.rows;
    const isOrdinary = this.isNormal && scrollsWhole && this.terminal.modes.wraparoundMode;
    return isOrdinary && cursorX === 0 && this.lastUsedRow() < cursorY;
  }

  private rowText(row: number, column = 0): string {
    return this.normal.getLine(this.normal.baseY + row)?.translateToString(true, column) ?? '';
  }

  private isWrapped(row: number): boolean {
    return (
      row < this.terminal.rows && (this.normal.getLine(this.normal.baseY + row)?.isWrapped ?? false)
    );
  }

  private lineStart(row: number): number {
    while (row > 0 && this.isWrapped(row)) row--;
    return row;
  }

  /** The first rows of the cursor's line and those above it: `count` lines, or all on the screen. */
  private lineStarts(count?: number): number[] {
    const starts: number[] = [];
    const top = count === undefined ? 0 : -this.normal.baseY;
    for (let row = this.normal.cursorY; row >= top && starts.length !== count; row--)
      if (!this.isWrapped(row)) starts.push(row);
    return starts.length > 0 ? starts : [0];
  }

  private lastUsedRow(): number {
    let row = this.terminal.rows - 1;
    while (row >= 0 && this.rowText(row).trim() === '') row--;
    return row;
  }

  private read(
    reader: ScreenReader,
    ends = !this.isWrapped(reader.row + 1),
    text = this.rowText(reader.row, reader.column),
  ): void {
    if (!reader.wantsLook) return reader.take(text, ends);
    const line = this.normal.getLine(this.normal.baseY + reader.row);
    const styles = rowStyles(line, reader.column, text, this.cell);
    reader.take(text, ends, { styles, time: this.times.get(reader.row) });
  }

  /** Reads to the cursor or the last text, whichever is lower; the cursor's own line has no end yet. */
  private readRest(reader: ScreenReader): void {
    const last = Math.max(this.normal.cursorY, this.lastUsedRow());
    while (reader.row < last) this.read(reader);
    if (reader.row === last) this.read(reader, false);
  }

  private scrolled(): void {
    // A reset, a change of screens and a scroll below a top margin are reported too.
    const moved = this.wasNormal && this.isNormal && this.margins[0] <= 1 && this.normal.baseY > 0;
    this.wasNormal = this.isNormal;
    if (!moved) return;
    this.times.scroll();
    let text: string | undefined;
    for (const reader of this.readers) {
      if (--reader.row >= 0) continue;
      this.read(reader, undefined, reader.column > 0 ? undefined : (text ??= this.rowText(-1)));
    }
  }

  /** What is about to be wiped was seen, so it is read first. */
  private clearing(): void {
    for (const reader of this.readers) {
      this.readRest(reader);
      reader.endLine();
      Object.assign(reader, { row: 0, column: 0 });
    }
    this.times.clear();
  }
}
