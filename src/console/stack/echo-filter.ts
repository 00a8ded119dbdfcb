// Takes the echo of a stacked line out of the output. Switching the terminal's echo off instead
// would race with programs that save and restore its modes.

/** An echo that has not come by then is not coming. */
const ECHO_WAIT_MS = 1000;
/** A line editor's echo is a few times its line at most. */
const MAX_HELD_CHARS = 256 * 1024;

/** Mode switches and OSC strings, which a line editor sends among its echo and which must arrive. */
const MUST_ARRIVE = /\x1b\[[?>=<][\d;]*[hlum]|\x1b[=>]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)/g;
const RUN_MARK = /\x1b\]633;(?:E|F|P;Backtrail)/;

export type Echo =
  /** The line itself and a line end: the kernel's echo, and that of plain line editors. */
  | { kind: 'exact'; line: string; keepLineEnd: boolean }
  /** Whatever a shell's line editor draws, up to its first line end or, for fish, its next mark. */
  | { kind: 'editor'; until: 'line end' | 'mark' };

export class EchoFilter {
  private expected?: Echo;
  /** Bytes, one to a character. */
  private held = '';
  private timer?: NodeJS.Timeout;

  constructor(private readonly sink: (bytes: Buffer) => void) {}

  get isWaiting(): boolean {
    return this.expected !== undefined;
  }

  expect(echo: Echo): void {
    this.release();
    this.expected =
      echo.kind === 'exact' ? { ...echo, line: Buffer.from(echo.line).toString('latin1') } : echo;
    this.timer = setTimeout(() => this.release(), ECHO_WAIT_MS);
  }

  write(bytes: Buffer): void {
    if (!this.expected) return this.sink(bytes);
    this.held += bytes.toString('latin1');
    const shown =
      this.expected.kind === 'exact'
        ? this.withoutLine(this.expected)
        : this.withoutDrawing(this.expected.until);
    if (shown !== undefined) this.held = shown;
    if (shown !== undefined || this.held.length > MAX_HELD_CHARS) this.release();
  }

  /** Stops waiting, and lets through what was held. */
  release(): void {
    clearTimeout(this.timer);
    const { held } = this;
    [this.expected, this.held] = [undefined, ''];
    if (held) this.sink(Buffer.from(held, 'latin1'));
  }

  /** Undefined while it is too early to say. */
  private withoutLine({ line, keepLineEnd }: Echo & { kind: 'exact' }): string | undefined {
    if (!this.held.startsWith(line)) return line.startsWith(this.held) ? undefined : this.held;
    const rest = this.held.slice(line.length);
    const lineEnd = /^\r*\n/.exec(rest)?.[0];
    if (lineEnd) return keepLineEnd ? rest : rest.slice(lineEnd.length);
    return /^\r*$/.test(rest) ? undefined : this.held;
  }

  private withoutDrawing(until: 'line end' | 'mark'): string | undefined {
    const lineEnd = until === 'line end' ? this.held.indexOf('\n') : -1;
    const end = lineEnd >= 0 ? lineEnd + 1 : this.held.search(RUN_MARK);
    if (end < 0) return undefined;
    const kept = this.held.slice(0, end).match(MUST_ARRIVE) ?? [];
    return `${kept.filter((text) => !/^\x1b\]633;[AB];/.test(text)).join('')}\r\n${this.held.slice(end)}`;
  }
}
