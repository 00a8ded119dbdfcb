// Clips and multiple cursors.
import { withLf } from '../content';

/** Start line and character, then end line and character. */
type Range = [number, number, number, number];

/** How many lines each cursor gave, if the copied text bears that out. */
export function cursorLines(text: string, ranges: Range[]): number[] | undefined {
  if (ranges.length < 2) return undefined;
  const counts = ranges
    .toSorted((a, b) => a[0] - b[0] || a[1] - b[1])
    .map(([startLine, , endLine]) => endLine - startLine + 1);
  return sum(counts) === text.split('\n').length ? counts : undefined;
}

/** A copy with nothing selected takes the line's end along, though its range does not. */
export const isWholeLine = (text: string, ranges: Range[]): boolean =>
  ranges.length === 1 && ranges[0][0] === ranges[0][2] && text.indexOf('\n') === text.length - 1;

/** Several clips as one text, each starting a line. */
export const joinClips = (texts: string[]): string =>
  texts.reduce((all, text) => (all.endsWith('\n') ? all + text : `${all}\n${text}`));

/**
 * The text for each cursor, from the top. A clip made with as many cursors is spread over them,
 * and so is one with as many lines if `spreadLines` is on; otherwise each gets the whole.
 */
export function spread(
  text: string,
  cursors: number,
  counts: unknown,
  spreadLines: boolean,
): string[] {
  const whole = withLf(text);
  if (cursors === 1) return [whole];
  const lines = whole.split('\n');
  // An imported origin can hold anything.
  if (
    Array.isArray(counts) &&
    counts.length === cursors &&
    sum(counts as number[]) === lines.length
  )
    return (counts as number[]).map((count) => lines.splice(0, count).join('\n'));
  if (lines.at(-1) === '') lines.pop();
  return spreadLines && lines.length === cursors ? lines : Array<string>(cursors).fill(whole);
}

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);
