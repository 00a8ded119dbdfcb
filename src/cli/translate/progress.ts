import { formatBytes, oneLine } from '../../base/format';
import type { Progress } from '../../translate/files/run';

/** Work that ends sooner than this shows nothing. */
const FIRST_DELAY_MS = 400;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';

/** One line of progress on standard error, if that is a terminal. */
export class ProgressLine {
  private due = performance.now() + FIRST_DELAY_MS;
  private shown = false;

  readonly show = ({ name, bytes, totalBytes }: Progress): void => {
    if (!process.stderr.isTTY || performance.now() < this.due) return;
    this.due = performance.now() + REDRAW_MS;
    const amount =
      totalBytes >= bytes && totalBytes > 0
        ? `${Math.floor((bytes * 100) / totalBytes)}% of ${formatBytes(totalBytes)}`
        : formatBytes(bytes);
    // With wrapping off, a long name cannot spill onto a line that would not be erased.
    process.stderr.write(`${ERASE_LINE}\x1b[?7l${amount}  ${oneLine(name)}\x1b[?7h`);
    this.shown = true;
  };

  clear(): void {
    if (this.shown) process.stderr.write(ERASE_LINE);
    this.shown = false;
  }
}
