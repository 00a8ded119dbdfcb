// `history` and `pipe` are shell functions. They call us, and run the code that we answer with.
import { writeFileSync } from 'node:fs';
import type { ShellKind } from '../../console/shells/quote';

const CODE_DESCRIPTOR = 3;

/** The shell whose function made this call, if one did. */
export const callingShell = (): ShellKind | undefined =>
  process.env.BACKTRAIL_HOOK as ShellKind | undefined;

export const answerHook = (code: string): void => writeFileSync(CODE_DESCRIPTOR, code);
