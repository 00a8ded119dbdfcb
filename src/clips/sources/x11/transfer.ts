// Fetching the selection in one format, by section 2 of the ICCCM.
import type { Property } from 'x11';
import type { Answer } from '../mime';
import type { Connection } from './connection';
import { listen } from './events';

const NEW_VALUE = 0;

export interface Request {
  selection: number;
  target: number;
  incr: number;
  maxBytes: number;
  patienceMs: number;
  /** Once this is false, nothing more is read: the answer may be a newer owner's. */
  isWanted(): boolean;
}

export async function transfer(connection: Connection, request: Request): Promise<Answer> {
  const { client } = connection;
  const { selection, target, incr, maxBytes } = request;
  // A window of its own keeps a late answer from being taken for the next request's.
  const window = connection.createWindow();
  const events = listen(connection, window, request.patienceMs);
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
