// CSV and TSV, as spreadsheets save them and as people type them.
import { CsvError, parse } from 'csv-parse/sync';
import type { Problems } from '../rules/problems';
import { type Row, rowAt, type Table } from './model';

const DELIMITERS = ['\t', ',', ';', '|'];
/** Enough to tell the delimiter by. */
const SAMPLE_CHARACTERS = 64 * 1024;
/** csv-parse would trim these like blanks, but in a table of replacements they are the point. */
const ODD_SPACE = /[^\S \t\n]/g;
/** Keeps them from the edge of a cell. It is no character, so no text has it. */
const GUARD = '\uffff';

function split(text: string, delimiter: string, quoting: boolean): Row[] {
  const guarded = text.replace(ODD_SPACE, `${GUARD}$&${GUARD}`);
  const records = parse(guarded, {
    delimiter,
    record_delimiter: '\n',
    quote: quoting ? '"' : null,
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
  });
  let next = 1;
  return records.map((record) => {
    const line = next++;
    for (const cell of record) if (cell.includes('\n')) next += cell.split('\n').length - 1;
    const cells = guarded === text ? record : record.map((cell) => cell.replaceAll(GUARD, ''));
    return { line, cells };
  });
}

/** A spreadsheet quotes cells between tabs too; other programs write a quote as it is. */
function splitAtTabs(text: string): Row[] {
  try {
    const rows = split(text, '\t', true);
    if (!rows.some(({ cells }) => cells.some((cell) => cell.includes('\t')))) return rows;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
  }
  return split(text, '\t', false);
}

/** For each delimiter, the share of rows that it cuts into the same number of cells. */
function shares(text: string): number[] {
  const lines = text
    .slice(0, SAMPLE_CHARACTERS)
    .replace(/(?<=^|[\t,;|] ?)"(?:[^"\t]|"")*"(?=$| ?[\t,;|])/gm, 'x')
    .split('\n')
    .filter((line) => line.trim() !== '');
  return DELIMITERS.map((delimiter) => {
    const widths = new Map<number, number>();
    for (const line of lines) {
      const width = line.split(delimiter).length;
      // Tabs are hardly ever text, so ragged rows do not count against them.
      const key = delimiter === '\t' ? 2 : width;
      if (width > 1) widths.set(key, (widths.get(key) ?? 0) + 1);
    }
    return Math.max(0, ...widths.values()) / Math.max(1, lines.length);
  });
}

export const looksDelimited = (text: string): boolean =>
  Math.max(...shares(withoutComments(text))) > 0.5;

/** Remarks above the table. A `#` with no blank after it is data, as in `#fff`. */
const withoutComments = (text: string): string =>
  text.replace(/^(?:(?:#(?: +[^\s,;|].*)?)?\n){1,1000}/, (block) => block.replace(/[^\n]/g, ''));

function findDelimiter(text: string, problems: Problems): string | undefined {
  const all = shares(text);
  const best = DELIMITERS.filter((_, n) => all[n] === Math.max(...all));
  if (Math.max(...all) === 0) return ',';
  if (best[0] !== ',' || best[1] !== ';') return best[0];
  problems.error(
    rowAt(1),
    'Both commas and semicolons could separate the columns. Add a first line "sep=;" or "sep=,".',
  );
  return undefined;
}

export function readDelimited(whole: string, problems: Problems): Table | undefined {
  const stated = /^"?sep=(.)"?(?=[,;\t]*\n)/i.exec(whole);
  const text = withoutComments(stated ? whole.slice(whole.indexOf('\n')) : whole);
  const delimiter = stated?.[1] ?? findDelimiter(text, problems);
  if (delimiter === undefined) return undefined;
  try {
    return { rows: delimiter === '\t' ? splitAtTabs(text) : split(text, delimiter, true) };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const unclosed = error.code === 'CSV_QUOTE_NOT_CLOSED';
    problems.error(
      rowAt(unclosed ? Number(error.records) + 1 : Number(error.lines)),
      `${unclosed ? 'A quote is not closed' : 'Text follows a closing quote'}. Put the cell in quotes, and double each quote inside it.`,
    );
    return undefined;
  }
}
