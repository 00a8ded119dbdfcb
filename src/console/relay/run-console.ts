import { describeError } from '../../base/errors';
import { dataFolder } from '../../base/paths';
import { isWindows } from '../../base/system';
import { makeConsoleFolder, removeConsoleFolder } from '../console-folder';
import { loadConPty } from '../detached/conpty';
import { CONSOLE_DEFAULTS, type ConsoleSettings, readConsoleSettings } from '../settings';
import { planLaunch, type Program } from '../shells/launch';
import type { Variables } from '../shells/shell';
import { ConsoleSocket } from './console-socket';
import { endLike, exitCodeOf } from './end-like';
import type { Terminal } from './ends';
import { OuterTerminal } from './outer-terminal';
import { loadUnixPty } from './pty';
import { Relay } from './relay';
import { consoleRequests } from './requests';

const HANG_UP_SIGNALS = ['SIGHUP', 'SIGTERM', 'SIGINT', 'SIGQUIT'] as const;
const HUNG_UP = { code: 0, signal: 1 };

/** Runs a console until its program ends. */
export async function runConsole(
  choose: (settings: ConsoleSettings) => Program & { env?: Variables },
  terminal: Terminal = new OuterTerminal(),
): Promise<never> {
  if (isWindows && terminal instanceof OuterTerminal)
    throw new Error('On Windows the console runs only in VS Code. Use "Backtrail: New Terminal".');
  // The relay follows the shell from folder to folder.
  if (process.env.BACKTRAIL_HOME) process.env.BACKTRAIL_HOME = dataFolder();
  // The user gets a shell whatever else is wrong.
  const problems: string[] = [];
  const orNoteProblem = <T>(work: () => T, consequence: string): T | undefined => {
    try {
      return work();
    } catch (error) {
      problems.push(`${consequence}: ${describeError(error)}`);
      return undefined;
    }
  };
  const settings =
    orNoteProblem(readConsoleSettings, 'The settings could not be read') ?? CONSOLE_DEFAULTS;
  const program = choose(settings);
  const startPty = await (isWindows ? loadConPty() : loadUnixPty());
  const signalled = new Promise<undefined>((resolve) => {
    for (const name of HANG_UP_SIGNALS) process.on(name, () => resolve(undefined));
  });
  const folder = orNoteProblem(
    makeConsoleFolder,
    'This console has no commands and keeps no trail',
  );
  if (folder) process.on('exit', () => removeConsoleFolder(folder));

  const launch = planLaunch(program, folder, program.env);
  const relay = new Relay(terminal, startPty, launch, settings, () => socket?.keep());
  process.on('uncaughtException', (error) => relay.screen.fail(describeError(error)));
  for (const problem of problems) relay.tellOnce(problem);
  const socket: ConsoleSocket | undefined = folder
    ? new ConsoleSocket(folder, consoleRequests(relay), (message) => relay.tellOnce(message))
    : undefined;

  const ending = await Promise.race([relay.ended, signalled]);
  relay.pty.hangUp();
  relay.flush();
  socket?.stopKeeping();
  await relay.screen.close(ending && exitCodeOf(ending));
  if (folder) removeConsoleFolder(folder);
  relay.flush();
  await terminal.finish(exitCodeOf(ending ?? HUNG_UP));
  endLike(ending ?? HUNG_UP);
}
