// Changes to a unit's history: duplicates, limits and deletion.
import { deleteClips, findClip, insertClip, moveClip, readClip } from '../../trail/clips/clips';
import { holdClip } from '../../trail/clips/held';
import { oldestUnpinned, placeOfItem } from '../../trail/clips/list';
import { readUnit } from '../../trail/clips/units';
import { stopErasing } from '../../trail/search-index/tables';
import type { Store } from '../../trail/store/store';
import { forget, forgetClipsOf } from '../../trail/upkeep/forget';
import type { Content, Origin } from '../content';
import { type ClipSettings, clipSettings } from '../settings';
import { removeViewerFiles } from '../actions/viewer';

export interface Added {
  id: number;
  /** False if the history had this clip already. */
  isNew: boolean;
}

/** Drops the oldest clips that are over the limits, but never a pinned or the current one. */
function prune(store: Store, unit: number, newest: number, settings: ClipSettings): void {
  for (;;) {
    const { items, size, current } = readUnit(store, unit);
    if (items <= Math.max(1, settings.maxClips) && size <= settings.maxHistorySize) return;
    const oldest = oldestUnpinned(store, unit, [newest, current ?? newest]);
    if (oldest === undefined) return;
    stopErasing(store, 'clip');
    deleteClips(store, [oldest]);
  }
}

/** Puts content at the top of the history. The caller has asked `skipReason`. */
export function addToHistory(
  store: Store,
  unit: number,
  content: Content,
  settings: ClipSettings,
  origin?: Origin,
): Added {
  return store.write(() => {
    const { duplicates, ignoreCase } = settings;
    const top = placeOfItem(store, unit, 0);
    const match =
      duplicates === 'keep' ? undefined : findClip(store, { unit, ...content }, ignoreCase);
    const counts = match !== undefined && (duplicates !== 'matchLast' || match === top?.id);
    const twin = counts ? readClip(store, match) : undefined;
    const now = Date.now();

    if (twin && twin.text === content.text) {
      moveClip(store, twin.id, Math.max(now, top!.position + 1), origin);
      return { id: twin.id, isNew: false };
    }
    // A twin with other line ends or case gives way, so that a paste gives what was last copied.
    if (twin) deleteClips(store, [twin.id]);
    const id = insertClip(store, {
      unit,
      ...content,
      origin,
      pinned: twin?.pinned,
      createdAt: twin?.createdAt ?? now,
      // The clock can be set back.
      position: Math.max(now, top?.position ?? 0),
    });
    prune(store, unit, id, settings);
    return { id, isNew: !twin };
  });
}

/** Deletes clips so that no file holds them any more. */
export function eraseClips(store: Store, ids: number[]): void {
  forget(store, ids);
  removeViewerFiles(clipSettings(store.home), store.home);
}

export function eraseHistory(store: Store, unit: number, pinnedToo: boolean): void {
  holdClip(store.home, unit, undefined);
  forgetClipsOf(store, unit, pinnedToo);
  removeViewerFiles(clipSettings(store.home), store.home);
}
