import { resolve } from 'node:path';
import { UsageError } from '../../base/errors';

/** More would hold hundreds of megabytes in every console. */
export const MAX_BUFFER_LINES = 1_000_000;
/** The hardcopy that goes to `lp`. */
export const PRINTER = 'PRT:';

export const CB_TEMPLATE = '[-lLINES] [-h[NAME]] [-uLINES] [-t] [-oNAME] [-r] [-q] [-v]';

/** One call of `cb`. What is absent stays as it is. */
export interface BufferChange {
  limit?: number;
  /** An empty name ends the hardcopy. */
  hardcopy?: string;
  updateLines?: number;
  toggleStamps?: boolean;
  writeTo?: string;
  reset?: boolean;
  quit?: boolean;
  view?: boolean;
}

const SWITCHES = { t: 'toggleStamps', r: 'reset', q: 'quit', v: 'view' } as const;

function lineCount(option: string, value: string): number {
  if (/^\d+$/.test(value) && +value >= 1 && +value <= MAX_BUFFER_LINES) return Number(value);
  throw new UsageError(
    `-${option} needs a number from 1 to ${MAX_BUFFER_LINES} joined to it, as in -${option}100`,
  );
}

export function parseBufferOptions(words: string[]): BufferChange {
  const change: BufferChange = {};
  for (const word of words) {
    const option = word.startsWith('-') ? word.slice(1, 2).toLowerCase() : '';
    const value = word.slice(2);
    if (option === 'l') change.limit = lineCount(option, value);
    else if (option === 'u') change.updateLines = lineCount(option, value);
    else if (option === 'h')
      change.hardcopy = value.toUpperCase() === PRINTER ? PRINTER : value && resolve(value);
    else if (option === 'o' && value) change.writeTo = resolve(value);
    else if (option in SWITCHES && !value) change[SWITCHES[option as keyof typeof SWITCHES]] = true;
    else
      throw new UsageError(
        `"${word}" is no option of cb; values are joined to their option: cb ${CB_TEMPLATE}`,
      );
  }
  return change;
}
