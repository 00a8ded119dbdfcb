import { type Appender, AppendFile, MAX_BLOCKED_BYTES } from '../recorder/append-file';
import { countLineEnds } from '../../base/lines';
import { LiveReader } from '../screen/live-reader';
import type { Screen } from '../screen/screen';
import { PRINTER } from './options';
import { Printer } from './printer';

/** A running copy of the buffer's new lines, written out every `updateLines` lines. */
export class Hardcopy {
  readonly live: LiveReader;
  private readonly target: Appender;
  private gathered = '';
  private lines = 0;

  /** Throws if the target cannot be written. */
  constructor(
    screen: Screen,
    readonly name: string,
    private readonly updateLines: () => number,
    onFailure: (cause: string) => void,
  ) {
    this.target = name === PRINTER ? new Printer(onFailure) : new AppendFile(name, onFailure);
    const gather = (text: string): void => {
      this.gathered += text;
      this.lines += countLineEnds(text);
    };
    this.live = new LiveReader(screen, gather, () => this.update());
  }

  outputArrived(): void {
    this.live.outputArrived();
    this.update();
  }

  close(): Promise<void> {
    this.live.close();
    this.write(this.gathered.length);
    return this.target.close();
  }

  private update(): void {
    if (this.lines >= this.updateLines()) this.write(this.gathered.lastIndexOf('\n') + 1);
    else if (this.gathered.length > MAX_BLOCKED_BYTES / 4) this.write(this.gathered.length);
  }

  private write(length: number): void {
    const text = this.gathered.slice(0, length);
    this.gathered = this.gathered.slice(length);
    this.lines = 0;
    this.target.write(text);
  }
}
