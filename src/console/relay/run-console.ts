import { describeError } from '../../base/errors';
import { dataFolder } from '../../base/paths';
import { serveSocket } from '../../base/socket';
import { makeConsoleFolder, removeConsoleFolder, socketPath } from '../console-folder';
import { CONSOLE_DEFAULTS, readConsoleSettings } from '../settings';
import { chooseProgram, planLaunch } from '../shells/launch';
import { loadPty } from './pty';
import { type Ending, Relay } from './relay';
import { consoleRequests } from './requests';

/** How long an ending console waits for the trail, which may be locked, and for its files. */
const CLOSE_TIMEOUT_MS = 8000;
const HANG_UP_SIGNALS = ['SIGHUP', 'SIGTERM', 'SIGINT', 'SIGQUIT'] as const;

/** Ends this process as the program ended. */
function endLike(ending: Ending): never {
  const signal = ending ? ending.signal : 'SIGHUP';
  for (const name of HANG_UP_SIGNALS) process.removeAllListeners(name);
  // The other signals would make Node dump its own core or start its debugger.
  if (typeof signal === 'string' || [1, 2, 9, 15].includes(signal))
    process.kill(process.pid, signal);
  process.exit(!ending ? 129 : ending.signal ? 128 + ending.signal : ending.code);
}

/** `backtrail shell WORDS`: runs a console until its program ends. */
export async function runConsole(words: string[]): Promise<never> {
  if (process.platform === 'win32') {
    throw new Error(
      'The console needs Linux or macOS. On Windows, use it in WSL, over SSH or in a container.',
    );
  }
  // The relay follows the shell from folder to folder.
  if (process.env.BACKTRAIL_HOME) process.env.BACKTRAIL_HOME = dataFolder();
  // The user gets a shell whatever else is wrong.
  const problems: string[] = [];
  const attempt = <T>(work: () => T, consequence: string): T | undefined => {
    try {
      return work();
    } catch (error) {
      problems.push(`${consequence}: ${describeError(error)}`);
      return undefined;
    }
  };
  const settings =
    attempt(readConsoleSettings, 'The settings could not be read') ?? CONSOLE_DEFAULTS;
  const program = chooseProgram(words, settings);
  const native = await loadPty();
  const signalled = new Promise<undefined>((resolve) => {
    for (const name of HANG_UP_SIGNALS) process.on(name, () => resolve(undefined));
  });
  const folder = attempt(
    () => makeConsoleFolder(process.argv[1]),
    'This console has no commands and keeps no trail',
  );
  if (folder) process.on('exit', () => removeConsoleFolder(folder));

  const relay = new Relay(native, planLaunch(program, folder), settings);
  process.on('uncaughtException', (error) => relay.screen.fail(describeError(error)));
  for (const problem of problems) relay.tellOnce(problem);
  if (folder) {
    serveSocket(socketPath(folder), consoleRequests(relay)).catch((error: unknown) =>
      relay.tellOnce(`This console's commands will not work: ${describeError(error)}`),
    );
  }

  const ending = await Promise.race([relay.ended, signalled]);
  relay.pty.hangUp();
  relay.flush();
  if (folder) removeConsoleFolder(folder);
  await Promise.race([
    relay.screen
      .close(ending && (ending.signal ? 128 + ending.signal : ending.code))
      .catch(() => undefined),
    new Promise((resolve) => setTimeout(resolve, CLOSE_TIMEOUT_MS)),
  ]);
  relay.flush();
  relay.terminal.restore();
  endLike(ending);
}
