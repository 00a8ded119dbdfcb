import { findAssignments } from './secret-rules/assignments';
import type { Span } from './secret-rules/finder';
import { PATTERN_FINDERS } from './secret-rules/patterns';
import { findPrivateKeys } from './secret-rules/private-keys';
import { compilePatterns, trailSettings } from './settings';

/** What stands in a secret's place. */
export const MASK = '«masked»';

export const isMasked = (text: string): boolean => text.includes(MASK);

function* findSecrets(text: string, userPatterns: RegExp[]): Generator<Span> {
  for (const find of [...PATTERN_FINDERS, findAssignments, findPrivateKeys]) yield* find(text);
  for (const pattern of userPatterns) {
    for (const { 0: match, index } of text.matchAll(pattern))
      if (match) yield [index, index + match.length];
  }
}

/** Replaces every secret. `userPatterns` have the g flag. */
export function maskSecrets(text: string, userPatterns: RegExp[] = []): string {
  const spans = [...findSecrets(text, userPatterns)].sort((a, b) => a[0] - b[0]);
  let [masked, done] = ['', 0];
  for (const [start, end] of spans) {
    if (start >= done) masked += text.slice(done, start) + MASK;
    done = Math.max(done, end);
  }
  return masked + text.slice(done);
}

/** Whether text holds a secret, by the built-in rules or the user's patterns. */
export function holdsSecret(text: string, home?: string): boolean {
  const userPatterns = compilePatterns(trailSettings(home), 'secretPatterns', 'gm');
  for (const [start, end] of findSecrets(text, userPatterns))
    if (text.slice(start, end) !== MASK) return true;
  return false;
}
