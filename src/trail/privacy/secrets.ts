import { compilePatterns, trailSettings } from '../settings';
import type { KnownSecrets } from './known-secrets';
import { findByRules } from './secret-rules/all-rules';
import type { Span } from './secret-rules/finder';

/** What stands in a secret's place. */
export const MASK = '«masked»';

export const isMasked = (text: string): boolean => text.includes(MASK);

function* findSecrets(text: string, userPatterns: RegExp[]): Generator<Span> {
  yield* findByRules(text);
  for (const pattern of userPatterns) {
    for (const { 0: match, index } of text.matchAll(pattern))
      if (match) yield [index, index + match.length];
  }
}

/** In order, with those that overlap joined. */
export function joinSpans(spans: Span[]): Span[] {
  const joined: Span[] = [];
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}

/**
 * Where the secrets are, in order. `known` learns them, and adds those that it knew.
 * `userPatterns` have the g flag.
 */
export function secretSpans(text: string, userPatterns: RegExp[], known?: KnownSecrets): Span[] {
  const spans = [...findSecrets(text, userPatterns)];
  if (!known) return joinSpans(spans);
  for (const span of spans) known.addValue(text.slice(...span));
  return joinSpans(spans.concat(known.findValues(text)));
}

export function applyMask(text: string, spans: Span[]): string {
  let [masked, done] = ['', 0];
  for (const [start, end] of spans) {
    if (start >= done) masked += text.slice(done, start) + MASK;
    done = Math.max(done, end);
  }
  return masked + text.slice(done);
}

/** Where a copy holds secrets, by the built-in rules or the user's patterns. */
export function secretsIn(text: string, home?: string): Span[] {
  const userPatterns = compilePatterns(trailSettings(home), 'secretPatterns', 'gm');
  return secretSpans(text, userPatterns).filter((span) => text.slice(...span) !== MASK);
}
