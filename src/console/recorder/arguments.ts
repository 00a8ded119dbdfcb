import { UsageError } from '../../base/errors';
import { readArgs } from '../../readargs/readargs';
import { fromArgv } from '../../readargs/words';

export const RECORDER_TEMPLATE = 'TO=ON,PROCESS/K/N,APPEND/S,OFF/S';
export const DEFAULT_RECORDING = 'recorder.output';

export interface RecorderArguments {
  to?: string;
  process?: number;
  append?: boolean;
  off?: boolean;
}

export function parseRecorderArguments(argv: string[]): RecorderArguments {
  // Beside "recorder off", a last "on" with no file can only mean the default file.
  const words =
    argv.at(-1)?.toUpperCase() === 'ON' && !/^(to|on)$/i.test(argv.at(-2) ?? '')
      ? argv.slice(0, -1)
      : argv;
  const args = readArgs<RecorderArguments>(RECORDER_TEMPLATE, fromArgv(words));
  if ('problem' in args)
    throw new UsageError(`${args.problem}; the template is ${RECORDER_TEMPLATE}`);
  const { to, append, off } = args.values;
  if (off && (to !== undefined || append)) throw new UsageError('OFF takes no file and no APPEND');
  if (to === '' || (to?.startsWith('-') && args.positional.includes('to'))) {
    throw new UsageError(`"${to}" is not a file's name; the template is ${RECORDER_TEMPLATE}`);
  }
  return args.values;
}
