#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { describeError, errorCode, UsageError } from '../base/errors';
import { addAgentCommands } from './agents';
import { addClipCommands } from './clips';
import { addConsoleCommands } from './console';
import { warn } from './output';
import { addTrailCommands } from './trail';
import { addTranslateCommands } from './translate';

// A reader that has seen enough, as `head` does, is no failure.
process.stdout.on('error', (error) => {
  if (errorCode(error) === 'EPIPE') process.exit(0);
  warn(`standard output: ${describeError(error)}`);
  process.exit(1);
});

// From PowerShell's hooks. On a command line, cmd and PowerShell 5.1 would each read them again.
const { BACKTRAIL_WORDS: words } = process.env;
if (words) process.argv.push(...Buffer.from(words, 'base64').toString().split('\0'));
delete process.env.BACKTRAIL_WORDS;

const program = new Command('backtrail')
  .description('Keeps what passes through your terminal and clipboard, and converts text by rules.')
  .version(version)
  .enablePositionalOptions()
  .exitOverride();
addConsoleCommands(program);
addTrailCommands(program);
addClipCommands(program);
addTranslateCommands(program);
addAgentCommands(program);

// Electron's own parsing of argv does not apply when it runs as Node.
program.parseAsync(process.argv, { from: 'node' }).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  warn(describeError(error));
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
