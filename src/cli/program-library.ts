import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { addAgentCommands } from './agents';
import { addClipCommands } from './clips';
import { addConsoleCommands } from './console';
import { reportingFailure } from './failure';
import { addTrailCommands } from './trail';
import { addTranslateCommands } from './translate';

function makeProgram(): Command {
  const program = new Command('backtrail')
    .description(
      'Keeps what passes through your terminal and clipboard, and converts text by rules.',
    )
    .version(version)
    .enablePositionalOptions()
    .exitOverride();
  addConsoleCommands(program);
  addTrailCommands(program);
  addClipCommands(program);
  addTranslateCommands(program);
  addAgentCommands(program);
  return program;
}

export const runCommandLine = (): Promise<void> =>
  reportingFailure(async () => {
    try {
      // Electron's own parsing of argv does not apply when it runs as Node.
      await makeProgram().parseAsync(process.argv, { from: 'node' });
    } catch (error) {
      if (!(error instanceof CommanderError)) throw error;
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    }
  });
