// JSON: an object of replacements, a list of pairs, or a list of records.
import { oneLine } from '../../base/format';
import { MAX_TABLE_COLUMNS } from '../limits';
import type { Problems } from '../rules/problems';
import { type Row, rowAt, type Table } from './model';

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** `{ "version": 1, "rules": [...] }` stands for its one list. */
function unwrap(value: unknown): unknown {
  if (!isNested(value) || Array.isArray(value)) return value;
  const all = Object.values(value);
  const [only, ...more] = all.filter(isNested);
  if (!only || more.length > 0) return value;
  const isTable = Array.isArray(only) ? only.some(isNested) : all.length === 1;
  return isTable ? only : value;
}

/** Undefined for what is no text, which then counts as a missing cell. */
const cellOf = (value: unknown): string | undefined =>
  typeof value === 'string' ? value : undefined;

/** For valid JSON. Read as numbers, 1.50 would become 1.5, and a long id would lose digits. */
const withNumbersQuoted = (json: string): string =>
  json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g, (token, number) =>
    number ? `"${token}"` : token,
  );

function rowsOf(entries: unknown[][]): Row[] {
  return entries.map((values, index) => {
    // Holes, unlike empty cells, never delete anything.
    const cells = new Array<string>(values.length);
    values.forEach((value, column) => {
      const cell = cellOf(value);
      if (cell !== undefined) cells[column] = cell;
    });
    return { line: index + 1, cells };
  });
}

function tableOf(value: unknown): Table | undefined {
  if (!isNested(value)) return undefined;
  if (!Array.isArray(value)) return { rows: rowsOf(Object.entries(value)), hasHeader: false };
  if (value.every(Array.isArray)) return { rows: rowsOf(value) };
  if (!value.every(isNested)) return undefined;
  const records = value as Record<string, unknown>[];
  const names = [...new Set(records.flatMap(Object.keys))];
  if (names.length > MAX_TABLE_COLUMNS) return undefined;
  const rows = rowsOf(records.map((record) => names.map((name) => record[name])));
  return { rows: [{ line: 1, cells: names }, ...rows], hasHeader: true };
}

export function readJson(text: string, problems: Problems): Table | undefined {
  let value: unknown;
  try {
    JSON.parse(text);
    value = JSON.parse(withNumbersQuoted(text));
  } catch (error) {
    const { message } = error as SyntaxError;
    const before = text.slice(0, Number(/position (\d+)/.exec(message)?.[1] ?? 0));
    problems.error(rowAt(before.split('\n').length), `This is not JSON: ${oneLine(message, 120)}`);
    return undefined;
  }
  const table = tableOf(unwrap(value));
  if (!table)
    problems.error(
      rowAt(1),
      'Expected {"from": "to"}, [["from", "to"]] or a list of records with the same fields.',
    );
  return table;
}
