import { remoteObject } from '../base/remote';
import { askSocket, isUnanswered } from '../base/socket';
import type { Remote } from '../base/worker';
import { CONSOLE_VARIABLE, consoleFolders, socketPath } from './console-folder';
import type { ConsoleApi, ConsoleRequest } from './protocol';

export type ConsoleClient = Remote<ConsoleApi>;

const NO_CONSOLE = 'not a Backtrail console';
/** A console that is stopped or stuck must not hold up the search for another. */
const STATUS_TIMEOUT_MS = 3000;

export function connect(folder: string, signal?: AbortSignal): ConsoleClient {
  async function ask(request: ConsoleRequest): Promise<unknown> {
    try {
      return await askSocket(socketPath(folder), request, signal);
    } catch (error) {
      throw isUnanswered(error) ? new Error(NO_CONSOLE) : error;
    }
  }
  return remoteObject((name, args) => ask({ name, args }));
}

/** The console that this process runs in. */
export function ownConsole(): ConsoleClient {
  const folder = process.env[CONSOLE_VARIABLE];
  if (!folder) throw new Error(NO_CONSOLE);
  return connect(folder);
}

/** The console whose shell, relay or relay's parent is `pid`. `signal` aborts its requests. */
export async function findConsole(
  pid: number,
  signal?: AbortSignal,
): Promise<ConsoleClient | undefined> {
  const all = consoleFolders();
  const exact = all.filter((entry) => entry.pid === pid);
  const found = await Promise.all(
    (exact.length > 0 ? exact : all).map(async ({ folder }) => ({
      folder,
      status: await connect(folder, AbortSignal.timeout(STATUS_TIMEOUT_MS))
        .status()
        .catch(() => undefined),
    })),
  );
  const match =
    found.find(({ status }) => status?.shellPid === pid || status?.relayPid === pid) ??
    found.find(({ status }) => status?.parentPid === pid);
  return match && connect(match.folder, signal);
}
