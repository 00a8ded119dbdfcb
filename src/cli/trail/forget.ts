import { UsageError } from '../../base/errors';
import { forget, forgetEverything, forgetMatching, unknownIds } from '../../trail/upkeep/forget';
import { print } from '../output';
import { withStore } from './with-store';
import { describeCounts } from './wording';

export interface ForgetOptions {
  matching?: string;
  all?: boolean;
}

export async function forgetEntries(
  ids: number[],
  { matching, all }: ForgetOptions,
): Promise<void> {
  if ([ids.length > 0, matching !== undefined, all].filter(Boolean).length !== 1)
    throw new UsageError('Say what to forget, in one way: ids, --matching TEXT or --all.');
  const counts = await withStore((store) => {
    if (all) return forgetEverything(store);
    if (matching !== undefined) return forgetMatching(store, matching);
    const unknown = unknownIds(store, ids);
    if (unknown.length === 0) return forget(store, ids);
    throw new Error(
      `No command or clip has the id ${unknown.join(' or ')}. Nothing was forgotten.`,
    );
  });
  await print(`Forgot ${describeCounts(counts)}.\n`);
}
