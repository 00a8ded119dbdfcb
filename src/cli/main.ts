#!/usr/bin/env node

// From PowerShell's hooks. On a command line, cmd and PowerShell 5.1 would each read them again.
const { BACKTRAIL_WORDS: passed } = process.env;
if (passed) process.argv.push(...Buffer.from(passed, 'base64').toString().split('\0'));
delete process.env.BACKTRAIL_WORDS;

// A new terminal's prompt waits for this process, so a console reads none of the other commands.
const [name, ...words] = process.argv.slice(2);
if (name === 'shell' || name === 'terminal')
  void import('./console/start-library').then(({ startConsole }) => startConsole(name, words));
else void import('./program-library').then(({ runCommandLine }) => runCommandLine());
