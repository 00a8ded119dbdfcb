// Finds where a table's rules start, and which two columns hold them.
import { oneLine } from '../../base/format';
import type { Problems } from '../rules/problems';
import { type Role, roleOf } from './headings';
import { type Row, rowAt, type Table, type TableOptions } from './model';

export interface Layout {
  from: number;
  to: number;
  rows: Row[];
}

/** The columns that the user could choose from, where the table does not say. */
export interface Doubt {
  names: string[] | undefined;
}

/** A header stands among this many rows at the top. */
const TOP_ROWS = 10;
/** Enough rows to see what a column holds. */
const SAMPLE_ROWS = 1000;

const filled = ({ cells }: Row): number => cells.filter(Boolean).length;
const isNumber = (cell: string): boolean => /^\d[\d.,]*$/.test(cell);

function columnsInUse(rows: Row[]): number[] {
  const used = new Set<number>();
  for (const { cells } of rows) cells.forEach((cell, column) => cell && used.add(column));
  return [...used].sort((a, b) => a - b);
}

/** The two columns that a row names, if it reads as a header. */
function namedColumns({ cells }: Row): number[] | undefined {
  const roles = cells.map(roleOf);
  const withRole = (role: Role): number[] => roles.flatMap((each, n) => (each === role ? [n] : []));
  const [from, to, languages] = [withRole('from'), withRole('to'), withRole('language')];
  if (from.length === 1 && to.length === 1) return [from[0], to[0]];
  if (languages.length === 2 && from.length + to.length === 0) return languages;
  const rest = cells.flatMap((cell, n) => (cell && roles[n] !== 'other' ? [n] : []));
  const known = roles.filter(Boolean).length;
  if (known < 2 && !(roles.includes('other') && rest.length === 2)) return undefined;
  // "find" twice is a rule, and so is "error,mistake".
  if (rest.length === 2 && !roles.includes('other') && roles[rest[0]] === roles[rest[1]])
    return undefined;
  return rest.length >= 2 ? rest : undefined;
}

/** Capitals in the first row and in no other suggest a header in words that are not known. */
function standsOut([first, ...rest]: Row[]): boolean {
  const capitals = ({ cells }: Row): number => cells.filter((cell) => /^\p{Lu}/u.test(cell)).length;
  const below = rest.slice(0, SAMPLE_ROWS);
  if (below.length < 2 || capitals(first) < Math.max(2, filled(first))) return false;
  return below.filter((row) => capitals(row) > 0).length <= below.length / 10;
}

/** Without a header: the only two columns, once numbering, counts and sparse notes are put aside. */
function evidentColumns(rows: Row[]): number[] {
  const used = columnsInUse(rows);
  if (used.length <= 2) return used;
  const sample = rows.slice(0, SAMPLE_ROWS).filter((row) => filled(row) > 1);
  const texts = used.filter((n) => sample.some(({ cells }) => cells[n] && !isNumber(cells[n])));
  const full = texts.filter((n) => sample.every(({ cells }) => cells[n]));
  // A row that is longer than the others may have a comma in a cell that lacks its quotes.
  const even = sample.every(({ cells }) => cells.length === sample[0].cells.length);
  if (texts[1] !== texts[0] + 1) return used;
  if (texts.length === 2) return texts;
  return even && full.length === 2 && full[1] === texts[1] ? full : used;
}

function findColumn(name: string, header: Row | undefined): number {
  const named = header?.cells.findIndex((cell) => cell?.toLowerCase() === name.toLowerCase()) ?? -1;
  if (named >= 0) return named;
  if (/^[1-9]\d*$/.test(name)) return Number(name) - 1;
  return /^[A-Z]$/i.test(name) ? parseInt(name, 36) - 10 : -1;
}

