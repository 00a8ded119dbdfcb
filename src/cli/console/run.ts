// `backtrail run`, and the hidden command behind VS Code's terminals and tasks.
import { UsageError } from '../../base/errors';
import { userEnvironment } from '../../console/own-command';
import { defaultSource } from '../../console/record/origin';
import { endLike } from '../../console/relay/end-like';
import { runConsole } from '../../console/relay/run-console';
import { commandLine, runProgram } from '../../console/run/run-program';
import { editorConsole, TASK_OPTIONS } from '../../console/shells/editor-terminal';
import type { Program } from '../../console/shells/launch';
import { warn } from '../output';

/** It shows in lists and filters. */
const MAX_SOURCE_CHARS = 64;

async function runToEnd(program: Program, command: string, source: string): Promise<never> {
  const { notices, ...exit } = await runProgram(program, { command, source });
  notices.forEach(warn);
  endLike(exit);
}

export function run([file, ...args]: string[], source?: string): Promise<never> {
  if (source !== undefined && (!source.trim() || source.length > MAX_SOURCE_CHARS))
    throw new UsageError(`--source takes a name of 1 to ${MAX_SOURCE_CHARS} characters`);
  const usual = defaultSource() === 'agent' ? 'agent' : 'run';
  return runToEnd({ file, args }, commandLine({ file, args }), source ?? usual);
}

export function terminal([file, ...args]: string[]): Promise<never> {
  const option = args.findIndex((word) => TASK_OPTIONS.includes(word));
  if (option >= 0) return runToEnd({ file, args }, args.slice(option + 1).join(' '), 'task');
  return runConsole((settings) => editorConsole({ file, args }, userEnvironment(), settings));
}
