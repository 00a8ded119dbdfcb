import { fileURLToPath } from 'node:url';
import { readClip, type StoredClip } from '../clips/clips';
import { isInFolders } from '../commands/filters';
import { fold } from '../search-index/fold';
import type { Store, Value } from '../store/store';
import { bestLine, MAX_LINE_CHARS } from './best-line';
import { matchExpression, matchingIds, pageSizes } from './postings';
import type { Candidate, Hit, ParsedQuery } from './query';
import { holdsTerm } from './terms';

/** Up to this many candidates are sorted; more are picked out of all the clips in order. */
const MAX_SORTED_CLIPS = 512;

type Place = [position: number, id: number];

const readPlaces = (store: Store, source: string, ...values: Value[]): Place[] =>
  JSON.parse(
    store.get<{ places: string }>(
      `SELECT json_group_array(json_array(position, id)) AS places FROM (
         SELECT position, id FROM clips WHERE ${source} ORDER BY position DESC, id DESC LIMIT ?)`,
      ...values,
    )!.places,
  ) as Place[];

/** Clips move to the top when they are copied again, so their ids say nothing of their order. */
function* allPlaces(store: Store): Generator<Place> {
  let after: Place = [Number.MAX_SAFE_INTEGER, 0];
  for (const size of pageSizes()) {
    const page = readPlaces(store, '(position, id) < (?, ?)', ...after, size);
    yield* page;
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
  const { terms } = query;
  const folded = fold(clip.text);
  if (!terms.every((term) => holdsTerm(term, folded, clip.text!))) return undefined;
  const lead = terms[0] ?? { words: [], folded: /\S/.exec(folded)?.[0] ?? '' };
  const { text, match } = bestLine(clip.text, folded, lead, terms);
  const hit: Hit = { kind: 'clip', id: clip.id, at: clip.position, text, match };
  if (clip.text.length > MAX_LINE_CHARS) return hit;
  const textColumn = clip.text.indexOf(text) + match.textColumn;
  return { ...hit, text: clip.text, match: { ...match, textColumn } };
}

export function* clipCandidates(store: Store, query: ParsedQuery): Generator<Candidate> {
  const candidate = ([at, id]: Place): Candidate => ({
    at,
    check: () => check(readClip(store, id), query),
  });
  const match = matchExpression('clip', query.words);
  const idsUpTo = (last: number, limit: number): number[] =>
    match ? matchingIds(store, 'clip', match, [0, last], limit) : [];
  const ids = idsUpTo(Number.MAX_SAFE_INTEGER, MAX_SORTED_CLIPS);
  if (match && ids.length < MAX_SORTED_CLIPS) {
    const among = 'id IN (SELECT value FROM json_each(?))';
    yield* readPlaces(store, among, JSON.stringify(ids), ids.length).map(candidate);
    return;
  }
  // A common word is in thousands of clips, whose ids are read only if the search gets that far.
  const highest = new Set(ids);
  const lowest = ids.at(-1) ?? 0;
  let others: Set<number> | undefined;
  const mayHold = (id: number): boolean =>
    !match || (id >= lowest ? highest : (others ??= new Set(idsUpTo(lowest, -1)))).has(id);
  for (const place of allPlaces(store))
    yield mayHold(place[1]) ? candidate(place) : { at: place[0] };
}