function findHeader(rows: Row[], { hasHeader }: Table, options: TableOptions): Row | undefined {
  if (hasHeader !== undefined) return hasHeader ? rows[0] : undefined;
  if (options.noHeader) return undefined;
  const top = rows.slice(0, TOP_ROWS);
  const names = options.columns?.filter((name) => !/^\d+$/.test(name)) ?? [];
  const has = ({ cells }: Row, name: string): boolean =>
    cells.some((cell) => cell.toLowerCase() === name.toLowerCase());
  const named = top.find((row) => names.length > 0 && names.every((name) => has(row, name)));
  if (named && names.some((name) => name.length > 1)) return named;
  // Above a header stand titles: single cells, or lines that an empty row parts from it.
  for (const [n, row] of top.entries()) {
    const first = top.slice(0, n).every((above) => filled(above) < 2);
    const apart = n > 0 && row.line > top[n - 1].line + 1 && n <= 3 && isTitleBlock(top, n);
    if ((first || apart) && filled(row) > 1 && namedColumns(row)) return row;
  }
  return undefined;
}

/** Rows such as "Exported:,2024-05-01" have two cells, but a title comes before them. */
const isTitleBlock = (top: Row[], end: number): boolean =>
  top.slice(0, end).some((row) => filled(row) < 2 || row.cells.length !== top[end].cells.length);

/** With no header, a title is a lone cell that has no delimiter after it, or an empty row below. */
function withoutTitle(rows: Row[], problems: Problems): Row[] {
  const start = rows.findIndex((row) => filled(row) > 1);
  if (start < 1 || start > TOP_ROWS) return rows;
  const title = rows.slice(0, start);
  const parted = rows[start].line > rows[start - 1].line + 1;
  if (!parted && title.some(({ cells }) => cells.length > 1)) return rows;
  const text = oneLine(title[0].cells.join(' '), 40);
  problems.warning(rowAt(title[0].line), `"${text}" is taken for a title, and is no rule.`);
  return rows.slice(start);
}

export function findLayout(
  table: Table,
  options: TableOptions,
  problems: Problems,
): Layout | Doubt {
  const all = table.rows.filter((row) => filled(row) > 0);
  if (all.length === 0) return { from: 0, to: 1, rows: [] };
  const header = findHeader(all, table, options);
  const rows = header ? all.slice(all.indexOf(header) + 1) : withoutTitle(all, problems);
  const top = header ?? rows[0];
  const width = all.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const doubt = (message: string): Doubt => {
    problems.error(rowAt(top.line), message);
    return {
      names: width < 2 ? undefined : Array.from({ length: width }, (_, n) => top.cells[n] ?? ''),
    };
  };
  const listed = oneLine(top.cells.map((cell, n) => `${n + 1} "${cell}"`).join(', '), 200);

  if (options.columns) {
    const [from, to] = options.columns.map((name) => findColumn(name, header));
    const wrong = [from, to].findIndex((column) => column < 0 || column >= width);
    if (wrong >= 0)
      return doubt(`There is no column "${options.columns[wrong]}". There are: ${listed}.`);
    if (from === to) return doubt('FROM and TO must be different columns.');
    if (!header && !options.noHeader && table.hasHeader === undefined && standsOut(rows))
      problems.warning(
        rowAt(top.line),
        'This row is taken for a rule. If it is a header, give --columns its names.',
      );
    return { from, to, rows };
  }
  if (table.hasHeader === false) return { from: 0, to: 1, rows };
  const found = (header && namedColumns(header)) ?? evidentColumns(rows);
  if (found.length > 2)
    return doubt(`Which two columns hold the rules? Choose with --columns FROM,TO: ${listed}.`);
  if (width < 2)
    return doubt('A table needs two columns, with commas, semicolons or tabs between.');
  const [from, to = from + 1] = found;
  if (header || options.noHeader || !standsOut(rows)) return { from, to, rows };
  const names = oneLine(`${top.cells[from]},${top.cells[to]}`, 80);
  return doubt(`Is this row a header? If so, give --columns "${names}"; if not, --no-header.`);
}
