import type { BufferStatus } from '../protocol';
import { ByteTail } from '../screen/byte-tail';
import { countLineEnds, lastLines } from '../../base/lines';
import type { Screen } from '../screen/screen';
import type { ScreenReader } from '../screen/screen-reader';
import { CONSOLE_DEFAULTS } from '../settings';
import { Hardcopy } from './hardcopy';
import { type BufferChange, MAX_BUFFER_LINES } from './options';

const DEFAULT_UPDATE_LINES = 10;
/** Lines have no length limit, so the buffer has one: this much, or 100 a line if that is more. */
const MIN_BUFFER_BYTES = 4 * 1024 * 1024;
const BYTES_A_LINE = 100;

const textOf = (tail: ByteTail): string =>
  tail
    .bytes()
    .toString()
    .replace(/^\ufffd{1,3}/, '');

/** A console's latest lines, with its hardcopy: everything that `cb` controls. */
export class ConsoleBuffer {
  private running?: { tail: ByteTail; reader: ScreenReader };
  private hardcopy?: Hardcopy;
  private limit: number;
  private updateLines = DEFAULT_UPDATE_LINES;
  private stamps = false;

  constructor(
    private readonly screen: Screen,
    lines: number,
    private readonly onHardcopyFailure: (message: string) => void,
  ) {
    this.limit = Math.min(MAX_BUFFER_LINES, Math.floor(lines)) || CONSOLE_DEFAULTS.bufferLines;
    if (lines >= 1) this.start('');
  }

  get hardcopyName(): string | undefined {
    return this.hardcopy?.name;
  }

  status(): BufferStatus {
    const text = this.running ? this.text() : '';
    const lines = countLineEnds(text) + Number(/[^\n]$/.test(text.slice(-1)));
    const { limit, stamps, updateLines } = this;
    return { lines, limit, stamps, hardcopy: this.hardcopyName, updateLines };
  }

  text(): string {
    const { tail, reader } = this.needRunning();
    return lastLines(textOf(tail) + this.screen.peek(reader), this.limit);
  }

  outputArrived(): void {
    this.hardcopy?.outputArrived();
  }

  /** The command typed on `row` has been entered. */
  commandEntered(row: number | undefined, time: number): void {
    for (const reader of [this.running?.reader, this.hardcopy?.live.reader]) {
      if (!reader) continue;
      if (this.stamps && row !== undefined) {
        this.screen.settle(reader, row);
        if (reader.row <= row) reader.insert(`${new Date(time).toTimeString().slice(0, 8)} `);
      }
      this.screen.settle(reader);
    }
  }

  check(change: BufferChange): void {
    if (change.writeTo || change.reset || change.quit || change.view) this.needRunning();
    const {
      limit = this.limit,
      updateLines = this.updateLines,
      hardcopy = this.hardcopyName,
    } = change;
    if (hardcopy && !change.quit && updateLines >= limit) {
      throw new Error(`with a hardcopy on, -u (${updateLines}) must be below -l (${limit})`);
    }
  }

  async change(change: BufferChange): Promise<BufferStatus> {
    this.check(change);
    const old = this.hardcopy;
    // Opening can fail, so it comes before anything changes.
    if (change.hardcopy && !change.quit) this.hardcopy = this.openHardcopy(change.hardcopy);
    else if (change.hardcopy === '' || change.quit) this.hardcopy = undefined;

    const kept =
      this.running && !change.reset ? lastLines(textOf(this.running.tail), this.limit) : '';
    this.limit = change.limit ?? this.limit;
    this.updateLines = change.updateLines ?? this.updateLines;
    if (change.toggleStamps) this.stamps = !this.stamps;
    if (change.reset || change.quit) this.stop();
    if (!change.quit && (change.reset || change.limit || !this.running)) this.start(kept);
    if (old !== this.hardcopy) await old?.close();
    return this.status();
  }

  async close(): Promise<void> {
    await this.hardcopy?.close();
  }

  private needRunning(): NonNullable<typeof this.running> {
    if (this.running) return this.running;
    throw new Error('the console buffer is stopped; "cb" starts it');
  }

  private start(text: string): void {
    const tail = new ByteTail(
      Buffer.allocUnsafeSlow(Math.max(MIN_BUFFER_BYTES, this.limit * BYTES_A_LINE)),
    );
    tail.append(lastLines(text, this.limit));
    const reader =
      this.running?.reader ?? this.screen.open((piece) => this.running?.tail.append(piece), 'line');
    this.running = { tail, reader };
  }

  private stop(): void {
    if (this.running) this.screen.drop(this.running.reader);
    this.running = undefined;
  }

  private openHardcopy(name: string): Hardcopy {
    const hardcopy = new Hardcopy(
      this.screen,
      name,
      () => this.updateLines,
      (cause) => {
        if (this.hardcopy === hardcopy) {
          this.hardcopy = undefined;
          this.screen.drop(hardcopy.live.reader);
        }
        this.onHardcopyFailure(`The hardcopy to ${name} has ended: ${cause}`);
      },
    );
    return hardcopy;
  }
}
