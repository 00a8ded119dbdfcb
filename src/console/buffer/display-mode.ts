// `cb -v`: the buffer on the alternate screen. It shows text only, so it replays no escape sequence.
import { columnsOf } from '../../base/columns';
import { visible } from '../../base/format';

const TITLE = 'Backtrail: display mode';
/** Save the title; alternate screen; no cursor; SGR mouse reports; no wrapping. */
const ENTER = `\x1b[22;0t\x1b]2;${TITLE}\x07\x1b[?1049h\x1b[?25l\x1b[?1000h\x1b[?1006h\x1b[?7l`;
const LEAVE = '\x1b[?7h\x1b[?1006l\x1b[?1000l\x1b[?25h\x1b[?1049l\x1b]2;\x07\x1b[23;0t';
const WHEEL_ROWS = 3;

/** A control sequence or a single character. */
const KEY = /\x1b\[[<?]?[\d;]*[~A-Za-z]|\x1bO.|[^]/g;

export function wrapLine(line: string, columns: number): string[] {
  if (line.length <= columns && /^[ -~]*$/.test(line)) return [line];
  const rows = [''];
  let used = 0;
  for (const char of visible(line)) {
    const width = char < '\x7f' ? 1 : columnsOf(char);
    if ((used += width) > columns) {
      rows.push('');
      used = width;
    }
    rows[rows.length - 1] += char;
  }
  return rows;
}

export interface Display {
  size: { columns: number; rows: number };
  write(text: string): void;
}

export class DisplayMode {
  private rows: string[] = [];
  /** How many rows lie below the screen. */
  private below = 0;

  constructor(
    private readonly text: string,
    private readonly display: Display,
    private readonly onLeave: () => void,
  ) {
    display.write(ENTER);
    this.resized();
  }

  resized(): void {
    const lines = this.text.replace(/\n$/, '').split('\n');
    this.rows = lines.flatMap((line) => wrapLine(line, this.display.size.columns));
    this.draw();
  }

  /** Returns what followed the key that ended the mode. */
  input(bytes: Buffer): Buffer {
    for (const { 0: key, index } of bytes.toString('latin1').matchAll(KEY)) {
      const rows = this.rowsBack(key);
      if (rows === undefined) {
        this.leave();
        // Alt and letters beyond ASCII come as several bytes.
        return /^[\x1b\x80-\xff]$/.test(key) ? Buffer.alloc(0) : bytes.subarray(index + key.length);
      }
      this.below = Math.max(0, Math.min(this.rows.length - this.page, this.below + rows));
    }
    this.draw();
    return Buffer.alloc(0);
  }

  leave(): void {
    this.display.write(LEAVE);
    this.onLeave();
  }

  /** The last row of the screen is the status line. */
  private get page(): number {
    return Math.max(1, this.display.size.rows - 1);
  }

  /** How far back a key scrolls; undefined for one that leaves. */
  private rowsBack(key: string): number | undefined {
    const arrow = /^\x1b[[O](?:1;([25]))?([AB])$/.exec(key);
    if (arrow)
      return (arrow[2] === 'A' ? 1 : -1) * (arrow[1] === '5' ? Infinity : arrow[1] ? this.page : 1);
    const button = /^\x1b\[<(\d+);/.exec(key)?.[1];
    if (button) return { 64: WHEEL_ROWS, 65: -WHEEL_ROWS }[Number(button) & 0x43] ?? 0;
    // Gaining and losing the focus are no keys.
    return key === '\x1b[I' || key === '\x1b[O' ? 0 : undefined;
  }

  private draw(): void {
    const top = Math.max(0, this.rows.length - this.page - this.below);
    const shown = this.rows.slice(top, top + this.page);
    const status = ` Display mode ${top + 1}-${top + shown.length}/${this.rows.length}  Up/Down, +Shift page, +Ctrl ends; other keys leave `;
    const body = Array.from(
      { length: this.page },
      (_, at) => `\x1b[${at + 1};1H\x1b[2K${shown[at] ?? ''}`,
    );
    const { columns, rows } = this.display.size;
    this.display.write(
      `\x1b[m${body.join('')}\x1b[${rows};1H\x1b[2K\x1b[7m${status.slice(0, columns)}\x1b[m`,
    );
  }
}
