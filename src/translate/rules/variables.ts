import { oneLine } from '../../base/format';
import { findEncoding } from '../encoding/names';
import { MAX_WRAP_COLUMNS } from '../limits';
import { parseColumns } from '../tables/model';
import { readFields } from './lines';
import type { Field, Include, Options, RuleFile } from './model';
import type { Problems } from './problems';

interface Variable {
  /** Completes "$name takes …". */
  takes: string;
  /** Undefined for a wrong value. */
  read(value: string): Options[keyof Options];
}

function oneOf(values: Record<string, Options[keyof Options]>): Variable {
  const names = Object.keys(values);
  return {
    takes: `${names.slice(0, -1).join(', ')} or ${names.at(-1)}`,
    read: (value) => (names.includes(value) ? values[value] : undefined),
  };
}

const ENCODING: Variable = {
  takes: 'an encoding such as utf-8, utf-16le, windows-1252 or shift_jis',
  read: (value) => findEncoding(value) && value,
};

const VARIABLES: Record<keyof Options, Variable> = {
  line: {
    takes: `a number of columns from 0 to ${MAX_WRAP_COLUMNS}`,
    read: (value) => (/^\d+$/.test(value) && +value <= MAX_WRAP_COLUMNS ? +value : undefined),
  },
  word: oneOf({ on: true, off: false }),
  case: oneOf({ exact: 'exact', ignore: 'ignore', preserve: 'preserve' }),
  eol: oneOf({ lf: '\n', crlf: '\r\n', cr: '\r' }),
  from: ENCODING,
  to: ENCODING,
};

/** Reads the `$` lines of one rule file into it. */
export class VariableReader {
  private readonly setOn = new Map<string, number>();

  constructor(
    private readonly file: Pick<RuleFile, 'options' | 'assigns' | 'includes'>,
    private readonly problems: Problems,
  ) {}

  read(text: string, line: number): void {
    const [head, ...values] = readFields(text, line, this.problems) ?? [];
    if (!head) return;
    const name = head.text.slice(1).toLowerCase();
    if (name === 'assign') return this.assign(head, values);
    if (name === 'include') return this.include(head, values);
    if (!Object.hasOwn(VARIABLES, name)) {
      const names = [...Object.keys(VARIABLES), 'assign', 'include']
        .map((each) => `$${each}`)
        .join(', ');
      const hint = text.includes('\\_') ? 'Start a rule with \\$ instead' : `There are ${names}`;
      return this.problems.error(head, `Unknown variable ${oneLine(head.text, 40)}. ${hint}.`);
    }
    const variable = VARIABLES[name as keyof Options];
    const value = values.length === 1 ? variable.read(values[0].text.toLowerCase()) : undefined;
    if (value === undefined) {
      const given = values.length === 1 ? `, not "${oneLine(values[0].text, 40)}"` : '';
      const span = values[1] ?? values[0] ?? head;
      return this.problems.error(span, `$${name} takes ${variable.takes}${given}.`);
    }
    const before = this.setOn.get(name);
    if (before) {
      const message = `$${name} is also set on line ${before}. The last value holds for all rules.`;
      this.problems.warning(head, message);
    }
    this.setOn.set(name, line);
    Object.assign(this.file.options, { [name]: value });
  }

  private include(head: Field, [path, ...words]: Field[]): void {
    const usage = '$include takes a file, and then perhaps reverse, no-header or columns FROM,TO.';
    if (!path?.text || path.text.includes('\0')) return this.problems.error(path ?? head, usage);
    const include: Include = { path };
    for (let word; (word = words.shift());) {
      const name = word.text.toLowerCase().replace(/^--/, '');
      const columns = name === 'columns' ? parseColumns(words.shift()?.text ?? '') : undefined;
      if (columns) include.columns = columns;
      else if (name === 'reverse') include.reverse = true;
      else if (name === 'no-header') include.noHeader = true;
      else return this.problems.error(word, usage);
    }
    this.file.includes.push(include);
  }

  private assign(head: Field, values: Field[]): void {
    const [name, folder] = values;
    if (values.length === 2 && /^[^:/\\]+:?$/.test(name.text) && folder.text) {
      this.file.assigns.push({ volume: name.text.replace(':', ''), folder });
    } else {
      const message = '$assign takes a volume and a folder, as in: $assign Work "my files"';
      this.problems.error(values[2] ?? head, message);
    }
  }
}
