import { UsageError } from '../../base/errors';
import { readArgs } from '../../readargs/readargs';
import { fromArgv } from '../../readargs/words';

export const HISTORY_TEMPLATE =
  'LINES/N,START/N,LOAD/K,SAVE/K,SIZE/K/N,RUN/S,CLEAR/S,SHOW/S,NONUM/S';

export interface HistoryArguments {
  lines?: number;
  start?: number;
  load?: string;
  save?: string;
  size?: number;
  run?: boolean;
  clear?: boolean;
  show?: boolean;
  nonum?: boolean;
}

export function parseHistoryArguments(argv: string[]): HistoryArguments {
  let args = readArgs<HistoryArguments>(HISTORY_TEMPLATE, fromArgv(argv));
  if ('problem' in args) {
    // `history FILE` is `history load FILE`.
    const isName = !/^[-+]?\d+$/.test(argv[args.position] ?? '0');
    const asLoad = readArgs<HistoryArguments>(
      HISTORY_TEMPLATE,
      fromArgv(argv.toSpliced(args.position, 0, 'LOAD')),
    );
    if (!isName || 'problem' in asLoad)
      throw new UsageError(`${args.problem}; the template is ${HISTORY_TEMPLATE}`);
    args = asLoad;
  }
  const { values, positional } = args;
  for (const name of ['lines', 'start', 'size'] as const) {
    if ((values[name] ?? 0) < 0) throw new UsageError(`${name.toUpperCase()} cannot be negative`);
  }
  // Two bare numbers are start, then count; with RUN, so is one.
  const swaps =
    positional.includes('lines') &&
    (positional.includes('start') || (values.run && values.start === undefined));
  if (swaps) [values.start, values.lines] = [values.lines, values.start];
  if (!values.run) return values;
  if (values.start === undefined)
    throw new UsageError('RUN needs the number of an entry, as in "history run 5"');
  return { ...values, lines: values.lines ?? 1 };
}
