import { countLineEnds } from '../../base/lines';
import { fold } from '../search-index/fold';
import type { Hit } from './query';
import { splitLines, type Term } from './terms';

/** A longer line is shown as the part around its match. */
export const MAX_LINE_CHARS = 500;
const LEAD_CHARS = 60;

export interface Line extends Required<Pick<Hit, 'text' | 'match'>> {
  /** How many of the terms it holds. */
  score: number;
}

function lineAround(text: string, index: number): [start: number, end: number] {
  const end = text.indexOf('\n', index);
  return [index > 0 ? text.lastIndexOf('\n', index - 1) + 1 : 0, end < 0 ? text.length : end];
}

function nthLine(text: string | Buffer, number: number): string {
  const nextEnd = (from: number): number =>
    typeof text === 'string' ? text.indexOf('\n', from) : text.indexOf(0x0a, from);
  let start = 0;
  while (number-- > 0) start = nextEnd(start) + 1;
  const end = nextEnd(start) < 0 ? text.length : nextEnd(start);
  const line =
    typeof text === 'string' ? text.slice(start, end) : text.toString('utf8', start, end);
  return line.replace(/\r$/, '');
}

/** Folding can change a text's length, so an offset in the folded line is traced back. */
function unfoldOffset(line: string, foldedLength: number, offset: number): number {
  if (line.length === foldedLength) return offset;
  let [low, high] = [0, line.length];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (fold(line.slice(0, middle)).length <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

function excerpt(line: string, column: number): [text: string, column: number] {
  if (line.length <= MAX_LINE_CHARS) return [line, column];
  const start = Math.max(0, column - LEAD_CHARS);
  const end = start + MAX_LINE_CHARS;
  const part = line.slice(start, end).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');
  const lead = start > 0 ? '…' : '';
  return [lead + part + (end < line.length ? '…' : ''), column - start + lead.length];
}

/** Where a term first matches in one line. */
export function matchIn(line: string, term: Term): [start: number, end: number] | undefined {
  if (term.pattern) {
    const match = term.pattern.exec(line);
    return match ? [match.index, match.index + match[0].length] : undefined;
  }
  const folded = fold(line);
  const start = folded.indexOf(term.folded);
  if (start < 0) return undefined;
  const unfold = (offset: number): number => unfoldOffset(line, folded.length, offset);
  return [unfold(start), unfold(start + term.folded.length)];
}

function describeLine(
  line: string,
  number: number,
  [column, end]: [number, number],
): Omit<Line, 'score'> {
  const [text, textColumn] = excerpt(line, column);
  return { text, match: { line: number, column, length: end - column, textColumn } };
}

function bestByFolded(
  folded: string,
  lead: Term,
  terms: Term[],
): { score: number; number: number } {
  let best = { score: -1, start: 0 };
  for (let index = folded.indexOf(lead.folded); index >= 0 && best.score < terms.length;) {
    const [start, end] = lineAround(folded, index);
    const line = folded.slice(start, end);
    const score = terms.filter((term) => line.includes(term.folded)).length;
    if (score > best.score) best = { score, start };
    index = folded.indexOf(lead.folded, end + 1);
  }
  return { score: best.score, number: countLineEnds(folded, best.start) };
}

function bestByPattern(text: string, lead: Term, terms: Term[]): { score: number; number: number } {
  let best = { score: -1, number: 0 };
  for (const [number, line] of splitLines(text).entries()) {
    if (!matchIn(line, lead)) continue;
    const score = terms.filter((term) => matchIn(line, term)).length;
    if (score > best.score) best = { score, number };
    if (score === terms.length) break;
  }
  return best;
}

/** Among the lines that hold `lead`, the first with the most of `terms`. `folded` is the text, folded. */
export function bestLine(text: string | Buffer, folded: string, lead: Term, terms: Term[]): Line {
  const { score, number } = lead.pattern
    ? bestByPattern(text.toString(), lead, terms)
    : bestByFolded(folded, lead, terms);
  const line = nthLine(text, number);
  return { score, ...describeLine(line, number, matchIn(line, lead) ?? [0, 0]) };
}
