import type { XEvent } from 'x11';
import type { Connection } from './connection';

interface Events {
  /** Undefined if the other program falls silent first. */
  next(matches: (event: XEvent) => boolean): Promise<XEvent | undefined>;
  stop(): void;
}

/** The events about one window, queued so that none is lost between two waits. */
export function listen(connection: Connection, window: number, patienceMs: number): Events {
  const queue: XEvent[] = [];
  let wake: (() => void) | undefined;
  const collect = (event: XEvent): void => {
    if (event.requestor !== window && event.wid !== window) return;
    queue.push(event);
    wake?.();
  };
  connection.client.on('event', collect);

  async function next(matches: (event: XEvent) => boolean): Promise<XEvent | undefined> {
    for (;;) {
      const event = queue.shift();
      if (event && matches(event)) return event;
      if (event) continue;
      const woken = await new Promise<boolean>((resolve) => {
        const timer = setTimeout(resolve, patienceMs, false).unref();
        wake = () => {
          clearTimeout(timer);
          resolve(true);
        };
      });
      if (!woken) return undefined;
    }
  }
  return { next, stop: () => connection.client.off('event', collect) };
}
