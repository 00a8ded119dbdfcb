import type { Cursor } from '../screen/readers';
import { canProbe, probeReaders } from './proc-probe';
import { readTtyModes, type TtyModes } from './tty-modes';

/** What the relay knows of its console without asking the kernel. */
export interface Activity {
  atPrompt: boolean;
  /** When output last came. */
  outputAt: number;
  cursor(): Promise<Cursor>;
}

/** Without /proc, a program that has printed a question and then nothing for this long is reading. */
const QUIET_AFTER_QUESTION_MS = 200;
/** One that has printed no question gets a line after this long, and no second one until it prints. */
const QUIET_WITHOUT_QUESTION_MS = 1500;

/** Tells whether something is waiting to read the terminal. */
export class ReaderWatch {
  /** BACKTRAIL_STACK_PROBE=timing forces the way that systems without /proc use. */
  private readonly hasProc = process.env.BACKTRAIL_STACK_PROBE !== 'timing' && canProbe();
  private wasReading = false;
  private wait?: string;
  private servedWait?: string;
  private servedAt = 0;
  private stackedAt = 0;
  /** False while a reader could be there unseen. */
  isSure = true;

  constructor(
    private readonly pty: { pid: number; path?: string; slave?: number },
    private readonly activity: Activity,
  ) {}

  stacked(): void {
    this.stackedAt = Date.now();
  }

  /** A line went to the reader that `modesIfReading` found. */
  served(): void {
    this.servedWait = this.wait;
    this.servedAt = Date.now();
    this.wasReading = false;
  }

  modes(): Promise<TtyModes> {
    if (this.pty.slave !== undefined) return readTtyModes(this.pty.slave);
    // Windows does not tell. A shell's prompt reads keys, and most programs read lines.
    return Promise.resolve({ canonical: !this.activity.atPrompt, echo: true, signals: true });
  }

  /** The terminal's modes, if something is reading it. */
  async modesIfReading(): Promise<TtyModes | undefined> {
    const probe =
      this.hasProc && this.pty.path
        ? probeReaders(this.pty.pid, this.pty.path)
        : { state: 'unknown' as const };
    this.isSure = probe.state !== 'unknown';
    if (!this.isSure) return this.guess();
    // The wait that got the last line may not have woken yet.
    this.wait =
      probe.state === 'reading' && probe.wait !== this.servedWait ? probe.wait : undefined;
    // Two looks in a row, so that a wait in passing, on a program's way out, does not count.
    const steady = this.wasReading && this.wait !== undefined;
    this.wasReading = this.wait !== undefined;
    return steady ? this.modes() : undefined;
  }

  private async guess(): Promise<TtyModes | undefined> {
    const { atPrompt, outputAt } = this.activity;
    const quietMs = Date.now() - Math.max(outputAt, this.stackedAt, this.servedAt);
    if (outputAt < this.servedAt || quietMs < QUIET_AFTER_QUESTION_MS) return undefined;
    const hasAsked = atPrompt || (await this.activity.cursor()).before !== '';
    return hasAsked || (!this.hasProc && quietMs >= QUIET_WITHOUT_QUESTION_MS)
      ? this.modes()
      : undefined;
  }
}
