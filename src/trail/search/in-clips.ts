import { fileURLToPath } from 'node:url';
import { readClip, type StoredClip } from '../clips/clips';
import { fold } from '../search-index/grams';
import type { Store } from '../store/store';
import { bestLine, MAX_LINE_CHARS } from './best-line';
import { matchExpression, matchingIds, pageSizes } from './postings';
import { type Candidate, type Hit, isInFolders, type ParsedQuery } from './query';

/** Up to this many candidates are sorted; more are picked out of all the clips in order. */
const MAX_SORTED_CLIPS = 1024;

type Place = [position: number, id: number];

/** Clips move to the top when they are copied again, so their ids say nothing of their order. */
function* newestFirst(store: Store, ids: number[] | undefined): Generator<Place> {
  const places = (source: string, ...values: (string | number)[]): Place[] =>
    JSON.parse(
      store.get<{ places: string }>(
        `SELECT json_group_array(json_array(position, id)) AS places FROM (
           SELECT position, id FROM clips WHERE ${source} ORDER BY position DESC, id DESC LIMIT ?)`,
        ...values,
      )!.places,
    ) as Place[];

  if (ids && ids.length <= MAX_SORTED_CLIPS) {
    yield* places('id IN (SELECT value FROM json_each(?))', JSON.stringify(ids), ids.length);
    return;
  }
  const wanted = ids && new Set(ids);
  let after: Place = [Number.MAX_SAFE_INTEGER, 0];
  for (const size of pageSizes()) {
    const page = places('(position, id) < (?, ?)', ...after, size);
    yield* page.filter(([, id]) => wanted?.has(id) ?? true);
    if (page.length < size) return;
    after = page[size - 1];
  }
}

function originPath({ origin }: StoredClip): string | undefined {
  try {
    // A remote window's files have another scheme, and the same path.
    return fileURLToPath(`file://${new URL((origin as { uri: string }).uri).pathname}`);
  } catch {
    return undefined;
  }
}

function check(clip: StoredClip | undefined, query: ParsedQuery): Hit | undefined {
  if (clip?.text === undefined) return undefined;
  if (query.folders && !isInFolders(originPath(clip), query.folders)) return undefined;
  const { words } = query;
  const folded = fold(clip.text);
  if (!words.every((word) => folded.includes(word))) return undefined;
  const lead = words[0] ?? /\S/.exec(folded)?.[0] ?? '';
  const { text, match } = bestLine(clip.text, folded, lead, words);
  const hit: Hit = { kind: 'clip', id: clip.id, at: clip.position, text, match };
  if (clip.text.length > MAX_LINE_CHARS) return hit;
  const textColumn = clip.text.indexOf(text) + match.textColumn;
  return { ...hit, text: clip.text, match: { ...match, textColumn } };
}

export function* clipCandidates(store: Store, query: ParsedQuery): Generator<Candidate> {
  const match = matchExpression('clip', query.words);
  const ids = match
    ? matchingIds(store, 'clip', match, [0, Number.MAX_SAFE_INTEGER], -1)
    : undefined;
  for (const [at, id] of newestFirst(store, ids))
    yield { at, check: () => check(readClip(store, id), query) };
}
