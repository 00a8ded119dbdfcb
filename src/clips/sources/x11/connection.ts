import { connect } from 'node:net';
import { type Client, createClient, type Display, type Fixes, type Reply } from 'x11';
import { describeError } from '../../../base/errors';

/** A local server answers at once, and a forwarded one within a second or two. */
const CONNECT_TIMEOUT_MS = 5000;
export const PROPERTY_CHANGE_MASK = 0x400000;
const INPUT_ONLY = 2;

/** One connection to an X server that has XFixes. */
export class Connection {
  /** Resolves when the connection has ended, for whatever reason. */
  readonly closed: Promise<void>;
  private readonly waiting = new Set<(error: Error) => void>();

  private constructor(
    readonly client: Client,
    readonly fixes: Fixes,
    private readonly root: number,
  ) {
    this.closed = new Promise((resolve) => client.stream!.once('close', () => resolve()));
    void this.closed.then(() => this.waiting.forEach((reject) => reject(gone())));
    // The package shares its atoms between clients, but they hold for one run of one server.
    client.atoms = {};
    client.atom_names = {};
    client.setMaxListeners(0);
  }

  static open(display: string): Promise<Connection> {
    return new Promise((resolve, reject) => {
      const local = /^(?:unix)?:(\d+)/.exec(display);
      // Left to itself, the package would try TCP when a local display's socket is missing.
      const stream = local ? connect(`/tmp/.X11-unix/X${local[1]}`) : undefined;
      let client: Client | undefined;
      const timer = setTimeout(() => fail(new Error('it does not answer')), CONNECT_TIMEOUT_MS);
      const fail = (cause: unknown): void => {
        clearTimeout(timer);
        (stream ?? client?.stream)?.destroy();
        const message = `The X display ${display} cannot be watched: ${describeError(cause)}`;
        reject(new Error(message.trim(), { cause }));
      };
      const connected: Reply<Display> = (error, server) => {
        if (error) return fail(error);
        client!.require('fixes', (error, fixes) => {
          if (error) return fail(new Error('it has no XFixes extension'));
          clearTimeout(timer);
          // From here on, an error is about another program's window that has just gone.
          client!.off('error', fail).on('error', () => undefined);
          resolve(new Connection(client!, fixes, server.screen[0].root));
        });
      };
      try {
        // Naming `auth` makes the package read the user's Xauthority file for a given stream too.
        const options = { display, stream, auth: undefined, shm: false, disableBigRequests: true };
        client = createClient(options, connected).on('error', fail);
      } catch (error) {
        fail(error);
      }
    });
  }

  /** Makes a request that has a reply. */
  ask<T>(send: (reply: Reply<T>) => void): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.client.stream!.destroyed) return reject(gone());
      this.waiting.add(reject);
      send((error, value) => {
        this.waiting.delete(reject);
        if (error) reject(error);
        else resolve(value);
        return true;
      });
    });
  }

  atom(name: string): Promise<number> {
    return this.ask((reply) => this.client.InternAtom(false, name, reply));
  }

  async atoms(names: string[]): Promise<Record<string, number>> {
    const atoms = await Promise.all(names.map((name) => this.atom(name)));
    return Object.fromEntries(names.map((name, index) => [name, atoms[index]]));
  }

  /** The window that holds a selection, or 0. */
  ownerOf(selection: number): Promise<number> {
    return this.ask((reply) => this.client.GetSelectionOwner(selection, reply));
  }

  /** An invisible window that hears of changes to its properties. */
  createWindow(): number {
    const id = this.client.AllocID();
    const values = { eventMask: PROPERTY_CHANGE_MASK };
    this.client.CreateWindow(id, this.root, 0, 0, 1, 1, 0, 0, INPUT_ONLY, 0, values);
    return id;
  }

  close(): void {
    this.client.stream!.destroy();
  }
}

const gone = (): Error => new Error('The X display has gone away.');
