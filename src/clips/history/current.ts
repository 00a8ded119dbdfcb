// What the store knows to be on a unit's clipboard.
import { findClip, readClip } from '../../trail/clips/clips';
import { holdClip, readHeldClip } from '../../trail/clips/held';
import { SYSTEM_UNIT } from '../../trail/clips/unit-numbers';
import { readUnit, updateUnit } from '../../trail/clips/units';
import type { Store } from '../../trail/store/store';
import { type Content, type Origin, withLf } from '../content';

/** Content, with its id and origin if it is in the history. */
export type Clip = Content & { id?: number; origin?: Origin };

export function storedClipboard(store: Store, unit: number): Clip | undefined {
  return store.read(() => {
    const { current } = readUnit(store, unit);
    return current === null ? readHeldClip(store.home, unit) : readClip(store, current);
  });
}

/** The selection follows the clipboard, so that Next Clip steps on from there. */
export function setCurrent(store: Store, unit: number, id: number | undefined): void {
  updateUnit(store, unit, { current: id ?? null, selected: id ?? null });
  holdClip(store.home, unit, undefined);
}

/** Marks the clip that matches what the system clipboard was seen to hold, and returns it. */
export function markSystemClipboard(store: Store, seen: Content | undefined): Clip | undefined {
  // One transaction, since another window may be adding this very clip.
  return store.write(() => {
    const known = storedClipboard(store, SYSTEM_UNIT);
    if (seen?.text !== undefined && known?.text !== undefined)
      if (withLf(seen.text) === withLf(known.text)) return known;
    // Where only text can be read, a picture or sound on the clipboard reads as no text.
    if (seen?.text === '' && known?.text === undefined) return known;

    const id = seen && findClip(store, { unit: SYSTEM_UNIT, ...seen });
    if (known || id !== undefined) setCurrent(store, SYSTEM_UNIT, id);
    return id === undefined ? undefined : readClip(store, id);
  });
}
