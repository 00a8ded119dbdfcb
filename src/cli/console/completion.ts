// The shells' completion scripts only pass on the words, so that they never go out of date.
import type { Command } from 'commander';
import { readFile } from 'node:fs/promises';
import { UsageError } from '../../base/errors';
import { hookFile } from '../../console/shells/shell';
import { print } from '../output';
import { needShell } from './shell';

export async function printCompletion(name: string): Promise<void> {
  const { completionFile } = needShell(name);
  if (!completionFile) throw new UsageError(`there are no completions for ${name}`);
  await print(await readFile(hookFile(completionFile)));
}

/** What can follow `before`, each with its description. */
function candidates(program: Command, before: string[], partial: string): [string, string][] {
  let command = program;
  let position = 0;
  for (const word of before.filter((each) => !each.startsWith('-'))) {
    const inner = command.commands.find((each) => each.name() === word);
    position = inner ? 0 : position + 1;
    command = inner ?? command;
  }
  const help = command.createHelp();
  const options = help.visibleOptions(command);
  const wantsValue = options.find(
    ({ long, short, required }) =>
      required && before.length > 0 && [long, short].includes(before.at(-1)),
  );
  if (!wantsValue && partial.startsWith('-'))
    return options.flatMap(({ long, description }) => (long ? [[long, description]] : []));
  const taker = wantsValue ?? command.registeredArguments[position];
  if (taker || position > 0) return (taker?.argChoices ?? []).map((choice) => [choice, '']);
  return help
    .visibleCommands(command)
    .map((each) => [each.name(), help.subcommandDescription(each)]);
}

/** `words` are those after `backtrail`; the last is the one being typed. */
export function completeWords(program: Command, words: string[]): Promise<void> {
  const partial = words.at(-1) ?? '';
  const lines = candidates(program, words.slice(0, -1), partial)
    .filter(([word]) => word.startsWith(partial))
    .map(([word, description]) => `${word}${description && `\t${description.split('\n')[0]}`}\n`);
  return print(lines.join(''));
}
