// GNOME's mutter saves each copy in one format, and offers that when the copying program quits or
// clears the clipboard. The password hint is lost on the way (mutter's meta-clipboard-manager.c).
import { PASSWORD_HINT } from '../mime';

/** What every owner lists, and the names that mutter adds for X11 programs. */
const NOT_FORMATS = ['TARGETS', 'TIMESTAMP', 'MULTIPLE', 'SAVE_TARGETS', 'UTF8_STRING', 'STRING'];

/** `unknown` stands for a copy that was gone before it had listed its types. */
export type Listed = string[] | 'unknown';

/** Whether a copy of these types may be the one before it again, which was or may have been secret. */
export function maySecretBeOfferedAgain(before: Listed, types: string[]): boolean {
  if (before !== 'unknown' && !before.includes(PASSWORD_HINT)) return false;
  const formats = types.filter((type) => !NOT_FORMATS.includes(type));
  if (formats.length !== 1) return false;
  const [format] = formats;
  if (format.startsWith('text/plain')) return true;
  return format.startsWith('image/') && (before === 'unknown' || before.includes(format));
}
