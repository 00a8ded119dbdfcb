// Answering a program that pastes what Backtrail has put on the X11 clipboard.
import type { Client, XEvent } from 'x11';

/** The data on offer, by the atom of its format. */
export type Formats = Map<number, Uint8Array>;

/** One request holds 256 KB with its header, so larger data is appended in parts. */
const PART_BYTES = 250_000;
const [REPLACE, APPEND] = [0, 2];
const TYPE_ATOM = 4;

export function answerRequest(
  client: Client,
  request: XEvent,
  formats: Formats,
  targetsAtom: number,
): void {
  const { requestor, selection, target, time } = request;
  const data = formats.get(target);
  // Old programs name no property.
  let property = request.property || target;
  if (target === targetsAtom) {
    client.ChangeProperty(REPLACE, requestor, property, TYPE_ATOM, 32, [target, ...formats.keys()]);
  } else if (data) {
    for (let at = 0; at === 0 || at < data.length; at += PART_BYTES) {
      const part = Buffer.from(data.subarray(at, at + PART_BYTES));
      client.ChangeProperty(at === 0 ? REPLACE : APPEND, requestor, property, target, 8, part);
    }
  } else property = 0;
  const notice = { name: 'SelectionNotify', requestor, selection, target, property, time };
  client.SendEvent(requestor, 0, 0, notice);
}
