import type { Command } from 'commander';
import type { Flags } from './flags';

const MORE_HELP = `
With no FILE, runs the file list of RULES. With files or - (standard input),
prints the result. With --in-place, changes the files, and those in folders.

A rule is a line FROM\\_TO. RULES may also name a bundled rule file:
ascii-punctuation, line-ends-crlf, line-ends-lf, unwrap-paragraphs or
wrap-paragraphs.`;

export function addTranslateCommands(program: Command): void {
  program
    .command('translate')
    .description('apply all the replacements of a rule file in one pass')
    .argument('<RULES>', 'the rule file')
    .argument('[FILE...]', 'files to translate instead of its file list')
    .option('-o, --only <PREFIX>', 'run only the entries whose names start with PREFIX')
    .option('-i, --in-place', 'write each FILE back')
    .option('-n, --dry-run', 'report what would change, and write nothing')
    .option('--json', 'report as JSON Lines')
    .addHelpText('after', MORE_HELP)
    .action(async (rules: string, files: string[], flags: Flags) => {
      const { translate } = await import('./translate');
      if (!(await translate(rules, files, flags))) process.exitCode = 1;
    });
}
