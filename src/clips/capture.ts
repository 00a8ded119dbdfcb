// Copies to the system clipboard, from any source, on their way into the history.
import { moveClip } from '../trail/clips';
import { readSummary } from '../trail/clips-list';
import { updateUnit } from '../trail/clips-units';
import type { Store } from '../trail/store';
import type { Content, Origin } from './content';
import { markSystemClipboard, setCurrent } from './current';
import { addToHistory, eraseClips } from './history';
import { excludingGlob, skipReason } from './rules';
import { clipSettings, sizeLimit, SYSTEM_UNIT } from './settings';
import { fingerprint, RecentCopies, type Sighting } from './sightings';
import type { Change } from './x11/selection';

export interface Copy extends Sighting {
  content: Content;
  origin?: Origin;
  /** The file that it was, or may have been, copied from. */
  file?: string;
}

/** Undefined for a copy that had been seen before. */
export type Outcome = { id: number } | { skipped: string } | undefined;

function skip(store: Store, skipped: string, content?: Content): Outcome {
  store.write(() => {
    markSystemClipboard(store, content);
    updateUnit(store, SYSTEM_UNIT, { skipped });
  });
  return { skipped };
}

/** For a copy that was not even read. */
export function recordSkip(store: Store, sighting: Sighting, reason: string): Outcome {
  // An owner that serves one reader at a time may have answered another window instead.
  return store.write(() =>
    new RecentCopies(store).withStamp(sighting) ? undefined : skip(store, reason),
  );
}

export function recordCopy(store: Store, copy: Copy): Outcome {
  const { content, origin, file } = copy;
  const settings = clipSettings(store.home);
  const glob = file && excludingGlob(file, settings.excludeFiles);
  const reason = glob
    ? `files that match ${glob} are excluded`
    : skipReason(store, SYSTEM_UNIT, content, settings);
  const print = fingerprint(content);

  const withdrawn: number[] = [];
  const outcome = store.write((): Outcome => {
    const recent = new RecentCopies(store);
    const earlier = recent.match(copy, print);
    if (earlier) {
      recent.save();
      const clip = earlier.id === undefined ? undefined : readSummary(store, earlier.id);
      if (!clip || 'put' in earlier.seenBy) return undefined;
      if (!glob && origin) moveClip(store, clip.id, clip.position, origin);
      if (!glob) return undefined;
      // A source that knew nothing of the file was quicker than the one that does.
      if (earlier.isNew) withdrawn.push(clip.id);
      return skip(store, reason!, content);
    }
    // Every source can tell the other reasons by itself, so those copies leave no note.
    if (reason && !glob) return skip(store, reason, content);
    if (reason) {
      recent.add(copy, print);
      recent.save();
      return skip(store, reason, content);
    }
    updateUnit(store, SYSTEM_UNIT, { current: null, skipped: null });
    const added = addToHistory(store, SYSTEM_UNIT, content, settings, origin);
    setCurrent(store, SYSTEM_UNIT, added.id);
    recent.add(copy, print, added);
    recent.save();
    return { id: added.id };
  });
  if (withdrawn.length > 0) eraseClips(store, withdrawn);
  return outcome;
}

export interface ChangeOptions {
  /** False only moves the mark of the current clip. */
  keep: boolean;
  file?: string;
}

/** Reads and records one change of the X11 clipboard. */
export async function recordChange(
  store: Store,
  change: Change,
  { keep, file }: ChangeOptions,
): Promise<Outcome> {
  const sighting: Sighting = { source: 'events', stamp: change.stamp, at: Date.now() };
  const reading = await change.read(sizeLimit(clipSettings(store.home)));
  if (reading === 'own' || reading === 'replaced') return undefined;
  const content = reading === 'empty' || 'skipped' in reading ? undefined : reading;
  if (reading === 'empty' || !keep) return void markSystemClipboard(store, content);
  return 'skipped' in reading
    ? recordSkip(store, sighting, reading.skipped)
    : recordCopy(store, { ...sighting, content: reading, file });
}
