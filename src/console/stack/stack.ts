import { isLinux } from '../../base/system';
import type { Cursor } from '../screen/readers';
import type { Shell } from '../shells/shell';
import type { Echo } from './echo-filter';
import type { Activity, ReaderWatch } from './reader-watch';
import type { TtyModes } from './tty-modes';

/** The longest line that a terminal gathers, less its end; it would cut a longer one in silence. */
const MAX_LINE_BYTES = isLinux ? 4095 : 1023;
/** A bound on memory, far above any use. */
const MAX_STACK_LINES = 100_000;

const LOOK_EVERY_MS = 10;
/** Looking slows down to this while nothing reads. */
const SLOWEST_LOOK_MS = 100;
/** Typing waits behind the stack, but only so long: a reader may be there that cannot be seen. */
const HOLD_TYPING_MS = { keys: 1000, lines: 10_000 };

/** Ctrl-C, also as the kitty keyboard protocol sends it. */
const INTERRUPT = /\x03|\x1b\[99;5u/;
/** Ctrl-Q, -S, -Z and -\ act at once, and a terminal's answers to queries are not typing. */
const URGENT =
  /[\x11\x13\x1a\x1c]|\x1b\[[?>]?[\d;]*(?:\$y|[Rcnt])|\x1b\[\?\d+u|\x1b[\]P][^\x07\x1b]*(?:\x07|\x1b\\)/g;
const ENDS_LINE = /[\r\n\x03\x04\x15]/;

export interface StackHost {
  shell(): Shell | undefined;
  activity: Activity;
  send(bytes: Buffer): void;
  expectEcho(echo: Echo): void;
  awaitsEcho(): boolean;
  wentToPrompt(line: string): void;
  say(message: string): void;
}

function checkLine(line: string): void {
  const bytes = Buffer.byteLength(line);
  if (bytes > MAX_LINE_BYTES)
    throw new Error(
      `a line of ${bytes} bytes is too long for the terminal, which takes ${MAX_LINE_BYTES}`,
    );
  if (/[\0-\x08\n-\x1f\x7f]/.test(line))
    throw new Error('a line holds a control character, which the terminal would take as a key');
}

/** Lines waiting to be read as console input. All typing passes through here, to keep its place. */
export class Stack {
  private lines: string[] = [];
  /** Typing that waits behind the lines, one byte to a character. */
  private held = '';
  private heldSince = 0;
  private lastSent = 0;
  private serving = false;

  constructor(
    private readonly host: StackHost,
    private readonly watch: ReaderWatch,
  ) {}

  add(lines: string[], where: 'front' | 'back'): void {
    lines.forEach(checkLine);
    if (this.lines.length + lines.length > MAX_STACK_LINES)
      throw new Error(`the stack holds at most ${MAX_STACK_LINES} lines`);
    this.lines = where === 'front' ? lines.concat(this.lines) : this.lines.concat(lines);
    this.watch.stacked();
    if (!this.serving) void this.serve();
  }

  /** Returns how many lines it dropped. */
  drop(): number {
    const { length } = this.lines;
    this.lines = [];
    this.releaseTyping();
    return length;
  }

  type(bytes: Buffer): void {
    if (this.lines.length === 0) return this.send(bytes);
    const text = bytes.toString('latin1');
    if (INTERRUPT.test(text)) {
      const count = this.drop();
      this.host.say(`Ctrl-C emptied the stack: ${count} ${count === 1 ? 'line' : 'lines'} dropped`);
      return this.send(bytes);
    }
    if (!this.held) this.heldSince = Date.now();
    this.held += text.replace(
      URGENT,
      (urgent) => (this.host.send(Buffer.from(urgent, 'latin1')), ''),
    );
  }

  private send(bytes: Buffer): void {
    this.lastSent = bytes.at(-1) ?? this.lastSent;
    this.host.send(bytes);
  }

  private releaseTyping(length = this.held.length): void {
    this.send(Buffer.from(this.held.slice(0, length), 'latin1'));
    this.held = this.held.slice(length);
  }

  private async serve(): Promise<void> {
    this.serving = true;
    for (let idleMs = 0; this.lines.length > 0;) {
      const delay = Math.min(SLOWEST_LOOK_MS, LOOK_EVERY_MS + idleMs / 20);
      await new Promise((resolve) => setTimeout(resolve, delay));
      // A look fails if the shell has just ended.
      idleMs = (await this.step().catch(() => false)) ? 0 : idleMs + delay;
    }
    this.serving = false;
    this.releaseTyping();
  }

  /** Returns whether something was reading. */
  private async step(): Promise<boolean> {
    const modes = this.host.awaitsEcho() ? undefined : await this.watch.modesIfReading();
    if (!modes) {
      await this.releaseOverdueTyping();
      return false;
    }
    const cursor = await this.host.activity.cursor();
    const lastIsEchoed =
      this.lastSent >= 0x7f || cursor.before.endsWith(String.fromCharCode(this.lastSent));
    if (this.host.activity.atPrompt ? cursor.promptHasText : modes.canonical && lastIsEchoed) {
      // The user was already typing a line, and ours must not become part of it.
      this.releaseTyping(this.held.search(ENDS_LINE) + 1 || undefined);
    } else if (this.lines.length > 0) {
      this.handOver(this.lines.shift()!, modes, cursor);
    }
    return true;
  }

  private async releaseOverdueTyping(): Promise<void> {
    const waitedMs = this.held ? Date.now() - this.heldSince : 0;
    if (waitedMs < HOLD_TYPING_MS.keys) return;
    const wantsKeys = !this.watch.isSure || !(await this.watch.modes()).canonical;
    if (wantsKeys || waitedMs >= HOLD_TYPING_MS.lines) this.releaseTyping();
  }

  private handOver(line: string, modes: TtyModes, cursor: Cursor): void {
    const { host } = this;
    const { atPrompt } = host.activity;
    let keys = line;
    if (atPrompt && !modes.canonical) {
      host.expectEcho({ kind: 'editor', until: host.shell()?.echoEndsAt ?? 'line end' });
      // As a paste, a tab is no request for completion and no key has a binding.
      keys = cursor.takesPaste && line ? `\x1b[200~${line}\x1b[201~` : line.replaceAll('\t', ' ');
    } else if (modes.echo || !modes.canonical) {
      host.expectEcho({ kind: 'exact', line, keepLineEnd: cursor.before !== '' });
    }
    if (atPrompt) host.wentToPrompt(line);
    this.watch.served();
    this.send(Buffer.from(`${keys}\r`));
  }
}
