import { isAbsolute, relative } from 'node:path';
import { visible } from '../../base/format';
import type { Outcome } from '../../translate/files/run';
import { print, printJson, warn } from '../output';
import type { Flags } from './flags';

function shortPath(path: string): string {
  const near = relative('.', path);
  return near.startsWith('..') || isAbsolute(near) ? path : near;
}

function describe(outcome: Outcome, dryRun: boolean): string {
  const { status, replacements, source, destination } = outcome;
  if (status === 'binary') return 'skipped, a binary file';
  const count = `${replacements} replacement${replacements === 1 ? '' : 's'}`;
  const inPlace = source === destination;
  if (status === 'unchanged')
    return `${count}, ${inPlace ? 'unchanged' : `${shortPath(destination)} is up to date`}`;
  if (inPlace) return `${count}, ${dryRun ? 'would change' : 'written'}`;
  return `${count}, ${dryRun ? 'would write' : 'wrote'} ${shortPath(destination)}`;
}

export async function report(outcome: Outcome, { json, dryRun = false }: Flags): Promise<void> {
  if (outcome.error !== undefined) warn(outcome.error);
  if (json) await printJson(outcome);
  else if (outcome.status !== 'failed')
    await print(visible(`${outcome.name}: ${describe(outcome, dryRun)}\n`));
}
