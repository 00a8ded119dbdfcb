// The part of the `x11` package that Backtrail uses. The package ships no types.
declare module 'x11' {
  import type { EventEmitter } from 'node:events';
  import type { Socket } from 'node:net';

  /** Returning true says that the error was handled. */
  type Reply<T> = (error: Error | null | undefined, value: T) => boolean | void;

  /** The fields that an event has depend on its name. */
  interface XEvent {
    name: string;
    type: number;
    wid: number;
    owner: number;
    requestor: number;
    selection: number;
    target: number;
    property: number;
    atom: number;
    state: number;
    time: number;
    selectionTimestamp: number;
  }

  interface Property {
    type: number;
    bytesAfter: number;
    data: Buffer;
  }

  interface Fixes {
    firstEvent: number;
    SelectSelectionInput(window: number, selection: number, mask: number): void;
  }

  interface Client extends EventEmitter {
    stream?: Socket;
    atoms: Record<string, number>;
    atom_names: Record<number, string>;
    require(name: 'fixes', reply: Reply<Fixes>): void;
    AllocID(): number;
    CreateWindow(
      ...args: [id: number, parent: number, ...geometry: number[], values: { eventMask: number }]
    ): void;
    ChangeWindowAttributes(window: number, values: { eventMask: number }): void;
    DestroyWindow(window: number): void;
    InternAtom(onlyIfExists: boolean, name: string, reply: Reply<number>): void;
    GetProperty(
      remove: number,
      window: number,
      property: number,
      type: number,
      offsetWords: number,
      lengthWords: number,
      reply: Reply<Property>,
    ): void;
    ChangeProperty(
      mode: number,
      window: number,
      property: number,
      type: number,
      bits: number,
      data: Buffer | number[],
    ): void;
    DeleteProperty(window: number, property: number): void;
    GetSelectionOwner(selection: number, reply: Reply<number>): void;
    SetSelectionOwner(owner: number, selection: number, time: number): void;
    ConvertSelection(requestor: number, selection: number, target: number, property: number): void;
    SendEvent(window: number, propagate: number, mask: number, event: Partial<XEvent>): void;
  }

  interface Display {
    screen: { root: number }[];
  }

  function createClient(options: object, reply: Reply<Display>): Client;
}
