// Finding clips for the view, the picker, and Next and Previous Clip.
import { readClip } from '../../trail/clips/clips';
import {
  type ClipSummary,
  clipsAmong,
  itemOfClip,
  newestClips,
  newestTextClips,
  placeOfItem,
  PREVIEW_BYTES,
  readSummary,
} from '../../trail/clips/list';
import { readUnit } from '../../trail/clips/units';
import { fold } from '../../trail/search-index/fold';
import { bestLine } from '../../trail/search/best-line';
import { matchExpression, matchingIds } from '../../trail/search/postings';
import { queryWords, wordTerm } from '../../trail/search/terms';
import type { Store } from '../../trail/store/store';
import type { ListedClip } from '../capture/doubtful';
import { countLines } from '../content';

/** A larger clip is not read for a list, which gives its size in place of its lines. */
const MAX_COUNTED_BYTES = 128 * 1024;

export interface Page {
  clips: ListedClip[];
  hasMore: boolean;
}

export interface Found extends ListedClip {
  /** The line that matches best, unless it is the first. */
  line?: string;
}

export function withLines<T extends ListedClip>(store: Store, clip: T): T {
  if (clip.lines || clip.preview === undefined || clip.size > MAX_COUNTED_BYTES) return clip;
  const text = clip.size > PREVIEW_BYTES ? readClip(store, clip.id)?.text : clip.preview;
  return { ...clip, lines: countLines(text ?? '') };
}

export function readPage(store: Store, unit: number, pinned: boolean, limit: number): Page {
  return store.read(() => {
    const ids = newestClips(store, unit, pinned, limit + 1);
    const clips = ids.slice(0, limit).flatMap((id) => readSummary(store, id) ?? []);
    return { clips: clips.map((clip) => withLines(store, clip)), hasMore: ids.length > limit };
  });
}

/** The index only narrows the search down, so each candidate's whole text is checked. */
function check(store: Store, id: number, words: string[]): Found | undefined {
  const summary = readSummary(store, id);
  if (summary?.preview === undefined) return undefined;
  if (words.length === 0) return summary;
  const text = readClip(store, id)?.text ?? '';
  const folded = fold(text);
  if (!words.every((word) => folded.includes(word))) return undefined;
  const best = bestLine(text, folded, wordTerm(words[0]), words.map(wordTerm));
  return { ...summary, line: best.match.line > 0 || best.text[0] === '…' ? best.text : undefined };
}

/** The newest text clips that hold all the words, and after them the older pinned ones that do. */
export function searchClips(store: Store, unit: number, query: string, limit: number): Found[] {
  const words = queryWords(query);
  return store.read(() => {
    const match = matchExpression('clip', words);
    const pinned = new Set(newestClips(store, unit, true, limit));
    const candidates = match
      ? clipsAmong(store, unit, matchingIds(store, 'clip', match, [0, Number.MAX_SAFE_INTEGER], -1))
      : new Set([...newestTextClips(store, unit, limit), ...pinned]);
    const found: Found[] = [];
    for (const id of candidates) {
      const clip = (found.length < limit || pinned.has(id)) && check(store, id, words);
      if (clip) found.push(clip);
    }
    return found;
  });
}

export interface Step {
  /** 1 goes down the list, to the older clip. */
  by: 1 | -1;
  /** With no selection, starts from the end of the list that `by` leads away from. */
  autoSelect: boolean;
  textOnly: boolean;
}

/** The clip beside the selected one, with its item number. */
export function neighbour(
  store: Store,
  unit: number,
  { by, autoSelect, textOnly }: Step,
): (ClipSummary & { item: number }) | undefined {
  return store.read(() => {
    const { selected, items } = readUnit(store, unit);
    if (selected === null && !autoSelect) return undefined;
    const from = selected === null ? (by > 0 ? -1 : items) : itemOfClip(store, selected);
    for (let item = from + by; ; item += by) {
      const place = placeOfItem(store, unit, item);
      const clip = place && readSummary(store, place.id);
      if (!clip || !textOnly || clip.preview !== undefined) return clip && { ...clip, item };
    }
  });
}
