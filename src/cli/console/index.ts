import { Argument, type Command } from 'commander';
import { CB_TEMPLATE } from '../../console/buffer/options';
import { HISTORY_TEMPLATE } from '../../console/history/arguments';
import { RECORDER_TEMPLATE } from '../../console/recorder/arguments';
import { SHELL_NAMES } from '../../console/shells/table';
import { print } from '../output';
import { HELP } from './help';

interface ConsoleCommand {
  name: keyof typeof HELP;
  summary: string;
  template: string;
  run(words: string[]): Promise<void>;
}

const COMMANDS: ConsoleCommand[] = [
  {
    name: 'history',
    summary: "list, save, load, run or clear the shell's history",
    template: HISTORY_TEMPLATE,
    run: async (words) => (await import('./history')).history(words),
  },
  {
    name: 'push',
    summary: 'put a line at the front of the stack',
    template: 'TEXT/F',
    run: async (words) => (await import('./stack')).stackLine('push', words),
  },
  {
    name: 'queue',
    summary: 'put a line at the back of the stack',
    template: 'TEXT/F',
    run: async (words) => (await import('./stack')).stackLine('queue', words),
  },
  {
    name: 'dropbuf',
    summary: 'empty the stack',
    template: '(no arguments)',
    run: async (words) => (await import('./stack')).dropStack(words),
  },
  {
    name: 'cb',
    summary: 'show, save or change the console buffer',
    template: CB_TEMPLATE,
    run: async (words) => (await import('./buffer')).cb(words),
  },
  {
    name: 'recorder',
    summary: 'record the console to a file',
    template: RECORDER_TEMPLATE,
    run: async (words) => (await import('./recorder')).recorder(words),
  },
  {
    name: 'pipe',
    summary: 'run commands joined by pipes, with IN: and OUT: as file names',
    template: 'COMMAND/A/F',
    run: async (words) => (await import('./pipe')).pipe(words),
  },
];

/** These commands read their own words, so commander must pass on even `--` and options as they are. */
function addVerbatim(
  program: Command,
  name: string,
  /** Without one, it is hidden. */
  summary: string | undefined,
  run: (words: string[]) => Promise<void>,
): void {
  program
    .command(name, { hidden: !summary })
    .summary(summary ?? '')
    .argument('[args...]')
    .helpOption(false)
    .allowUnknownOption()
    .passThroughOptions()
    .action(() => run(process.argv.slice(process.argv.indexOf(name, 2) + 1)));
}

export function addConsoleCommands(program: Command): void {
  addVerbatim(program, 'shell', 'start a console, in any terminal', async (words) =>
    (await import('./shell')).shell(words),
  );
  program
    .command('run')
    .description('run one program, and record it with its output')
    .usage('[--source NAME] -- PROGRAM [ARG...]')
    .option('--source <name>', 'what to store as its source, to filter by later')
    .argument('<program...>')
    .passThroughOptions()
    .action(async (words: string[], { source }: { source?: string }) =>
      (await import('./run')).run(words, source),
    );
  const shellArgument = (): Argument => new Argument('<shell>', SHELL_NAMES);
  program
    .command('init')
    .summary('print code for an rc file, with which every interactive shell is recorded')
    .addHelpText('after', HELP.init)
    .addArgument(shellArgument())
    .action(async (name: string) => (await import('./shell')).init(name));
  program
    .command('completion')
    .summary("print a shell's completions for this command")
    .addArgument(shellArgument())
    .action(async (name: string) => (await import('./completion')).printCompletion(name));
  for (const command of COMMANDS) {
    addVerbatim(program, command.name, `in a console: ${command.summary}`, (words) => {
      if (words.length === 1 && words[0] === '?') return print(`${command.template}\n`);
      if (words[0] === '--help')
        return print(`Usage: ${command.name} ${command.template}\n\n${HELP[command.name]}`);
      return command.run(words);
    });
  }

  // For the shells' hooks.
  addVerbatim(program, 'join-console', undefined, async ([name, ...words]) =>
    (await import('./shell')).joinConsole(name, words),
  );
  addVerbatim(program, 'hook-shell', undefined, async ([name, ...words]) =>
    (await import('./shell')).hookShell(name, words),
  );
  addVerbatim(program, 'complete-words', undefined, async ([, ...words]) =>
    (await import('./completion')).completeWords(program, words),
  );
  program
    .command('serve-history', { hidden: true })
    .action(async () => (await import('./history')).serveHistory());
  program
    .command('end-stages <leader>', { hidden: true })
    .action(async (leader: string) => (await import('./pipe')).endOwnStages(Number(leader)));
}
