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

export interface Problem extends Span {
  severity: 'error' | 'warning';
  message: string;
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

export interface RuleFile extends Rules {
  entries: Entry[];
  assigns: Assign[];
  problems: Problem[];
}
