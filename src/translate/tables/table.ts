// Reads a table of replacements that was not written for Backtrail.
import { extname } from 'node:path';
import { oneLine } from '../../base/format';
import { COMBINES } from '../engine/characters';
import { MAX_RULE_FILE_LINES, MAX_RULE_LINE_LENGTH, MAX_TABLE_COLUMNS } from '../limits';
import { emptyRuleFile, type RuleFile } from '../rules/model';
import { Problems } from '../rules/problems';
import { findArrow, readArrows } from './arrows';
import { findLayout, type Layout } from './columns';
import { looksDelimited, readDelimited } from './delimited';
import { readJson } from './json';
import { rowAt, type Table, type TableOptions } from './model';

type TableReader = (text: string, problems: Problems) => Table | undefined;

/** The content decides before the name does: a list of arrows may well be called `.csv`. */
function findReader(text: string, path: string, insist: boolean): TableReader | undefined {
  const extension = extname(path).toLowerCase();
  const named = ['.csv', '.tsv', '.tab'].includes(extension);
  if (extension === '.json' || (!named && /^\s*(\{\s*"|\[\s*[[{])/.test(text))) return readJson;
  if (findArrow(text)) return readArrows;
  return named || insist || looksDelimited(text) ? readDelimited : undefined;
}

/** Nobody can see whether a cell is decomposed. Composed, it matches both spellings. */
const composed = (text: string): string =>
  text.replace(/\P{M}\p{M}+|[\u1100-\u11ff]+/gu, (letter) => letter.normalize());

function addRules(file: RuleFile, { from, to, rows }: Layout, problems: Problems): void {
  for (const { line, cells } of rows) {
    const [before, after] = [cells[from], cells[to]] as (string | undefined)[];
    const quoted = (): string => `"${oneLine(before ?? '', 40)}"`;
    if (Math.max(before?.length ?? 0, after?.length ?? 0) > MAX_RULE_LINE_LENGTH) {
      problems.error(rowAt(line), `A cell may have at most ${MAX_RULE_LINE_LENGTH} characters.`);
    } else if (!before) {
      if (after)
        problems.warning(rowAt(line), 'This row has nothing to look for, and is left out.');
    } else if (after === undefined) {
      if (!before.startsWith('#'))
        problems.warning(rowAt(line), `${quoted()} has no text to replace it, and is left out.`);
    } else if (/\p{Surrogate}/u.test(`${before} ${after}`)) {
      problems.error(rowAt(line), `The rule for ${quoted()} holds half of a character.`);
    } else {
      if (after === '')
        problems.warning(rowAt(line), `The cell beside ${quoted()} is empty, so it is deleted.`);
      file.from.push(COMBINES.test(before) ? composed(before) : before);
      file.to.push(after);
      file.lines.push(line);
    }
  }
}

/** Undefined if the text is no table, unless `options` say that it must be one. */
export function parseTable(
  whole: string,
  path: string,
  options: TableOptions = {},
): RuleFile | undefined {
  const text = whole.replace(/\r\n?/g, '\n');
  const read = findReader(text, path, Boolean(options.columns ?? options.noHeader));
  if (!read) return undefined;
  const problems = new Problems();
  const file: RuleFile = { ...emptyRuleFile(), isTable: true, problems: problems.list };
  const table = read(text, problems);
  if (!table) return file;
  const wide = table.rows.find(({ cells }) => cells.length > MAX_TABLE_COLUMNS);
  if (wide ?? table.rows.length > MAX_RULE_FILE_LINES) {
    const message = `A table may have at most ${MAX_RULE_FILE_LINES} rows and ${MAX_TABLE_COLUMNS} columns.`;
    problems.error(rowAt(wide?.line ?? 1), message);
    return file;
  }
  const layout = findLayout(table, options, problems);
  if ('names' in layout) return { ...file, columnsInDoubt: layout.names };
  addRules(file, layout, problems);
  return file;
}
