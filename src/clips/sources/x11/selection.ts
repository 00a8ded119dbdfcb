// The CLIPBOARD selection of one display: its changes and its content.
import type { XEvent } from 'x11';
import { type Answer, KNOWN_TYPES, readByType, withOwnMark } from '../mime';
import {
  type Change,
  type ClipboardSource,
  NOT_HANDED_OVER,
  type Offer,
  OWNER_PATIENCE_MS,
  type Reading,
} from '../source';
import { Connection } from './connection';
import { ownClipboard } from './offer';
import { type Listed, maySecretBeOfferedAgain } from './offered-again';
import { transfer } from './transfer';

const NAMES = [
  'CLIPBOARD',
  'INCR',
  'TARGETS',
  'TIMESTAMP',
  'MULTIPLE',
  'SAVE_TARGETS',
  ...KNOWN_TYPES,
];
/** Room for a thousand formats. */
const MAX_TARGETS_BYTES = 4096;
/** A new owner, an owner whose window was destroyed, and one that has quit. */
const ALL_CHANGES = 7;
const OFFERED_AGAIN = {
  skipped: "it may be a password manager's copy, offered again by the desktop",
};

export class Selection implements ClipboardSource {
  readonly description: string;
  readonly closed: Promise<string>;
  onChange?: (change: Change) => void;
  private changes = 0;
  /** The types of the latest copy. They outlast its owner. */
  private latest: Listed = 'unknown';

  private constructor(
    private readonly connection: Connection,
    private readonly atoms: Record<string, number>,
    display: string,
    private readonly patienceMs: number,
  ) {
    this.description = `X11 events (XFixes) on display ${display}`;
    this.closed = connection.closed.then(() => `The X display ${display} has gone away.`);
    connection.client.on('event', (event: XEvent) => this.handle(event));
    connection.fixes.SelectSelectionInput(connection.createWindow(), atoms.CLIPBOARD, ALL_CHANGES);
  }

  /** Resolves once the server reports changes. */
  static async open(display: string, patienceMs = OWNER_PATIENCE_MS): Promise<Selection> {
    const connection = await Connection.open(display);
    const atoms = await connection.atoms(NAMES);
    const selection = new Selection(connection, atoms, display, patienceMs);
    selection.noteFirstCopy(await connection.ownerOf(atoms.CLIPBOARD));
    return selection;
  }

  offer(formats: Offer): Promise<void> {
    return ownClipboard(this.connection, withOwnMark(formats));
  }

  close(): void {
    this.connection.close();
  }

  /** The copy from before the watch is not read, but it too may be a secret that comes again. */
  private noteFirstCopy(owner: number): void {
    if (this.changes > 0) return;
    if (owner) this.listTypes(0).catch(() => undefined);
    else this.latest = [];
  }

  private handle(event: XEvent): void {
    if (event.type !== this.connection.fixes.firstEvent) return;
    const change = ++this.changes;
    const before = this.latest;
    if (event.owner) this.latest = 'unknown';
    this.onChange?.({
      stamp: `${event.owner}@${event.selectionTimestamp}`,
      read: async (maxBytes) => {
        const reading = event.owner ? await this.read(change, before, maxBytes) : 'empty';
        return change === this.changes ? reading : 'replaced';
      },
    });
  }

  private fetch(change: number, type: string, maxBytes: number): Promise<Answer> {
    return transfer(this.connection, {
      selection: this.atoms.CLIPBOARD,
      target: this.atoms[type],
      incr: this.atoms.INCR,
      maxBytes,
      patienceMs: this.patienceMs,
      isWanted: () => change === this.changes,
    });
  }

  /** A type that Backtrail does not know is given by its number. */
  private async listTypes(change: number): Promise<string[] | undefined> {
    const list = await this.fetch(change, 'TARGETS', MAX_TARGETS_BYTES);
    if (typeof list === 'string' || !list.data || change !== this.changes) return undefined;
    const types = new Set<string>();
    for (let at = 0; at + 4 <= list.data.length; at += 4) {
      const atom = list.data.readUInt32LE(at);
      types.add(NAMES.find((name) => this.atoms[name] === atom) ?? `#${atom}`);
    }
    return (this.latest = [...types]);
  }

  private async read(change: number, before: Listed, maxBytes: number): Promise<Reading> {
    const types = await this.listTypes(change);
    if (!types) return NOT_HANDED_OVER;
    if (maySecretBeOfferedAgain(before, types)) return OFFERED_AGAIN;
    return readByType(types, (type) => this.fetch(change, type, maxBytes), maxBytes);
  }
}
