// Copies to the system clipboard, from any source, on their way into the history.
import { moveClip } from '../../trail/clips/clips';
import { readSummary } from '../../trail/clips/list';
import { SYSTEM_UNIT } from '../../trail/clips/unit-numbers';
import { updateUnit } from '../../trail/clips/units';
import type { Store } from '../../trail/store/store';
import { secretsIn } from '../../trail/privacy/secrets';
import { Warning } from '../actions/session';
import { type Content, type Origin, textContent } from '../content';
import type { DoubtfulCopies } from './doubtful';
import { markSystemClipboard, setCurrent } from '../history/current';
import { type Added, addToHistory, eraseClips } from '../history/history';
import { exclusion, HOLDS_SECRET, skipReason } from './rules';
import { type ClipSettings, clipSettings, sizeLimit } from '../settings';
import { fingerprint, RecentCopies, type RecentCopy, type Sighting } from './sightings';
import type { Change } from '../sources/source';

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

function addCopy(store: Store, { content, origin }: Copy, settings: ClipSettings): Added {
  // The clip that was current until now may be pruned.
  updateUnit(store, SYSTEM_UNIT, { current: null, skipped: null });
  const added = addToHistory(store, SYSTEM_UNIT, content, settings, origin);
  setCurrent(store, SYSTEM_UNIT, added.id);
  return added;
}

export function recordCopy(store: Store, copy: Copy, doubtful?: DoubtfulCopies): Outcome {
  const { content, origin } = copy;
  const settings = clipSettings(store.home);
  const excluded = exclusion(copy.file, settings);
  const reason = excluded ?? skipReason(store, SYSTEM_UNIT, content, settings);
  const print = fingerprint(content);
  let withdrawn: number | undefined;

  function seenAgain({ id, isNew, seenBy }: RecentCopy): Outcome {
    const clip = id === undefined || 'put' in seenBy ? undefined : readSummary(store, id);
    if (clip && excluded) {
      // A source that knew nothing of the file was quicker than the one that does.
      if (isNew) withdrawn = id;
      return skip(store, excluded, content);
    }
    if (clip && origin) moveClip(store, clip.id, clip.position, origin);
    return undefined;
  }

  const outcome = store.write((): Outcome => {
    const recent = new RecentCopies(store);
    const earlier = recent.match(copy, print);
    if (earlier) return seenAgain(earlier);
    // Every source can tell the other reasons by itself, so those copies leave no note.
    if (excluded) recent.add(copy, print);
    if (reason) return skip(store, reason, content);
    const added = addCopy(store, copy, settings);
    recent.add(copy, print, added);
    return { id: added.id };
  });
  if (withdrawn !== undefined) eraseClips(store, [withdrawn]);
  const { text } = content;
  const held = excluded && text ? doubtful?.withText(text) : undefined;
  if (held) doubtful?.remove([held.listed.id]);
  if (text && outcome && reason === HOLDS_SECRET)
    doubtful?.add({ text, origin, spans: secretsIn(text, store.home) });
  return outcome;
}

/** Stores a doubtful copy after all, and returns its id. Every rule but that of secrets still holds. */
export function keepAnyway(store: Store, doubtful: DoubtfulCopies, id: number): number {
  const { text, origin } = doubtful.require(id);
  const [content, settings] = [textContent(text), clipSettings(store.home)];
  const reason = skipReason(store, SYSTEM_UNIT, content, settings);
  if (reason && reason !== HOLDS_SECRET)
    throw new Warning(`The copy was not kept, because ${reason}.`);
  const added = store.write(() => {
    updateUnit(store, SYSTEM_UNIT, { skipped: null });
    return addToHistory(store, SYSTEM_UNIT, content, settings, origin);
  });
  doubtful.remove([id]);
  return added.id;
}

export interface ChangeOptions {
  /** False only moves the mark of the current clip. */
  keep: boolean;
  file?: string;
}

/** Reads and records one change of the system clipboard. */
export async function recordChange(
  store: Store,
  change: Change,
  { keep, file }: ChangeOptions,
  doubtful?: DoubtfulCopies,
): Promise<Outcome> {
  const sighting: Sighting = { source: 'events', stamp: change.stamp, at: Date.now() };
  const reading = await change.read(sizeLimit(clipSettings(store.home)));
  if (reading === 'own' || reading === 'replaced') return undefined;
  const content = reading === 'empty' || 'skipped' in reading ? undefined : reading;
  if (reading === 'empty' || !keep) {
    markSystemClipboard(store, content);
    return undefined;
  }
  return 'skipped' in reading
    ? recordSkip(store, sighting, reading.skipped)
    : recordCopy(store, { ...sighting, content: reading, file }, doubtful);
}
