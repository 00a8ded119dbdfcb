import type { Filters } from '../commands/filters';
import type { Command } from '../commands/list';
import type { Term, Wording } from './terms';

export type Kind = 'command' | 'output' | 'clip';

export interface Query extends Wording, Filters {
  kind?: Kind;
}

export interface ParsedQuery extends Query {
  terms: Term[];
  /** The folded words of all the terms. */
  words: string[];
}

export interface Hit {
  kind: Kind;
  /** The id of the clip or the command, also for a hit in its output. */
  id: number;
  at: number;
  /** The command, a short clip, or the line of an output or a long clip that matches best. */
  text: string;
  /** Where that line is, and the first word in it, counted from 0; and where that is in `text`. */
  match?: { line: number; column: number; length: number; textColumn: number };
  command?: Command;
}

/** A source of hits offers these newest first. One without `check` only says how far it has got. */
export interface Candidate {
  at: number;
  check?: () => Hit | undefined;
}
