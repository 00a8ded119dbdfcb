// A window's link to the system clipboard.
import { setTimeout as pause } from 'node:timers/promises';
import { describeError } from '../../base/errors';
import type { Content } from '../content';
import { offeredFormats } from '../formats';
import { openSource } from './open';
import type { Change, ClipboardSource } from './source';

/** A source that has gone is tried again soon, then ever less often. */
const FIRST_RETRY_MS = 250;
const MAX_RETRY_MS = 30_000;

export class ClipboardLink {
  private watching?: AbortController;
  private owner?: ClipboardSource;

  constructor(
    private readonly onChange: (change: Change) => void,
    /** Told whether events arrive now, and from where or why not. */
    private readonly onEvents: (working: boolean, detail: string) => void,
  ) {}

  /** Starts or ends the watch, which comes back when a lost source does. */
  async watch(isOn: boolean): Promise<void> {
    this.watching?.abort();
    if (!isOn) return;
    const { signal } = (this.watching = new AbortController());
    for (let wait = FIRST_RETRY_MS; !signal.aborted; wait = Math.min(wait * 2, MAX_RETRY_MS)) {
      let cause: string;
      try {
        cause = await this.follow(await openSource(), signal);
        wait = FIRST_RETRY_MS;
      } catch (error) {
        cause = describeError(error);
      }
      if (!signal.aborted) this.onEvents(false, cause);
      await pause(wait, undefined, { signal }).catch(() => undefined);
    }
  }

  /** VS Code's own clipboard API takes only text. */
  async offer(content: Content): Promise<void> {
    const [before, owner] = [this.owner, await openSource()];
    this.owner = owner;
    try {
      await owner.offer(offeredFormats(content));
    } finally {
      before?.close();
    }
  }

  private async follow(source: ClipboardSource, stop: AbortSignal): Promise<string> {
    const close = (): void => source.close();
    source.onChange = this.onChange;
    if (stop.aborted) close();
    else this.onEvents(true, source.description);
    stop.addEventListener('abort', close);
    const cause = await source.closed;
    stop.removeEventListener('abort', close);
    return cause;
  }
}
