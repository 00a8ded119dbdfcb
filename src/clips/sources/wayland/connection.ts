// One connection to a Wayland compositor, with the core protocol's display and registry.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { describeError } from '../../../base/errors';
import type { Libc } from './libc';
import { type Argument, encodeMessage, type Message, MessageReader } from './wire';

const DISPLAY = { id: 1, sync: 0, getRegistry: 1, onError: 0 };
const REGISTRY = { bind: 0, onGlobal: 0 };
const ANSWER_TIMEOUT_MS = 5000;
/** How long a program that pastes our offer waits at most before we hear of it. */
const FILE_POLL_MS = 20;

type Handler = (event: Message) => void;

export class Connection {
  /** Resolves with the reason. */
  readonly closed: Promise<string>;
  /** The compositor's globals by interface, and the first of each. */
  readonly globals = new Map<string, number>();
  private readonly socket: Socket;
  private readonly reader = new MessageReader();
  private readonly handlers = new Map<number, Handler>();
  private readonly files: number[] = [];
  private filePoll?: NodeJS.Timeout;
  private lastId = DISPLAY.id;
  private registry = 0;

  private constructor(
    path: string,
    readonly libc: Libc,
  ) {
    const buffer = Buffer.alloc(4096);
    const callback = (size: number): boolean => {
      this.dispatch(buffer.subarray(0, size));
      return !this.filePoll;
    };
    // With `onread`, `pause()` leaves the bytes in the socket, where `recvmsg` can take them.
    this.socket = connect({ path, onread: { buffer, callback } });
    let cause = 'the compositor closed the connection';
    this.socket.on('error', (error) => (cause = describeError(error)));
    this.closed = new Promise((resolve) =>
      this.socket.once('close', () => {
        clearInterval(this.filePoll);
        for (const file of this.files.splice(0)) libc.close(file);
        resolve(cause);
      }),
    );
    this.handlers.set(DISPLAY.id, (event) => {
      if (event.opcode !== DISPLAY.onError) return;
      const [object, code] = [event.number(), event.number()];
      this.close(`error ${code} on object ${object}: ${event.text()}`);
    });
  }

  static async open(path: string, libc: Libc): Promise<Connection> {
    const connection = new Connection(path, libc);
    await once(connection.socket, 'connect');
    connection.registry = connection.create((event) => {
      if (event.opcode !== REGISTRY.onGlobal) return;
      const [number, name] = [event.number(), event.text()];
      if (!connection.globals.has(name)) connection.globals.set(name, number);
    });
    connection.send(DISPLAY.id, DISPLAY.getRegistry, [connection.registry]);
    await connection.roundTrip();
    return connection;
  }

  /** The id for a new object. Ids must reach the compositor in the order that they were made. */
  create(handler?: Handler): number {
    if (handler) this.handlers.set(this.lastId + 1, handler);
    return ++this.lastId;
  }

  /** For an object that the compositor has made. */
  adopt(id: number, handler: Handler): void {
    this.handlers.set(id, handler);
  }

  destroy(id: number, opcode: number): void {
    this.handlers.delete(id);
    this.send(id, opcode);
  }

  /** Binds version 1 of a global. */
  bind(name: string): number {
    const id = this.create();
    this.send(this.registry, REGISTRY.bind, [this.globals.get(name)!, name, 1, id]);
    return id;
  }

  send(object: number, opcode: number, args: Argument[] = [], file?: number): void {
    this.withSocket((socket) => this.libc.send(socket, encodeMessage(object, opcode, args), file));
  }

  /** Resolves when the compositor has dealt with all that was sent. */
  async roundTrip(): Promise<void> {
    const timer = setTimeout(() => this.close('it does not answer'), ANSWER_TIMEOUT_MS);
    const answered = new Promise<undefined>((resolve) =>
      this.send(DISPLAY.id, DISPLAY.sync, [this.create(() => resolve(undefined))]),
    );
    const failure = await Promise.race([answered, this.closed]);
    clearTimeout(timer);
    if (failure !== undefined) throw new Error(failure);
  }

  /**
   * Node drops the descriptors that come with a message, so while some may come the socket is read
   * here. A timer does that: `koffi.node.poll` crashes the process when its thread is ended.
   */
  expectFiles(isExpecting: boolean): void {
    clearInterval(this.filePoll);
    this.filePoll = undefined;
    if (this.socket.destroyed) return;
    if (isExpecting) {
      this.socket.pause();
      this.filePoll = setInterval(() => this.readWithFiles(), FILE_POLL_MS);
    } else this.socket.resume();
  }

  /** The descriptor of the event that is being handled. The caller closes it. */
  takeFile(): number | undefined {
    return this.files.shift();
  }

  close(cause = 'it was closed'): void {
    this.socket.destroy(new Error(cause));
  }

  private readWithFiles(): void {
    this.withSocket((socket) => {
      const received = this.libc.receive(socket);
      if (!received) return;
      if (received.bytes.length === 0) throw new Error('the compositor closed the connection');
      this.files.push(...received.files);
      this.dispatch(received.bytes);
    });
  }

  private withSocket(use: (socket: number) => void): void {
    if (this.socket.destroyed) return;
    try {
      use((this.socket as unknown as { _handle: { fd: number } })._handle.fd);
    } catch (error) {
      this.close(describeError(error));
    }
  }

  private dispatch(bytes: Uint8Array): void {
    const events = this.reader.push(bytes);
    if (!events) this.close('it does not speak Wayland');
    for (const event of events ?? []) this.handlers.get(event.object)?.(event);
  }
}
