// Fetching the selection in one format, by section 2 of the ICCCM.
import type { Property, XEvent } from 'x11';
import type { Connection } from './connection';

/** How long an owner may be silent. A busy browser can take a second to encode a picture. */
const OWNER_TIMEOUT_MS = 3000;
const NEW_VALUE = 0;

export interface Request {
  selection: number;
  target: number;
  incr: number;
  maxBytes: number;
  /** Once this is false, nothing more is read: the answer may be a newer owner's. */
  isWanted(): boolean;
}

/** `data` is missing if it was too large or no longer wanted. */
export type Answer = { size: number; data?: Buffer } | 'refused' | 'silent';

interface Events {
  /** Undefined if the owner falls silent first. */
  next(matches: (event: XEvent) => boolean): Promise<XEvent | undefined>;
  stop(): void;
}

/** The events about one window, queued so that none is lost between two waits. */
function listen(connection: Connection, window: number): Events {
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
        const timer = setTimeout(resolve, OWNER_TIMEOUT_MS, false).unref();
        wake = () => (clearTimeout(timer), resolve(true));
      });
      if (!woken) return undefined;
    }
  }
  return { next, stop: () => connection.client.off('event', collect) };
}

export async function transfer(connection: Connection, request: Request): Promise<Answer> {
  const { client } = connection;
  const { selection, target, incr, maxBytes } = request;
  // A window of its own keeps a late answer from being taken for the next request's.
  const window = connection.createWindow();
  const events = listen(connection, window);
  const parts: Buffer[] = [];
  let size = 0;

  const get = (bytes: number): Promise<Property> =>
    connection.ask((reply) =>
      client.GetProperty(0, window, target, 0, 0, Math.ceil(bytes / 4), reply),
    );
  const isKept = (): boolean => size <= maxBytes && request.isWanted();

  /** Takes the property's value, and deletes it, which asks an owner for its next part. */
  async function take({ bytesAfter }: Property): Promise<void> {
    size += bytesAfter;
    if (isKept()) parts.push((await get(bytesAfter)).data);
    else parts.length = 0;
    client.DeleteProperty(window, target);
  }

  try {
    client.ConvertSelection(window, selection, target, target);
    const answer = await events.next(({ name }) => name === 'SelectionNotify');
    if (!answer?.property) return answer ? 'refused' : 'silent';
    let head = await get(0);
    if (head.type !== incr) await take(head);
    else {
      client.DeleteProperty(window, target);
      // An unwanted transfer is still seen through: owners such as xclip would serve nobody else.
      do {
        if (!(await events.next(({ state }) => state === NEW_VALUE))) return 'silent';
        await take((head = await get(0)));
      } while (head.bytesAfter > 0);
    }
    return { size, data: isKept() ? Buffer.concat(parts) : undefined };
  } finally {
    events.stop();
    client.DestroyWindow(window);
  }
}
