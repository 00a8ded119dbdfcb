import { Argument, type Command, InvalidArgumentError, Option } from 'commander';
import { FORMATS } from '../../trail/import/entry';
import type { ForgetOptions } from './forget';
import type { LogOptions, SearchOptions } from './listing';
import type { ShowOptions } from './show';

const DEFAULT_SEARCH_LIMIT = 50;
const UNIT_MS: Record<string, number> = { m: 60e3, h: 3600e3, d: 86_400e3, w: 604_800e3 };

function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

function moment(text: string): number {
  const [, amount, unit] = /^(\d+)([mhdw])$/.exec(text) ?? [];
  if (unit) return Date.now() - Number(amount) * UNIT_MS[unit];
  // A date alone would be read as UTC; people mean their own midnight.
  const time = /^\d{4}-\d\d-\d\d/.test(text)
    ? Date.parse(text.length > 10 ? text : `${text}T00:00`)
    : NaN;
  if (!Number.isNaN(time)) return time;
  throw new InvalidArgumentError(
    'Give an age such as 30m, 12h, 7d or 2w, or a date such as 2025-03-31.',
  );
}

const withListingOptions = (command: Command): Command =>
  command
    .option('--json', 'print JSON Lines')
    .option('--folder <path>', 'only from this folder and those below it')
    .option('--failed', 'only commands that failed')
    .option('--since <when>', 'only since then: 30m, 12h, 7d, 2w or a date', moment)
    .option('--console <id>', 'only from this console: "this", or an id from log --json')
    .option('--branch <name>', 'only what ran on this git branch')
    .option(
      '--source <name>',
      'only from console, task, terminal, import, agent, or a name given to run',
    )
    .option('--no-pager', 'print a long listing straight to the terminal');

function addReadingCommands(program: Command): void {
  withListingOptions(program.command('log'))
    .description('list the stored commands, oldest first')
    .option('--limit <n>', 'only the last N', wholeNumber)
    .action(async (options: LogOptions) => (await import('./listing')).log(options));
  program
    .command('show')
    .description("print a command's output, or a clip's text")
    .argument(
      '<id>',
      'an id from log or search, or "last" for the latest finished command',
      (id) => (id === 'last' ? id : wholeNumber(id)),
    )
    .option('-f, --follow', 'go on printing until the command ends')
    .option('--color', 'print its colours too')
    .option('--times', 'put its time before each line')
    .action(async (id: number | 'last', options: ShowOptions) =>
      (await import('./show')).show(id, options),
    );
  withListingOptions(program.command('search'))
    .description('find commands, output and clips that hold all the words, newest first')
    .argument('<text...>', 'words, in any order and case; put -- before one that starts with -')
    .option('--limit <n>', 'at most N results', wholeNumber, DEFAULT_SEARCH_LIMIT)
    .addOption(new Option('--kind <kind>', 'only this kind').choices(['command', 'output', 'clip']))
    .addOption(new Option('--phrase', 'the words as they are, in one line').conflicts('regex'))
    .option('--regex', 'a regular expression, tried on each line')
    .option('--match-case', 'tell capitals from small letters')
    .option('-C, --context <n>', 'print N lines before and after each match', wholeNumber)
    .action(async (words: string[], options: SearchOptions) =>
      (await import('./listing')).find(words.join(' '), options),
    );
  program
    .command('export')
    .description('write the whole trail as JSON Lines, for "import backtrail"')
    .argument('<file>', 'the file to write, or - for standard output')
    .action(async (file: string) => (await import('./transfer')).exportTo(file));
  program
    .command('doctor')
    .description('report the runtime, the shells, the clipboard source and the state of the store')
    .option('--json', 'print JSON Lines')
    .action(async (options: { json?: boolean }) => (await import('./doctor')).doctor(options));
}

function addWritingCommands(program: Command): void {
  program
    .command('import')
    .description('add the entries of a history file that the trail lacks')
    .addArgument(new Argument('<format>', 'who wrote the file').choices(['auto', ...FORMATS]))
    .argument('<file>', 'the file to read, or - for standard input')
    .option('--json', 'print the counts as JSON')
    .action(
      async (
        format: (typeof FORMATS)[number] | 'auto',
        file: string,
        options: { json?: boolean },
      ) => (await import('./transfer')).importFrom(format, file, options),
    );
  program
    .command('forget')
    .description('remove commands, with their output, and clips, leaving no trace')
    .argument('[id...]', 'ids from log or search', (id, ids: number[] = []) => [
      ...ids,
      wholeNumber(id),
    ])
    .option('--matching <text>', 'all that a search for this text finds')
    .option('--all', 'everything, pinned clips too')
    .action(async (ids: number[], options: ForgetOptions) =>
      (await import('./forget')).forgetEntries(ids, options),
    );
  program
    .command('tidy')
    .description('apply the limits of age and size, and index new output, now')
    .addOption(new Option('--background', 'leave what can wait').hideHelp())
    .action(async ({ background }: { background?: boolean }) =>
      (await import('./tidy')).tidyNow(background),
    );
  program
    .command('pause')
    .description('store no commands, output or clips until "resume"')
    .action(async () => (await import('./pause')).pause());
  program
    .command('resume')
    .description('end the pause')
    .action(async () => (await import('./pause')).resume());
}

export function addTrailCommands(program: Command): void {
  addReadingCommands(program);
  addWritingCommands(program);
}
