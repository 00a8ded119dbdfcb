import { readClip } from '../clips/clips';
import { readLines } from '../commands/output';
import type { Store } from '../store/store';
import type { Hit } from './query';
import { splitLines } from './terms';

/** Up to `count` lines before and after the line of a hit in an output or a clip. */
export function hitContext(
  store: Store,
  { kind, id, match }: Hit,
  count: number,
): { before: string[]; after: string[] } | undefined {
  if (!match) return undefined;
  const [from, to] = [Math.max(0, match.line - count), match.line + count + 1];
  const lines =
    kind === 'clip'
      ? splitLines(store.read(() => readClip(store, id))?.text ?? '').slice(from, to)
      : readLines(store, id, from, to - from);
  return { before: lines.slice(0, match.line - from), after: lines.slice(match.line - from + 1) };
}
