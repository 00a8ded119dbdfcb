import { wantsCommands } from '../commands/filters';
import { readRuns, RUN_SLACK_MS } from '../search-index/tables';
import type { Store } from '../store/store';
import { clipCandidates } from './in-clips';
import { commandCandidates } from './in-commands';
import { outputSources } from './in-output';
import type { Candidate, Hit, Kind, ParsedQuery, Query } from './query';
import { parseTerms } from './terms';

type Source = Iterator<Candidate, void>;

function sources(store: Store, query: ParsedQuery): Source[] {
  const wanted = (kind: Kind): boolean => (query.kind ?? kind) === kind;
  const all: Source[] = [];
  if (wanted('clip') && !wantsCommands(query)) all.push(clipCandidates(store, query));
  if (wanted('output') && query.terms.length > 0) all.push(...outputSources(store, query));
  if (wanted('command'))
    all.push(...readRuns(store, 'command').map((run) => commandCandidates(store, run, query)));
  return all;
}

/** Merges the sources newest first, advancing each only as far as that order needs. */
function* merge(all: Source[]): Generator<Candidate> {
  const heads: { source: Source; candidate: Candidate }[] = [];
  const advance = (source: Source): void => {
    const { value: candidate } = source.next();
    if (!candidate) return;
    const place = heads.findLastIndex((head) => head.candidate.at <= candidate.at) + 1;
    heads.splice(place, 0, { source, candidate });
  };
  all.toReversed().forEach(advance);
  for (let head; (head = heads.pop()); advance(head.source)) yield head.candidate;
}

/**
 * The newest hits, up to the one of which `isLast` says so. Once `cancelled` returns true, the search
 * ends with what it has. An output counts as new as the moment when its matching line was stored.
 */
export function searchUntil(
  store: Store,
  query: Query,
  isLast: (hit: Hit, count: number) => boolean,
  cancelled: () => boolean,
): Hit[] {
  const since = query.since ?? -Infinity;
  const terms = parseTerms(query);
  const parsed = { ...query, terms, words: terms.flatMap(({ words }) => words) };
  return store.snapshot(() => {
    const hits: Hit[] = [];
    const found = new Set<string>();
    for (const { at, check } of merge(sources(store, parsed))) {
      if (at < since - RUN_SLACK_MS || cancelled()) break;
      const hit = at >= since && check?.();
      // The chunks of one long output can fall into two runs.
      if (!hit || hit.at < since || found.has(hit.kind + hit.id)) continue;
      found.add(hit.kind + hit.id);
      if (isLast(hit, hits.push(hit))) break;
    }
    return hits.sort((a, b) => b.at - a.at || b.id - a.id);
  });
}

/** The newest `limit` hits. */
export const search = (
  store: Store,
  query: Query,
  limit: number,
  cancelled: () => boolean = () => false,
): Hit[] => searchUntil(store, query, (_, count) => count >= limit, cancelled);
