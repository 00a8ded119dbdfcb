// The kinds of line in a rule file. syntaxes/translate.tmLanguage.json tells them apart alike.
import { readEscape } from './escapes';
import type { Field } from './model';
import type { Problems } from './problems';

export type LineKind = 'blank' | 'comment' | 'variable' | 'rule' | 'entry';

/** An entry, even if a Windows path in it holds `\_`. */
const QUOTED_ENTRY = /^[ \t]*(?![ \t#])(?:"[^"]*"|[^ \t"\\]+)[ \t]+"[^"]*"[ \t]+"[^"]*"[ \t]*$/;

const isBlank = (code: number): boolean => code === 0x20 || code === 0x09;

/** Where `\_` is, or -1. */
export function findSeparator(line: string): number {
  let index = line.indexOf('\\');
  while (index >= 0 && line[index + 1] !== '_') index = line.indexOf('\\', index + 2);
  return index;
}

export function kindOfLine(line: string): LineKind {
  if (line[0] === '#') return 'comment';
  if (line[0] === '$') return 'variable';
  if (findSeparator(line) >= 0) return QUOTED_ENTRY.test(line) ? 'entry' : 'rule';
  const first = /[^ \t]/.exec(line)?.[0];
  return first === undefined ? 'blank' : first === '#' ? 'comment' : 'entry';
}

function readSide(
  text: string,
  start: number,
  end: number,
  line: number,
  problems: Problems,
): string {
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  let side = '';
  for (let at; (at = text.indexOf('\\', start)) >= 0 && at < end;) {
    const escape = readEscape(text, at);
    if ('error' in escape)
      problems.error({ line, column: at + 1, length: escape.length }, escape.error);
    side += text.slice(start, at) + ('text' in escape ? escape.text : text.slice(at, at + 2));
    start = at + escape.length;
  }
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return side + text.slice(start, end);
}

/** FROM and TO of a line whose kind is `rule`. */
export function readRule(text: string, line: number, problems: Problems): [string, string] {
  const separator = findSeparator(text);
  const from = readSide(text, 0, separator, line, problems);
  if (from === '') {
    const message = 'A rule needs text before \\_. Write a space as "\\ ".';
    problems.error({ line, column: separator + 1, length: 2 }, message);
  }
  return [from, readSide(text, separator + 2, text.length, line, problems)];
}

/** Splits at blanks, except inside quotes. Undefined if the quotes are wrong. */
export function readFields(text: string, line: number, problems: Problems): Field[] | undefined {
  const fields: Field[] = [];
  for (const { 0: whole, 1: quoted, 2: after, index } of text.matchAll(
    /"([^"]*)"([^ \t]*)|[^ \t]+/g,
  )) {
    const span = { line, column: index + 1, length: whole.length };
    if (after || (quoted === undefined && whole[0] === '"')) {
      problems.error(span, after ? 'A blank must follow the closing quote.' : 'Unclosed quote.');
      return undefined;
    }
    fields.push({ ...span, text: quoted ?? whole });
  }
  return fields;
}
