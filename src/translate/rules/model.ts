import type { TableOptions } from '../tables/model';

/** A stretch of one line of a rule file. Both numbers start at 1; columns are UTF-16 units. */
export interface Span {
  line: number;
  column: number;
  length: number;
}

/** A field of a line, without its quotes. */
export interface Field extends Span {
  text: string;
}

/** An edit that would mend a problem. The editor words its title by `kind`. */
export interface Fix {
  kind: 'make-rule' | 'keep-comment' | 'move-comment' | 'keep-text' | 'add-rule';
  span: Span;
  text: string;
}

export interface Problem extends Span {
  severity: 'error' | 'warning';
  message: string;
  fixes?: Fix[];
}

export type Newline = '\n' | '\r\n' | '\r';

/** What the variables set. Each holds for the whole file. */
export interface Options {
  line: number;
  word: boolean;
  case: 'exact' | 'ignore' | 'preserve';
  eol?: Newline;
  from?: string;
  to?: string;
}

/** Rule `n` is `from[n]` and `to[n]`: a million pairs as objects would double the memory. */
export interface Rules {
  from: string[];
  to: string[];
  options: Options;
}

export interface Entry {
  name: Field;
  source: Field;
  destination: Field;
}

export interface Assign {
  volume: string;
  folder: Field;
}

/** What the caller asks for, over what a rule file says or where a table cannot say it. */
export interface Choices extends TableOptions, Partial<Pick<Options, 'word' | 'case' | 'from'>> {
  reverse?: boolean;
}

export interface Include extends TableOptions {
  path: Field;
  reverse?: boolean;
}

export interface RuleFile extends Rules {
  /** The line of each of the file's own rules. */
  lines: number[];
  entries: Entry[];
  assigns: Assign[];
  includes: Include[];
  problems: Problem[];
  isTable?: boolean;
  /** A table's first row, if the user must say which columns to take. */
  columnsInDoubt?: string[];
}

export const emptyRuleFile = (): RuleFile => ({
  from: [],
  to: [],
  lines: [],
  options: { line: 0, word: false, case: 'exact' },
  entries: [],
  assigns: [],
  includes: [],
  problems: [],
});
