// From a rule file or table to the rules that run: with what it includes, and the caller's choices.
import { stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { describeError } from '../../base/errors';
import { oneLine } from '../../base/format';
import { identify } from '../files/job';
import { MAX_INCLUDES, MAX_RULE_FILE_BYTES, MAX_RULE_FILE_LINES } from '../limits';
import { bundledRules } from './bundled';
import { loadRuleFile } from './load';
import type { Choices, Include, RuleFile } from './model';
import { hasErrors, inOrder, Problems } from './problems';
import { warnIfIdle, warnOfRepeats } from './slips';

function reverse(file: RuleFile, problems: Problems): void {
  const { from, to, lines } = file;
  for (const [rule, text] of to.entries()) {
    if (text !== '') continue;
    const message = `Deleting "${oneLine(from[rule], 40)}" cannot be reversed, and is left out.`;
    problems.warning({ line: lines[rule], column: 1, length: 1 }, message);
  }
  const reversible = (_: unknown, rule: number): boolean => to[rule] !== '';
  file.from = to.filter(reversible);
  file.to = from.filter(reversible);
  file.lines = lines.filter(reversible);
}

class Assembler {
  /** The identity of each file that has been read. */
  readonly sources: string[] = [];
  private readonly open = new Set<string>();
  private includedBytes = 0;

  async load(path: string, unsaved: string | undefined, choices: Choices): Promise<RuleFile> {
    const identity = await identify(path);
    if (this.open.has(identity)) throw new Error(`${path} includes itself.`);
    this.sources.push(identity);
    const file = await loadRuleFile(path, unsaved, choices);
    const problems = new Problems();
    file.options.word = choices.word ?? file.options.word;
    file.options.case = choices.case ?? file.options.case;
    file.options.from = choices.from ?? file.options.from;
    if (choices.reverse) reverse(file, problems);
    warnOfRepeats(file, problems);
    this.open.add(identity);
    for (const include of file.includes) {
      const reversed = Boolean(include.reverse) !== Boolean(choices.reverse);
      await this.include(file, { ...include, reverse: reversed }, dirname(path), problems).catch(
        (error: unknown) => problems.error(include.path, describeError(error)),
      );
    }
    this.open.delete(identity);
    const all = (): RuleFile['problems'] => [...file.problems, ...problems.list];
    if (this.open.size === 0 && !hasErrors(all())) warnIfIdle(file, problems);
    return { ...file, problems: inOrder(all()) };
  }

  /** The included rules come last, so that the file's own outrank them. */
  private async include(
    file: RuleFile,
    { path: field, ...choices }: Include,
    folder: string,
    problems: Problems,
  ): Promise<void> {
    if (this.sources.length > MAX_INCLUDES)
      throw new Error(`At most ${MAX_INCLUDES} files can be included.`);
    let path = resolve(folder, field.text);
    const stats = await stat(path).catch((error: unknown) => {
      const bundled = bundledRules().get(field.text);
      if (!bundled) throw error;
      return stat((path = bundled));
    });
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) throw new Error(`${path} is not a file.`);
    this.includedBytes += stats.size;
    if (this.includedBytes > MAX_RULE_FILE_BYTES)
      throw new Error('The included files together are larger than a rule file may be.');

    const other = await this.load(path, undefined, choices);
    for (const { severity, line, message } of other.problems) {
      const inPlace = message.replace(/--(columns|no-header)/g, '$1');
      problems[severity](field, `${field.text}:${line}: ${inPlace}`);
    }
    const theirs = Object.entries(other.options) as [keyof RuleFile['options'], unknown][];
    for (const [name, value] of theirs)
      if (value && value !== 'exact' && value !== file.options[name])
        problems.warning(field, `Only the rules of ${field.text} are included. Set $${name} here.`);
    if (file.from.length + other.from.length > MAX_RULE_FILE_LINES)
      throw new Error(`There may be at most ${MAX_RULE_FILE_LINES} rules in all.`);
    file.from = file.from.concat(other.from);
    file.to = file.to.concat(other.to);
  }
}

/** `sources` are the identities of the files that the rules come from. */
export async function assembleRules(
  path: string,
  unsaved?: string,
  choices: Choices = {},
): Promise<{ file: RuleFile; sources: string[] }> {
  const assembler = new Assembler();
  return { file: await assembler.load(path, unsaved, choices), sources: assembler.sources };
}
