// A window's link to the X11 clipboard.
import { describeError } from '../base/errors';
import type { Content } from './content';
import { offeredFormats } from './formats';
import { type Change, Selection } from './x11/selection';
import { watchDisplay } from './x11/watch';

export class DisplayLink {
  private stop?: AbortController;
  private owner?: Selection;

  constructor(
    private readonly onChange: (change: Change) => void,
    /** Told whether events arrive now, and if not, why. */
    private readonly onEvents: (working: boolean, cause?: string) => void,
  ) {}

  /** Watches that display from now on, or none. */
  async watch(display: string | undefined): Promise<void> {
    this.stop?.abort();
    if (!display) return;
    this.stop = new AbortController();
    const onConnection = (selection?: Selection, error?: unknown): void =>
      selection ? this.onEvents(true) : this.onEvents(false, describeError(error));
    await watchDisplay(display, { onChange: this.onChange, onConnection }, this.stop.signal);
  }

  /** VS Code's own clipboard API takes only text. */
  async offer(display: string, content: Content): Promise<void> {
    const [before, owner] = [this.owner, await Selection.open(display)];
    this.owner = owner;
    await owner.offer(offeredFormats(content));
    before?.close();
  }
}
