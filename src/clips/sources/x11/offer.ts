// Owning the X11 clipboard: answering a program that pastes, by section 2 of the ICCCM.
import type { Property, XEvent } from 'x11';
import { asBuffer } from '../../../base/bytes';
import { type Offer, OWNER_PATIENCE_MS } from '../source';
import { type Connection, PROPERTY_CHANGE_MASK } from './connection';
import { listen } from './events';

/** One request holds 256 KB with its header, so larger data goes in parts, by INCR. */
const PART_BYTES = 250_000;
/** Room for a MULTIPLE request of 128 formats. */
const MAX_PAIR_WORDS = 256;
const [REPLACE, APPEND] = [0, 2];
const [TYPE_ATOM, TYPE_INTEGER] = [4, 19];
const [NONE, CURRENT_TIME, DELETED] = [0, 0, 1];
const NAMES = ['CLIPBOARD', 'TARGETS', 'TIMESTAMP', 'MULTIPLE', 'INCR'];

/** The server's time, which it tells only in events: here in that of an empty change (2.1). */
async function serverTime(connection: Connection, window: number): Promise<number> {
  const events = listen(connection, window, OWNER_PATIENCE_MS);
  connection.client.ChangeProperty(APPEND, window, TYPE_INTEGER, TYPE_INTEGER, 32, []);
  const event = await events.next(({ name }) => name === 'PropertyNotify');
  events.stop();
  return event?.time ?? CURRENT_TIME;
}

class Owner {
  constructor(
    private readonly connection: Connection,
    private readonly atoms: Record<string, number>,
    /** The data on offer, by the atom of its format. */
    private readonly formats: Map<number, Uint8Array>,
    private readonly since: number,
  ) {}

  async answer(request: XEvent): Promise<void> {
    const { requestor, selection, target, time } = request;
    // Old programs name no property.
    let property = request.property || target;
    // The server's time wraps at 32 bits.
    const isForEarlierOwner = time !== CURRENT_TIME && ((time - this.since) | 0) < 0;
    if (isForEarlierOwner) property = NONE;
    else if (target === this.atoms.MULTIPLE) property = await this.convertAll(request);
    else if (!this.convert(requestor, target, property)) property = NONE;
    const notice = { name: 'SelectionNotify', requestor, selection, target, property, time };
    this.connection.client.SendEvent(requestor, 0, 0, notice);
  }

  /** MULTIPLE: the property holds pairs of target and property, and a failure is marked there (2.6.2). */
  private async convertAll({ requestor, property }: XEvent): Promise<number> {
    const { client } = this.connection;
    if (property === NONE) return NONE;
    const { type, data } = await this.connection.ask<Property>((reply) =>
      client.GetProperty(0, requestor, property, 0, 0, MAX_PAIR_WORDS, reply),
    );
    if (type === NONE) return NONE;
    const pairs: number[] = [];
    for (let at = 0; at + 8 <= data.length; at += 8) {
      const [target, into] = [data.readUInt32LE(at), data.readUInt32LE(at + 4)];
      pairs.push(target, into !== NONE && this.convert(requestor, target, into) ? into : NONE);
    }
    client.ChangeProperty(REPLACE, requestor, property, type, 32, pairs);
    return property;
  }

  private convert(window: number, target: number, property: number): boolean {
    const { TARGETS, TIMESTAMP, MULTIPLE } = this.atoms;
    const put = (type: number, bits: number, value: Buffer | number[]): void =>
      this.connection.client.ChangeProperty(REPLACE, window, property, type, bits, value);
    const data = this.formats.get(target);
    if (target === TARGETS)
      put(TYPE_ATOM, 32, [TARGETS, TIMESTAMP, MULTIPLE, ...this.formats.keys()]);
    else if (target === TIMESTAMP) put(TYPE_INTEGER, 32, [this.since]);
    else if (!data) return false;
    else if (data.length <= PART_BYTES) put(target, 8, asBuffer(data));
    else void this.sendInParts(window, target, property, asBuffer(data));
    return true;
  }

  /** INCR: each deletion of the property asks for the next part, and an empty part ends it (2.7.2). */
  private async sendInParts(
    window: number,
    target: number,
    property: number,
    data: Buffer,
  ): Promise<void> {
    const { client } = this.connection;
    const events = listen(this.connection, window, OWNER_PATIENCE_MS);
    client.ChangeWindowAttributes(window, { eventMask: PROPERTY_CHANGE_MASK });
    client.ChangeProperty(REPLACE, window, property, this.atoms.INCR, 32, [data.length]);
    const asksForMore = ({ atom, state }: XEvent): boolean =>
      atom === property && state === DELETED;
    for (let at = 0; await events.next(asksForMore); at += PART_BYTES) {
      client.ChangeProperty(
        REPLACE,
        window,
        property,
        target,
        8,
        data.subarray(at, at + PART_BYTES),
      );
      if (at >= data.length) break;
    }
    events.stop();
  }
}

/** Serves these formats until another program copies, or the connection ends. */
export async function ownClipboard(connection: Connection, offer: Offer): Promise<void> {
  const { client } = connection;
  const atoms = await connection.atoms([...NAMES, ...Object.keys(offer)]);
  const formats = new Map(Object.entries(offer).map(([name, data]) => [atoms[name], data]));
  const window = connection.createWindow();
  const since = await serverTime(connection, window);
  const owner = new Owner(connection, atoms, formats, since);
  client.on('event', function serve(event: XEvent) {
    if (event.owner !== window) return;
    // An answer fails only if the pasting program's window has gone.
    if (event.name === 'SelectionRequest') owner.answer(event).catch(() => undefined);
    if (event.name === 'SelectionClear') client.off('event', serve);
  });
  client.SetSelectionOwner(window, atoms.CLIPBOARD, since);
  await connection.ownerOf(atoms.CLIPBOARD);
}
