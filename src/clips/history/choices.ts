// What Paste from History offers: stored clips, doubtful copies, and what is on the clipboard.
import { findClip } from '../../trail/clips/clips';
import { newestClips, newestTextClips, readSummary } from '../../trail/clips/list';
import { SYSTEM_UNIT } from '../../trail/clips/unit-numbers';
import { secretsIn } from '../../trail/privacy/secrets';
import { fold } from '../../trail/search-index/fold';
import { queryWords } from '../../trail/search/terms';
import type { Store } from '../../trail/store/store';
import { type DoubtfulCopies, listUnstored } from '../capture/doubtful';
import { type Found, searchClips, withLines } from './browse';

/** The row for what is on the clipboard and in no list. */
export const CLIPBOARD_ID = 0;
/** A longer query is words that the user remembers, and loose matches would only be noise. */
const MAX_FUZZY_QUERY = 12;
/** Fuzzy matching reads the start of the newest clips. */
const FUZZY_CLIPS = 1000;
const FUZZY_CHARS = 200;
/** What fzf gives for each matched letter, before gaps cost and word starts pay. */
const SCORE_PER_LETTER = 16;

export interface Request {
  unit: number;
  query: string;
  limit: number;
  /** The system clipboard's text, if it was read. */
  clipboard?: string;
}

async function fuzzyMatches(store: Store, { unit, query, limit }: Request): Promise<Found[]> {
  const letters = query.replace(/\s/g, '');
  if (letters.length < 2 || letters.length > MAX_FUZZY_QUERY) return [];
  const { Fzf } = await import('fzf');
  const clips = store.read(() => {
    const ids = [
      ...newestClips(store, unit, true, limit),
      ...newestTextClips(store, unit, FUZZY_CLIPS),
    ];
    return [...new Set(ids)].flatMap((id) => readSummary(store, id) ?? []);
  });
  const selector = ({ preview = '' }: Found): string => preview.slice(0, FUZZY_CHARS);
  return new Fzf(clips, { selector, casing: 'case-insensitive', limit })
    .find(letters)
    .filter(({ score }) => score >= letters.length * SCORE_PER_LETTER)
    .map(({ item }) => item);
}

function unstoredChoices(store: Store, doubtful: DoubtfulCopies, request: Request): Found[] {
  const { unit, query, clipboard: text } = request;
  if (unit !== SYSTEM_UNIT) return [];
  const copies = doubtful
    .list()
    .map((listed) => ({ listed, text: doubtful.get(listed.id)?.text ?? '' }));
  if (
    text &&
    !doubtful.withText(text) &&
    store.read(() => findClip(store, { unit, text })) === undefined
  )
    copies.unshift({
      listed: listUnstored(CLIPBOARD_ID, { text, spans: secretsIn(text, store.home) }),
      text,
    });
  const words = queryWords(query);
  return copies
    .filter((copy) => words.every((word) => fold(copy.text).includes(word)))
    .map(({ listed }) => listed);
}

/** Those that hold the words, pinned ones first and then the newest; after them, loose matches. */
export async function listChoices(
  store: Store,
  doubtful: DoubtfulCopies,
  request: Request,
): Promise<Found[]> {
  const { unit, query, limit } = request;
  const exact = [
    ...unstoredChoices(store, doubtful, request),
    ...searchClips(store, unit, query, limit),
  ];
  exact.sort((a, b) => Number(b.pinned) - Number(a.pinned) || b.position - a.position);
  const listed = new Set(exact.map(({ id }) => id));
  const loose = exact.length < limit ? await fuzzyMatches(store, request) : [];
  const more = loose.filter(({ id }) => !listed.has(id)).slice(0, limit - exact.length);
  return store.read(() => [...exact, ...more].map((clip) => withLines(store, clip)));
}
