import type { Session } from '../actions/session';
import type { ArgsOf, CommandName, ValuesOf } from './types';

export const [OK, WARNING, ERROR] = [0, 5, 10];

export interface Call extends Session {
  /** Adds a message to a result that is still a success. */
  remark(message: string): void;
}

export interface Command<Args, Values> {
  /** An AmigaDOS template; none for a command without arguments. */
  template?: string;
  run(call: Call, args: Args): Values | Promise<Values>;
  /** The return code, where that is an answer. */
  code?(values: Values): number;
}

export type Commands = { [Name in CommandName]: Command<ArgsOf<Name>, ValuesOf<Name>> };
