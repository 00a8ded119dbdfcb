import { type Command, Option } from 'commander';
import type { ServeOptions } from './serve';

export function addAgentCommands(program: Command): void {
  program
    .command('mcp')
    .description(
      "let a coding agent read this folder's commands and output (MCP on standard input and output)",
    )
    .option(
      '--folder <path>',
      'serve this folder, not the current one; may be repeated',
      (path, paths: string[] = []) => [...paths, path],
    )
    .addOption(new Option('--all-folders', 'serve every folder').conflicts('folder'))
    .option('--clips', 'serve clips too')
    .action(async (options: ServeOptions) => (await import('./serve')).serve(options));
}
