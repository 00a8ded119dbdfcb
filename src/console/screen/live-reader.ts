import type { Screen } from './screen';
import type { ScreenReader } from './screen-reader';

/** How long output must pause before the lines above the cursor count as final. */
const SETTLE_MS = 250;

/** Reads for a file that someone may be following, so it does not wait for lines to scroll away. */
export class LiveReader {
  readonly reader: ScreenReader;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly screen: Screen,
    sink: (text: string) => void,
    private readonly settled: () => void = () => undefined,
  ) {
    this.reader = screen.open((text) => sink(text.toString()), 'line');
  }

  outputArrived(): void {
    this.timer?.refresh();
    this.timer ??= setTimeout(() => {
      this.screen.settle(this.reader);
      this.settled();
    }, SETTLE_MS);
  }

  close(): void {
    clearTimeout(this.timer);
    this.screen.close(this.reader);
    this.reader.endLine();
  }
}
