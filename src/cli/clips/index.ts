import type { Command } from 'commander';
import type { ClipOptions } from './clip';

const HELP = `
"backtrail clip ?" lists the commands, and "backtrail clip COMMAND ?" shows a template.
"backtrail clip watch" captures the X11 clipboard until it is interrupted.
Exit code 0 is success, 5 a warning and 10 an error.

Examples:
  backtrail clip GetTextItem 0
  backtrail clip --unit 3 PutText some words
  git diff | backtrail clip PutFile -`;

export function addClipCommands(program: Command): void {
  program
    .command('clip')
    .description('run a command on the clip history or a clipboard')
    .option('--unit <N>', '0 is the system clipboard; 1 to 255 are private ones', '0')
    .option('--json', 'print the results by name')
    .argument('[command...]', 'the command and its arguments')
    .passThroughOptions()
    .addHelpText('after', HELP)
    // A wrong call is an error like any other here, so it has ARexx's code rather than 2.
    .exitOverride(({ exitCode }) => process.exit(exitCode && 10))
    .action(async (words: string[], options: ClipOptions) => {
      process.exitCode = await (await import('./clip')).runClip(words, options);
    });
}
