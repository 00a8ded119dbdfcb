// The clipboard of a compositor that has ext-data-control-v1 or wlr-data-control-unstable-v1.
// The two protocols differ in their names only.
import { resolve } from 'node:path';
import { describeError } from '../../../base/errors';
import { type Answer, readByType, withOwnMark } from '../mime';
import type { Change, ClipboardSource, Offer, Reading } from '../source';
import { Connection } from './connection';
import { loadLibc } from './libc';
import { readPipe, writePipe } from './pipes';
import type { Message } from './wire';

const MANAGERS = {
  'ext-data-control': 'ext_data_control_manager_v1',
  'wlr-data-control': 'zwlr_data_control_manager_v1',
};
const MANAGER = { createSource: 0, getDevice: 1 };
const DEVICE = { setSelection: 0, onOffer: 0, onSelection: 1, onFinished: 2, onPrimary: 3 };
const SOURCE = { offer: 0, destroy: 1, onSend: 0 };
const OFFER = { receive: 0, destroy: 1 };

export class DataControl implements ClipboardSource {
  readonly description: string;
  readonly closed: Promise<string>;
  onChange?: (change: Change) => void;
  private readonly manager: number;
  private readonly device: number;
  /** The types of each offer that the compositor has announced. */
  private readonly offers = new Map<number, string[]>();
  private current?: { offer: number; replaced: AbortController };
  private lastReading?: Promise<unknown>;
  private ownSources = 0;

  private constructor(
    private readonly connection: Connection,
    display: string,
    [protocol, manager]: [string, string],
  ) {
    this.description = `Wayland events (${protocol}) on display ${display}`;
    this.closed = connection.closed.then(
      (cause) => `The Wayland display ${display} has gone away: ${cause}.`,
    );
    const seat = connection.bind('wl_seat');
    this.manager = connection.bind(manager);
    this.device = connection.create((event) => this.handle(event));
    connection.send(this.manager, MANAGER.getDevice, [this.device, seat]);
  }

  /** Resolves once the compositor reports changes. The copy from before that is not reported. */
  static async open(display: string, runtimeFolder = ''): Promise<DataControl> {
    let connection: Connection | undefined;
    try {
      connection = await Connection.open(resolve(runtimeFolder, display), await loadLibc());
      const { globals } = connection;
      const manager = Object.entries(MANAGERS).find(([, name]) => globals.has(name));
      if (!manager) throw new Error('its compositor has no data-control protocol');
      if (!globals.has('wl_seat')) throw new Error('it has no seat');
      const source = new DataControl(connection, display, manager);
      await connection.roundTrip();
      return source;
    } catch (error) {
      connection?.close();
      const message = `The Wayland display ${display} cannot be watched: ${describeError(error)}`;
      throw new Error(message, { cause: error });
    }
  }

  async offer(offer: Offer): Promise<void> {
    const { connection } = this;
    const formats = new Map(Object.entries(withOwnMark(offer)));
    const source = connection.create((event) => {
      if (event.opcode === SOURCE.onSend) {
        const file = connection.takeFile();
        const data = formats.get(event.text()) ?? new Uint8Array();
        if (file !== undefined) writePipe(connection.libc, file, data);
      } else {
        connection.destroy(source, SOURCE.destroy);
        connection.expectFiles(--this.ownSources > 0);
      }
    });
    connection.expectFiles(++this.ownSources > 0);
    connection.send(this.manager, MANAGER.createSource, [source]);
    for (const type of formats.keys()) connection.send(source, SOURCE.offer, [type]);
    connection.send(this.device, DEVICE.setSelection, [source]);
    await connection.roundTrip();
  }

  close(): void {
    this.current?.replaced.abort();
    this.connection.close();
  }

  private handle(event: Message): void {
    const offer = event.number();
    if (event.opcode === DEVICE.onOffer) {
      const types: string[] = [];
      this.offers.set(offer, types);
      this.connection.adopt(offer, (type) => types.push(type.text()));
    } else if (event.opcode === DEVICE.onSelection) this.select(offer);
    else if (event.opcode === DEVICE.onPrimary) this.release(offer);
    else if (event.opcode === DEVICE.onFinished) this.connection.close('its seat was removed');
  }

  private release(offer: number): void {
    if (this.offers.delete(offer)) this.connection.destroy(offer, OFFER.destroy);
  }

  private select(offer: number): void {
    if (this.current) {
      this.current.replaced.abort();
      this.release(this.current.offer);
    }
    const replaced = new AbortController();
    this.current = { offer, replaced };
    this.onChange?.({
      read: (maxBytes) => {
        // Readings end in the order of their copies, so that the last copy stays the current one.
        const both = Promise.all([this.read(offer, maxBytes, replaced.signal), this.lastReading]);
        this.lastReading = both.then(
          () => undefined,
          () => undefined,
        );
        return both.then(([reading]) => reading);
      },
    });
  }

  private async read(offer: number, maxBytes: number, replaced: AbortSignal): Promise<Reading> {
    if (replaced.aborted) return 'replaced';
    const { connection } = this;
    const fetch = (type: string): Promise<Answer> => {
      const [readEnd, writeEnd] = connection.libc.pipe();
      connection.send(offer, OFFER.receive, [type], writeEnd);
      connection.libc.close(writeEnd);
      return readPipe(readEnd, maxBytes, replaced);
    };
    const reading = await readByType(this.offers.get(offer) ?? [], fetch, maxBytes);
    const isContent = typeof reading === 'object' && 'type' in reading;
    return replaced.aborted && !isContent ? 'replaced' : reading;
  }
}
