// The Windows clipboard, whose events come by AddClipboardFormatListener.
import { describeError } from '../../../base/errors';
import { Turns } from '../../../base/turns';
import { connectWorker } from '../../../base/worker';
import type { Change, ClipboardSource, Offer, Reading } from '../source';
import { loadWin32 } from './win32';
import type { WindowsClipboardWorker } from './windows-clipboard-worker';

const WM_NULL = 0;

export class WindowsClipboard implements ClipboardSource {
  readonly description = 'Windows clipboard events (AddClipboardFormatListener)';
  closed!: Promise<string>;
  onChange?: (change: Change) => void;
  private readonly worker = connectWorker<WindowsClipboardWorker>('windows-clipboard-worker', {
    onUpdate: () => this.report(),
  });
  private readonly turns = new Turns();
  private wake?: () => void;
  private changes = 0;

  static async open(): Promise<WindowsClipboard> {
    const source = new WindowsClipboard();
    const { api } = source.worker;
    try {
      const win32 = await loadWin32();
      const window = await api.listen();
      source.wake = () => win32.PostMessageW(window, WM_NULL, 0, 0);
    } catch (error) {
      source.close();
      throw new Error(`The clipboard cannot be watched: ${describeError(error)}`, { cause: error });
    }
    source.closed = api.pumpMessages().catch(describeError);
    return source;
  }

  offer(formats: Offer): Promise<void> {
    return this.turns.take(() => this.woken(this.worker.api.offer(formats)));
  }

  close(): void {
    // No reading that still waits its turn may start the thread again.
    this.changes++;
    this.onChange = undefined;
    this.worker.dispose();
  }

  private woken<T>(call: Promise<T>): Promise<T> {
    this.wake?.();
    return call;
  }

  /** Windows' sequence number is no stamp: it also moves when a reader has the data made. */
  private report(): void {
    const change = ++this.changes;
    const read = async (maxBytes: number): Promise<Reading> =>
      change === this.changes ? this.woken(this.worker.api.read(maxBytes)) : 'replaced';
    this.onChange?.({ read: (maxBytes) => this.turns.take(() => read(maxBytes)) });
  }
}
