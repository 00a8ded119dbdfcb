import { MAX_FILES, MAX_RULE_FILE_LINES, MAX_RULE_LINE_LENGTH } from '../limits';
import { kindOfLine, readFields, readRule } from './lines';
import { emptyRuleFile, type Entry, type RuleFile } from './model';
import { inOrder, Problems } from './problems';
import { warnOfHiddenRule, warnOfTrailingComment } from './slips';
import { VariableReader } from './variables';

export function hasTooManyLines(text: string): boolean {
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

/** Reads a rule file's text. Whatever is wrong with it is in `problems`. */
export function parseRuleFile(whole: string): RuleFile {
  const problems = new Problems();
  const file: RuleFile = { ...emptyRuleFile(), problems: problems.list };
  if (hasTooManyLines(whole)) {
    const message = `A rule file may have at most ${MAX_RULE_FILE_LINES} lines. Split it.`;
    problems.error({ line: MAX_RULE_FILE_LINES + 1, column: 1, length: 1 }, message);
    return file;
  }

  const variables = new VariableReader(file, problems);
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
    else if (kind === 'comment') warnOfHiddenRule(text, line, problems);
    else if (kind === 'variable') variables.read(text, line);
    else if (kind === 'rule') {
      // Only a blank line after the rules counts.
      if (file.lines.length === 0) listStarted = false;
      const [from, to] = readRule(text, line, problems);
      if (from === '') continue;
      file.from.push(from);
      file.to.push(to);
      file.lines.push(line);
      warnOfTrailingComment(text, line, problems);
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
  return { ...file, problems: inOrder(problems.list) };
}
