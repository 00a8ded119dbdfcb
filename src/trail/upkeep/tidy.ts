import { indexBacklog, indexSomeOutput } from '../search-index/build-segments';
import { MAX_SEGMENT_CHUNKS } from '../search-index/posting-rows';
import { mergeSomeSegments } from '../search-index/tables';
import { sleep } from '../store/file';
import { removeSomeRetiredIndex } from '../store/retired-index';
import type { Store } from '../store/store';
import { unwipedChunks } from '../store/wipe';
import { readLimits, storeBytes } from './limits';
import { pruneByAge, pruneBySize, type Pruned } from './prune';
import { isScrubOwed, releaseFreePages, scrub } from './scrub';
import { isIndexingDue, noteTidying } from './tidy-due';

/** In the background, a wipe waits for so many ids; the next forgetting has no more to look at. */
const MAX_UNWIPED_CHUNKS = 4096;
/** While output pours in, indexing waits for it, since small segments have to be made again. */
const GATHER = { stepMs: 250, steps: 40, pouringChunks: 8 };

const lastChunkId = (store: Store): number =>
  store.get<{ id: number | null }>('SELECT max(id) AS id FROM chunks')!.id ?? 0;

function gatherOutput(store: Store): void {
  for (let step = 0; step < GATHER.steps; step++) {
    const before = lastChunkId(store);
    if (indexBacklog(store, MAX_SEGMENT_CHUNKS).chunks === MAX_SEGMENT_CHUNKS) return;
    sleep(GATHER.stepMs);
    if (lastChunkId(store) - before < GATHER.pouringChunks) return;
  }
}

/** What running commands print meanwhile is left for later, or this might never end. */
function indexOutput(store: Store): void {
  const lastId = lastChunkId(store);
  while (indexSomeOutput(store, lastId)) noteTidying(store);
}

/** The work of `backtrail tidy`: indexes the output that waits, and applies the limits. */
export function tidy(store: Store, isBackground = false): { pruned: Pruned; bytes: number } {
  const limits = readLimits(store.home);
  return store.read(() => {
    while (removeSomeRetiredIndex(store)) noteTidying(store);
    const pruned = pruneByAge(store, limits);
    do {
      if (isBackground && isIndexingDue(store)) gatherOutput(store);
      indexOutput(store);
      while (mergeSomeSegments(store)) noteTidying(store);
      const mustWipe = isScrubOwed(store) || unwipedChunks(store) > MAX_UNWIPED_CHUNKS;
      if (mustWipe || !isBackground) scrub(store);
      else releaseFreePages(store);
    } while (pruneBySize(store, limits, pruned) || (isBackground && isIndexingDue(store)));
    noteTidying(store, 0);
    return { pruned, bytes: storeBytes(store) };
  });
}
