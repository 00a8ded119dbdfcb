// The one table of script commands, and the three ways to call it.
import { describeError } from '../../base/errors';
import { asksForTemplate, readArgs } from '../../readargs/readargs';
import { parseTemplate } from '../../readargs/template';
import { splitLine, type Word } from '../../readargs/words';
import { isUnit, MAX_UNIT } from '../../trail/clips/unit-numbers';
import { type Session, Warning } from '../actions/session';
import { CLIPBOARD_COMMANDS } from './clipboard-commands';
import { type Command, type Commands, ERROR, OK, WARNING } from './command';
import { GENERAL_COMMANDS } from './general-commands';
import { HISTORY_COMMANDS } from './history-commands';
import type { Result } from './types';
import { WINDOW_COMMANDS } from './window-commands';

const TABLE: Commands = {
  ...HISTORY_COMMANDS,
  ...CLIPBOARD_COMMANDS,
  ...GENERAL_COMMANDS,
  ...WINDOW_COMMANDS,
};

type Args = Record<string, unknown>;
type AnyCommand = Command<Args, Result['values'] | void> & { name: string };

const COMMANDS = Object.entries(TABLE).map(([name, command]) => ({ name, ...command }));

const usage = ({ name, template = '' }: AnyCommand): string => `${name} ${template}`.trim();

function findCommand(name: string): AnyCommand {
  const command = COMMANDS.find((command) => command.name.toLowerCase() === name.toLowerCase());
  if (command) return command;
  throw new Error(`"${name}" is no clip command. "backtrail clip ?" lists them.`);
}

async function execute(session: Session, command: AnyCommand, args: Args): Promise<Result> {
  if (!isUnit(session.unit)) throw new Error(`A unit is a number from 0 to ${MAX_UNIT}.`);
  const result: Result = { code: OK };
  const values = await command.run({ ...session, remark: (text) => (result.message = text) }, args);
  return values ? { ...result, code: command.code?.(values) ?? OK, values } : result;
}

async function guarded(work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    return { code: error instanceof Warning ? WARNING : ERROR, message: describeError(error) };
  }
}

/** ClipHistory's VAR and STEM name a variable for the result, which here is always returned. */
function readWords(template: string, words: Word[]): ReturnType<typeof readArgs<Args>> {
  if (/\/F|PROMPT/.test(template)) return readArgs<Args>(template, words);
  const args = readArgs<Args>(`${template},VAR/K,STEM/K`, words);
  return 'problem' in args ? readArgs<Args>(template, words) : args;
}

/** Runs a command given as its name and the words of its arguments. */
export function runWords(session: Session, words: Word[]): Promise<Result> {
  return guarded((): Result | Promise<Result> => {
    if (asksForTemplate(words))
      return { code: OK, values: { commands: COMMANDS.map(usage).join('\n') } };
    if (words.length === 0) throw new Error('Name a command. "backtrail clip ?" lists them.');
    const [name, ...rest] = words;
    const command = findCommand(name.text);
    const { template = '' } = command;
    if (asksForTemplate(rest)) return { code: OK, values: { template } };
    const args = readWords(template, rest);
    if ('problem' in args) throw new Error(`${args.problem}. Usage: ${usage(command)}`);
    return execute(session, command, args.values);
  });
}

/** Runs a command given as one line, with AmigaDOS quoting. */
export function runLine(session: Session, line: string): Promise<Result> {
  return guarded(() => {
    if (typeof line !== 'string') throw new Error('A command line is a string.');
    const words = splitLine(line);
    if ('problem' in words) throw new Error(`In the command line, ${words.problem}.`);
    return runWords(session, words);
  });
}

/** Callers in JavaScript have no types to hold them to the template. */
function checkArgs(command: AnyCommand, args: Args): void {
  const items = parseTemplate(command.template ?? '');
  const fail = (problem: string): never => {
    throw new Error(`${problem}. Usage: ${usage(command)}`);
  };
  const keys = items.map(({ names }) => names.map((name) => name.toLowerCase()));
  for (const key of Object.keys(args))
    if (!keys.flat().includes(key)) fail(`"${key}" is no argument`);
  for (const [index, { required, isNumber, isSwitch }] of items.entries()) {
    const key = keys[index].find((name) => name in args) ?? keys[index][0];
    const value = args[key];
    const type = isNumber ? 'whole number' : isSwitch ? 'boolean' : 'string';
    const fits = isNumber ? Number.isSafeInteger(value) : typeof value === type;
    if (!fits && (required || value !== undefined)) fail(`"${key}" needs a ${type}`);
  }
}

/** Runs a command given its arguments by name. */
export function runCall(session: Session, name: string, args: Args = {}): Promise<Result> {
  return guarded(() => {
    const command = findCommand(name);
    checkArgs(command, args);
    return execute(session, command, args);
  });
}
