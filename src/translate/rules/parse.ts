import { oneLine } from '../../base/format';
import { foldCase } from '../engine/characters';
import { MAX_FILES, MAX_RULE_FILE_LINES, MAX_RULE_LINE_LENGTH } from '../limits';
import { kindOfLine, readFields, readRule } from './lines';
import type { Entry, RuleFile } from './model';
import { inOrder, Problems } from './problems';
import { VariableReader } from './variables';

function hasTooManyLines(text: string): boolean {
  if (text.length <= MAX_RULE_FILE_LINES) return false;
  const lineEnd = /\r\n?|\n/g;
  for (let lines = 0; lines < MAX_RULE_FILE_LINES; lines++) if (!lineEnd.test(text)) return false;
  return lineEnd.lastIndex < text.length;
}

function readEntry(text: string, line: number, problems: Problems): Entry | undefined {
  const fields = readFields(text, line, problems);
  if (!fields) return undefined;
  const [name, source, destination] = fields;
  const bad = fields.find((field) => field.text === '' || field.text.includes('\0'));
  if (fields.length === 3 && !bad) return { name, source, destination };
  problems.error(
    fields[3] ?? bad ?? { line, column: 1, length: text.length },
    'Expected a rule, FROM\\_TO, or an entry: name, source and destination, quoted where they hold spaces.',
  );
  return undefined;
}

function warnOfRepeats({ from, options }: RuleFile, lines: number[], problems: Problems): void {
  const first = new Map<string, number>();
  from.forEach((text, rule) => {
    const key = options.case === 'exact' ? text : foldCase(text);
    const before = first.get(key);
    if (before === undefined) return void first.set(key, lines[rule]);
    const message = `Line ${before} already has a rule for "${oneLine(text, 40)}"; that one applies.`;
    problems.warning({ line: lines[rule], column: 1, length: text.length }, message);
  });
}

/** Reads a rule file's text. Whatever is wrong with it is in `problems`. */
export function parseRuleFile(whole: string): RuleFile {
  const problems = new Problems();
  const file: RuleFile = {
    from: [],
    to: [],
    options: { line: 0, word: false, case: 'exact' },
    entries: [],
    assigns: [],
    problems: problems.list,
  };
  if (hasTooManyLines(whole)) {
    const message = `A rule file may have at most ${MAX_RULE_FILE_LINES} lines. Split it.`;
    problems.error({ line: MAX_RULE_FILE_LINES + 1, column: 1, length: 1 }, message);
    return file;
  }

  const variables = new VariableReader(file, problems);
  const ruleLines: number[] = [];
  let listStarted = false;
  for (const [index, text] of whole.split(/\r\n?|\n/).entries()) {
    const line = index + 1;
    const all = { line, column: 1, length: text.length };
    if (text.length > MAX_RULE_LINE_LENGTH) {
      problems.error(all, `A line may have at most ${MAX_RULE_LINE_LENGTH} characters.`);
      continue;
    }
    const kind = kindOfLine(text);
    if (kind === 'blank') listStarted = true;
    else if (kind === 'variable') variables.read(text, line);
    else if (kind === 'rule') {
      // Only a blank line after the rules counts.
      if (ruleLines.length === 0) listStarted = false;
      const [from, to] = readRule(text, line, problems);
      if (from === '') continue;
      file.from.push(from);
      file.to.push(to);
      ruleLines.push(line);
    } else if (kind === 'entry' && !listStarted) {
      problems.error(all, 'Expected a rule, FROM\\_TO. A file list starts after a blank line.');
    } else if (kind === 'entry') {
      const entry = readEntry(text, line, problems);
      if (!entry || file.entries.push(entry) <= MAX_FILES) continue;
      problems.error(all, `A file list may have at most ${MAX_FILES} entries. Split it.`);
      file.entries = [];
      break;
    }
  }
  warnOfRepeats(file, ruleLines, problems);
  return { ...file, problems: inOrder(problems.list) };
}
