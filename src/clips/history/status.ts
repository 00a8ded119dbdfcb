import { describeError } from '../../base/errors';
import { areClipsPaused, type UnitState, unitsInUse } from '../../trail/clips/units';
import { isPaused } from '../../trail/privacy/pause';
import type { Store } from '../../trail/store/store';
import type { DoubtfulCopies, ListedClip } from '../capture/doubtful';

/** Other processes' changes show within this time. One look is a read of a few rows. */
const LOOK_MS = 250;
/** A store that cannot be opened is tried less often. */
const TROUBLED_LOOK_MS = 5000;

export interface Status {
  units: UnitState[];
  /** What this window holds in memory, newest first. */
  doubtful: ListedClip[];
  paused?: 'clips' | 'trail';
  /** Why the store cannot be read. */
  trouble?: string;
}

function readStatus(getStore: () => Store): Omit<Status, 'doubtful'> {
  try {
    const store = getStore();
    const paused = isPaused(store.home) ? 'trail' : areClipsPaused(store) ? 'clips' : undefined;
    return { units: unitsInUse(store), paused };
  } catch (error) {
    return { units: [], trouble: describeError(error) };
  }
}

/** Reports the status whenever it changes. The function returned takes a look at once. */
export function watchStatus(
  getStore: () => Store,
  doubtful: DoubtfulCopies,
  report: (status: Status) => void,
): () => void {
  let last: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  return function reportIfChanged() {
    const status = { ...readStatus(getStore), doubtful: doubtful.list() };
    const json = JSON.stringify(status);
    if (json !== last) report(status);
    last = json;
    clearTimeout(timer);
    timer = setTimeout(reportIfChanged, status.trouble ? TROUBLED_LOOK_MS : LOOK_MS);
  };
}
