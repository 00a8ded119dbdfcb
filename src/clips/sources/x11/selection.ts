// The CLIPBOARD selection of one display: its changes, its content, and owning it.
import type { XEvent } from 'x11';
import { decode, sniffEightBit } from '../../../base/text-file';
import { type Content, pngContent, textContent } from '../../content';
import { tooLarge } from '../../settings';
import {
  type Change,
  type ClipboardSource,
  MARKED_SECRET,
  NOT_HANDED_OVER,
  type Offer,
  OTHER_TYPE,
  type Reading,
} from '../source';
import { Connection } from './connection';
import { answerRequest, type Formats } from './offer';
import { type Answer, transfer } from './transfer';

const PASSWORD_HINT = 'x-kde-passwordManagerHint';
/** Marks what Backtrail itself offers, which the history has already. */
const OWN_MARK = 'application/x-backtrail-clip';
const PNG = 'image/png';
/** In order of preference. Spreadsheets offer a picture of the cells beside their text. */
const FORMATS = ['UTF8_STRING', 'text/plain;charset=utf-8', 'STRING', 'text/plain', PNG];
const NAMES = ['CLIPBOARD', 'TARGETS', 'INCR', PASSWORD_HINT, OWN_MARK, ...FORMATS];
/** Room for a thousand formats. */
const MAX_TARGETS_BYTES = 4096;
/** A new owner, an owner whose window was destroyed, and one that has quit. */
const ALL_CHANGES = 7;

function toContent(format: string, data: Buffer): Content {
  if (format === PNG) return pngContent(data);
  // STRING should be Latin-1, but many programs put UTF-8 into it, and some do the reverse.
  return textContent(decode(data, sniffEightBit(data)));
}

export class Selection implements ClipboardSource {
  readonly description: string;
  readonly closed: Promise<string>;
  onChange?: (change: Change) => void;
  private readonly window: number;
  private changes = 0;
  private offered: Formats = new Map();

  private constructor(
    private readonly connection: Connection,
    private readonly atoms: Record<string, number>,
    display: string,
  ) {
    this.description = `X11 events (XFixes) on display ${display}`;
    this.closed = connection.closed.then(() => `The X display ${display} has gone away.`);
    this.window = connection.createWindow();
    connection.client.on('event', (event: XEvent) => this.handle(event));
    connection.fixes.SelectSelectionInput(this.window, atoms.CLIPBOARD, ALL_CHANGES);
  }

  /** Resolves once the server reports changes. */
  static async open(display: string): Promise<Selection> {
    const connection = await Connection.open(display);
    const atoms = await Promise.all(NAMES.map(async (name) => [name, await connection.atom(name)]));
    const selection = new Selection(
      connection,
      Object.fromEntries(atoms) as Record<string, number>,
      display,
    );
    await selection.owner();
    return selection;
  }

  /** Puts data on the clipboard, by MIME type, for as long as this connection lasts. */
  async offer(formats: Offer): Promise<void> {
    const entries = Object.entries({ ...formats, [OWN_MARK]: new Uint8Array() });
    const offered: Formats = new Map();
    for (const [name, data] of entries) offered.set(await this.connection.atom(name), data);
    this.offered = offered;
    this.connection.client.SetSelectionOwner(this.window, this.atoms.CLIPBOARD);
    await this.owner();
  }

  close(): void {
    this.connection.close();
  }

  private owner(): Promise<number> {
    const { connection, atoms } = this;
    return connection.ask((reply) => connection.client.GetSelectionOwner(atoms.CLIPBOARD, reply));
  }

  private handle(event: XEvent): void {
    const { client, fixes } = this.connection;
    if (event.name === 'SelectionRequest')
      answerRequest(client, event, this.offered, this.atoms.TARGETS);
    if (event.type !== fixes.firstEvent) return;
    const change = ++this.changes;
    const isWanted = (): boolean => change === this.changes;
    this.onChange?.({
      stamp: `${event.owner}@${event.selectionTimestamp}`,
      read: async (maxBytes) => {
        const reading = event.owner ? await this.read(maxBytes, isWanted) : 'empty';
        return isWanted() ? reading : 'replaced';
      },
    });
  }

  private async read(maxBytes: number, isWanted: () => boolean): Promise<Reading> {
    const { atoms } = this;
    const fetch = (name: string, maxBytes: number): Promise<Answer> =>
      transfer(this.connection, {
        selection: atoms.CLIPBOARD,
        target: atoms[name],
        incr: atoms.INCR,
        maxBytes,
        isWanted,
      });

    const list = await fetch('TARGETS', MAX_TARGETS_BYTES);
    if (typeof list === 'string' || !list.data) return NOT_HANDED_OVER;
    const targets = new Set<number>();
    for (let at = 0; at + 4 <= list.data.length; at += 4) targets.add(list.data.readUInt32LE(at));
    if (targets.has(atoms[PASSWORD_HINT])) return MARKED_SECRET;
    if (targets.has(atoms[OWN_MARK])) return 'own';
    const format = FORMATS.find((name) => targets.has(atoms[name]));
    if (!format) return OTHER_TYPE;

    const answer = await fetch(format, maxBytes);
    if (typeof answer === 'string') return NOT_HANDED_OVER;
    if (!answer.data) return { skipped: tooLarge(answer.size, maxBytes) };
    return answer.size === 0 ? 'empty' : toContent(format, answer.data);
  }
}
