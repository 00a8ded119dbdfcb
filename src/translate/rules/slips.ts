// Lines that are valid, but seldom mean what their writer thinks.
import { oneLine } from '../../base/format';
import { foldCase } from '../engine/characters';
import { findSeparator } from './lines';
import type { Fix, RuleFile } from './model';
import type { Problems } from './problems';

/** Editors put a blank after the `#` of a line that they comment out. */
export function warnOfHiddenRule(text: string, line: number, problems: Problems): void {
  if (!/^#[^ \t]/.test(text) || findSeparator(text) < 0) return;
  const hash = { line, column: 1, length: 1 };
  problems.warning(
    { ...hash, length: text.length },
    'This line is a comment. For a rule that starts with #, write \\#; for a comment, put a blank after the #.',
    [
      { kind: 'make-rule', span: hash, text: '\\#' },
      { kind: 'keep-comment', span: hash, text: '# ' },
    ],
  );
}

/** `color: #000` is text, but a `#` that stands apart looks like a comment. */
const TRAILING_COMMENT = /(?<=[ \t])#(?=[ \t])|(?<=\t| {2})#/;

export function warnOfTrailingComment(text: string, line: number, problems: Problems): void {
  if (!text.includes('#')) return;
  const start = findSeparator(text) + 2;
  const found = TRAILING_COMMENT.exec(text.slice(start));
  if (!found) return;
  const at = start + found.index;
  const moved = `# ${text.slice(at + 1).trim()}\n${text.slice(0, at).trimEnd()}`;
  problems.warning(
    { line, column: at + 1, length: text.length - at },
    'This is part of the replacement. A comment needs a line of its own; for a # in the text, write \\#.',
    [
      { kind: 'move-comment', span: { line, column: 1, length: text.length }, text: moved },
      { kind: 'keep-text', span: { line, column: at + 1, length: 1 }, text: '\\#' },
    ],
  );
}

export function warnOfRepeats(file: RuleFile, problems: Problems): void {
  const { from, to, lines, options } = file;
  const first = new Map<string, number>();
  for (const [rule, text] of from.entries()) {
    const key = options.case === 'exact' ? text : foldCase(text);
    const before = first.get(key);
    if (before === undefined) first.set(key, rule);
    // In a table that others keep, a row that only says the same again is not worth a word.
    else if (!file.isTable || foldCase(to[before]) !== foldCase(to[rule]))
      problems.warning(
        { line: lines[rule], column: 1, length: text.length },
        `Line ${lines[before]} already has a rule for "${oneLine(text, 40)}"; that one applies.`,
      );
  }
}

export function warnIfIdle(file: RuleFile, problems: Problems): void {
  const { from, to, options } = file;
  const acts = options.line > 0 || options.eol !== undefined || options.to !== undefined;
  const rewrites = (text: string, rule: number): boolean =>
    text !== to[rule] || options.case !== 'exact' || text.includes('\n');
  if (acts || from.some(rewrites)) return;
  const start = { line: 1, column: 1, length: 0 };
  const fixes: Fix[] = [{ kind: 'add-rule', span: start, text: 'FROM\\_TO\n' }];
  const advice = file.isTable
    ? 'A row needs a text and its replacement.'
    : 'A rule is a line FROM\\_TO. To read the file as a table, give --columns 1,2.';
  problems.warning(start, `No rule here changes anything. ${advice}`, fixes);
}
