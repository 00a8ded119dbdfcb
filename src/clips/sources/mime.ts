// Reading a copy by its MIME types, as X11 and Wayland both offer them.
import { decode, sniffEightBit } from '../../base/text-file';
import { pngContent, textContent } from '../content';
import { tooLarge } from '../settings';
import {
  MARKED_SECRET,
  NOT_HANDED_OVER,
  type Offer,
  OTHER_TYPE,
  PNG,
  type Reading,
} from './source';

export const PASSWORD_HINT = 'x-kde-passwordManagerHint';
/** Marks what Backtrail itself offers, which the history has already. */
const OWN_MARK = 'application/x-backtrail-clip';
/** In order of preference. Spreadsheets offer a picture of the cells beside their text. */
const READABLE = ['UTF8_STRING', 'text/plain;charset=utf-8', 'STRING', 'text/plain', PNG];
export const KNOWN_TYPES = [PASSWORD_HINT, OWN_MARK, ...READABLE];

/** `data` is missing if it was too large or no longer wanted. */
export type Answer = { size: number; data?: Buffer } | 'refused' | 'silent';

export const withOwnMark = (formats: Offer): Offer => ({
  ...formats,
  [OWN_MARK]: new Uint8Array(),
});

export async function readByType(
  types: string[],
  fetch: (type: string) => Promise<Answer>,
  maxBytes: number,
): Promise<Reading> {
  if (types.includes(PASSWORD_HINT)) return MARKED_SECRET;
  if (types.includes(OWN_MARK)) return 'own';
  const type = READABLE.find((name) => types.includes(name));
  if (!type) return types.length === 0 ? 'empty' : OTHER_TYPE;
  const answer = await fetch(type);
  if (typeof answer === 'string') return NOT_HANDED_OVER;
  const { size, data } = answer;
  if (!data) return { skipped: tooLarge(size, maxBytes) };
  if (size === 0) return 'empty';
  // STRING should be Latin-1, but many programs put UTF-8 into it, and some do the reverse.
  return type === PNG ? pngContent(data) : textContent(decode(data, sniffEightBit(data)));
}
