// Lines of `a->b`, as codespell keeps them.
import { oneLine } from '../../base/format';
import type { Problems } from '../rules/problems';
import { type Row, rowAt, type Table } from './model';

const ARROWS = ['->', '=>', '→'];
const SAMPLE_CHARACTERS = 64 * 1024;

const trim = (text: string): string => text.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, '');

/** The arrow that most lines have between two words. In `->,→` it is a cell instead. */
export function findArrow(text: string): string | undefined {
  const lines = text
    .slice(0, SAMPLE_CHARACTERS)
    .split('\n')
    .filter((line) => /^\s*[^#\s]/.test(line));
  const parts = (arrow: string) => (line: string) => {
    const at = line.indexOf(arrow);
    return at > 0 && !/[,;]|\t\s*\S/.test(line.slice(0, at).trim());
  };
  return ARROWS.find((arrow) => lines.filter(parts(arrow)).length * 2 > lines.length);
}

export function readArrows(text: string, problems: Problems): Table | undefined {
  const arrow = findArrow(text) ?? ARROWS[0];
  const rows: Row[] = [];
  const choices: Row[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    if (/^\s*(#(\s|$)|$)/.test(line)) continue;
    const at = line.indexOf(arrow);
    if (at < 0 && line.startsWith('#')) continue;
    const sides = at < 0 ? [line] : [line.slice(0, at), line.slice(at + arrow.length)];
    const row = { line: index + 1, cells: sides.map(trim) };
    // After a comma codespell lists further corrections, or its reason for not making this one.
    (/[\p{L}\p{Nd}.'],( |$)/u.test(row.cells[1] ?? '') ? choices : rows).push(row);
  }
  if (choices.length > 0) {
    const [{ line, cells }] = choices;
    const others = choices.length > 1 ? ` So are ${choices.length - 1} more such lines.` : '';
    problems.warning(
      rowAt(line),
      `"${oneLine(cells[0], 40)}" is left out, since a comma after its replacement offers a choice.${others}`,
    );
  }
  return { rows, hasHeader: false };
}
