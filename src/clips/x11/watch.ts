import { setTimeout as pause } from 'node:timers/promises';
import { type Change, Selection } from './selection';

/** A display that has gone is tried again soon, then ever less often. */
const FIRST_RETRY_MS = 250;
const MAX_RETRY_MS = 30_000;

export interface Watcher {
  onChange(change: Change): void;
  /** Told of each connection, and with undefined of each loss or failure. */
  onConnection(selection: Selection | undefined, error?: unknown): void;
}

/** Watches a display's clipboard until `stop` aborts, and comes back when the display does. */
export async function watchDisplay(
  display: string,
  watcher: Watcher,
  stop: AbortSignal,
): Promise<void> {
  for (let wait = FIRST_RETRY_MS; !stop.aborted; wait = Math.min(wait * 2, MAX_RETRY_MS)) {
    try {
      const selection = await Selection.open(display);
      const close = (): void => selection.close();
      if (stop.aborted) return close();
      stop.addEventListener('abort', close);
      selection.onChange = (change) => watcher.onChange(change);
      watcher.onConnection(selection);
      await selection.closed;
      stop.removeEventListener('abort', close);
      wait = FIRST_RETRY_MS;
      throw new Error(`The X display ${display} has gone away.`);
    } catch (error) {
      if (!stop.aborted) watcher.onConnection(undefined, error);
    }
    await pause(wait, undefined, { signal: stop }).catch(() => undefined);
  }
}
