import { UsageError } from '../../base/errors';
import type { Options } from '../../translate/rules/model';

export const STANDARD_INPUT = '-';

export interface Flags {
  only?: string;
  inPlace?: boolean;
  dryRun?: boolean;
  json?: boolean;
  gitignore?: boolean;
  word?: boolean;
  case?: Options['case'];
  reverse?: boolean;
  columns?: string;
  /** False after --no-header. */
  header?: boolean;
  from?: string;
}

export function checkUsage(paths: string[], { only, inPlace, dryRun, json }: Flags): void {
  const piped = paths.includes(STANDARD_INPUT);
  if (only !== undefined && paths.length > 0)
    throw new UsageError('-o chooses entries of the file list, so it takes no FILE.');
  if (inPlace && (paths.length === 0 || piped))
    throw new UsageError('--in-place needs the files to change, and cannot change standard input.');
  if (piped && paths.indexOf(STANDARD_INPUT) !== paths.lastIndexOf(STANDARD_INPUT))
    throw new UsageError('Standard input can be read only once.');
  if (json && paths.length > 0 && !inPlace && !dryRun)
    throw new UsageError('With a FILE, --json needs --in-place or --dry-run.');
}
