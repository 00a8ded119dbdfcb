// `history` and `pipe` are shell functions. They call us, and run the code that we answer with.
import { writeFileSync } from 'node:fs';
import type { Shell } from '../../console/shells/shell';
import { shellNamed } from '../../console/shells/table';
import { print, printText } from '../output';

const CODE_DESCRIPTOR = 3;

/** The shell whose function made this call, if one did. */
export const callingShell = (): Shell | undefined => shellNamed(process.env.BACKTRAIL_HOOK);

/** `listing` is for the user, and comes before what the code does. */
export async function answerHook(code: string, listing = ''): Promise<void> {
  const encoded = callingShell()?.encodeAnswer?.(code, listing);
  if (encoded !== undefined) return print(encoded);
  writeFileSync(process.env.BACKTRAIL_CODE_FILE ?? CODE_DESCRIPTOR, code);
  await printText(listing);
}
