import { indexSomeOutput } from '../commands/output';
import { mergeSomeSegments } from '../search-index/tables';
import type { Store } from '../store/store';
import { readLimits, storeBytes } from './limits';
import { pruneByAge, pruneBySize, type Pruned } from './prune';
import { noteTidying } from './tidy-due';

/** The work of `backtrail tidy`: indexes the output that waits, and applies the limits. */
export function tidy(store: Store): { pruned: Pruned; bytes: number } {
  const limits = readLimits(store.home);
  return store.read(() => {
    const pruned = pruneByAge(store, limits);
    while (indexSomeOutput(store)) noteTidying(store);
    while (mergeSomeSegments(store)) noteTidying(store);
    pruneBySize(store, limits, pruned);
    noteTidying(store, 0);
    return { pruned, bytes: storeBytes(store) };
  });
}
