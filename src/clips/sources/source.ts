// What every kind of system clipboard gives the rest of Backtrail.
import type { Content } from '../content';

/** `own` is Backtrail's own offer; `replaced` means that a newer copy came first. */
export type Reading = Content | { skipped: string } | 'empty' | 'own' | 'replaced';

export interface Change {
  /** The same for every program that sees this copy, where the system numbers its copies. */
  stamp?: string;
  /** Looks at the copy's types first, and never reads one that is marked as secret. */
  read(maxBytes: number): Promise<Reading>;
}

/** Data by MIME type. */
export type Offer = Record<string, Uint8Array>;

/** One connection to a system clipboard. */
export interface ClipboardSource {
  /** For `doctor` and `clip watch`, such as "X11 events (XFixes) on display :0". */
  readonly description: string;
  /** Resolves, with the reason in words, when the connection has ended. */
  readonly closed: Promise<string>;
  onChange?: (change: Change) => void;
  /** Puts data on the clipboard. On Linux it stays for as long as this connection lasts. */
  offer(formats: Offer): Promise<void>;
  close(): void;
}

export const MARKED_SECRET = { skipped: 'a password manager marked it as secret' };
export const NOT_HANDED_OVER = {
  skipped: 'the program that holds the clipboard did not hand it over',
};
export const OTHER_TYPE = { skipped: 'it is neither text nor a PNG picture' };

export const PNG = 'image/png';

/**
 * How long the program that holds a copy may be silent. One that is busy, or swapped out, takes
 * seconds, and waiting holds up no later copy.
 */
export const OWNER_PATIENCE_MS = 30_000;
