import { type Command, Option } from 'commander';
import type { Flags } from './flags';

const MORE_HELP = `
With no FILE, runs the file list of RULES. With files or - (standard input),
prints the result. With --in-place, changes the files, and those in folders.

A rule is a line FROM\\_TO. RULES may also be a table (.csv, .tsv, .json, or
lines of a->b), or name a bundled rule file:
ascii-punctuation, line-ends-crlf, line-ends-lf, unwrap-paragraphs or
wrap-paragraphs.`;

export function addTranslateCommands(program: Command): void {
  program
    .command('translate')
    .description('apply all the replacements of a rule file or table in one pass')
    .argument('<RULES>', 'the rule file or table')
    .argument('[FILE...]', 'files to translate instead of its file list')
    .option('-o, --only <PREFIX>', 'run only the entries whose names start with PREFIX')
    .option('-i, --in-place', 'write each FILE back')
    .option('-n, --dry-run', 'report what would change, and write nothing')
    .option('--json', 'report as JSON Lines')
    .option('--gitignore', 'in folders, leave out the files that git ignores')
    .option('-w, --word', 'match whole words only')
    .addOption(
      new Option('--case <MODE>', 'how letter case counts').choices([
        'exact',
        'ignore',
        'preserve',
      ]),
    )
    .option('-r, --reverse', 'swap the two sides of every rule')
    .option('--columns <FROM,TO>', "a table's two columns, by name or number")
    .option('--no-header', "a table's first row is a rule")
    .option('--from <ENCODING>', 'the encoding of the input, as $from names it')
    .addHelpText('after', MORE_HELP)
    .action(async (rules: string, files: string[], flags: Flags) => {
      const { translate } = await import('./translate');
      if (!(await translate(rules, files, flags))) process.exitCode = 1;
    });
}
