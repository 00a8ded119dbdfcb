// The console that this command runs in, as the trail knows it.
import { uptime } from 'node:os';
import { setTimeout as wait } from 'node:timers/promises';
import { CONSOLE_VARIABLE } from '../../console/console-folder';
import { filteredCommands } from '../../trail/commands/filters';
import { type Command, latestOfConsoleProcess } from '../../trail/commands/list';
import type { Store } from '../../trail/store/store';

/** A console stores a command a moment after it runs, and typing ahead can beat that. */
const CATCH_UP = { stepMs: 25, steps: 20 };

/** Its last two commands, the newest first. Outside a console there are none. */
function ownCommands(store: Store): Command[] | undefined {
  const pid = /console-(\d+)$/.exec(process.env[CONSOLE_VARIABLE] ?? '')?.[1];
  if (!pid) return undefined;
  const commands = latestOfConsoleProcess(store, Number(pid), 2);
  // An earlier console may have had the same process id.
  return commands.filter(
    (each) => each.console === commands[0].console && each.at > Date.now() - uptime() * 1000,
  );
}

/** What `--console this` stands for. */
export function thisConsole(store: Store): string {
  const commands = ownCommands(store);
  if (!commands) throw new Error('"--console this" works only inside a Backtrail console.');
  return commands[0]?.console ?? 'none';
}

/** The latest finished command of this console, or else of any. */
export async function lastCommand(store: Store): Promise<Command> {
  let own = ownCommands(store);
  const isThisCommand = (command?: Command): boolean =>
    command?.state === 'running' && /\blast\b/.test(command.command);
  for (let step = 0; own && !isThisCommand(own[0]) && step < CATCH_UP.steps; step++) {
    await wait(CATCH_UP.stepMs);
    own = ownCommands(store);
  }
  for (const commands of [own ?? [], filteredCommands(store, {})])
    for (const command of commands) if (command.state === 'finished') return command;
  throw new Error('No command has finished yet. Work in "backtrail shell" to keep some.');
}
