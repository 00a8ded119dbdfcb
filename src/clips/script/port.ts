// The script port. Every window listens on a socket of its own, so none has to take over from
// another; a script talks to the one that had the focus last.
import { randomBytes } from 'node:crypto';
import { readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { dataFolder, runtimeFolder } from '../../base/paths';
import { remoteObject } from '../../base/remote';
import { askSocket, isUnanswered, serveSocket } from '../../base/socket';
import { tag } from '../../base/tag';
import type { ClipWindow } from '../actions/session';

/** How long a window gets to answer before the next is tried, and how long the last one gets. */
const PING_TIMEOUT_MS = 2000;
const LAST_PING_TIMEOUT_MS = 10_000;

type Method = (...args: unknown[]) => Promise<unknown>;

export interface Port {
  /** Makes this window the one that scripts reach. */
  prefer(): void;
  close(): void;
}

const prefix = (portName: string): string => `clip-${tag(dataFolder(), portName.toUpperCase())}-`;

let lastPreferred = 0;

export async function openPort(portName: string, window: ClipWindow): Promise<Port> {
  const entry = join(runtimeFolder(), prefix(portName) + randomBytes(6).toString('hex'));
  const server = await serveSocket(entry, (request) => {
    const { method, args } = (request ?? {}) as { method?: unknown; args?: unknown };
    if (typeof method !== 'string' || !Object.hasOwn(window, method) || !Array.isArray(args))
      throw new Error('This window does not know that request. Reload it, or update Backtrail.');
    return (window[method as keyof ClipWindow] as Method)(...(args as unknown[]));
  });
  // A file's own time is too coarse to order two windows.
  const prefer = (): void => {
    const now = (lastPreferred = Math.max(Date.now(), lastPreferred + 1)) / 1000;
    utimesSync(entry, now, now);
  };
  prefer();
  return {
    prefer,
    close() {
      server.close();
      rmSync(entry, { force: true });
    },
  };
}

const ping = (entry: string, timeoutMs: number): Promise<unknown> =>
  askSocket(entry, { method: 'ping', args: [] }, AbortSignal.timeout(timeoutMs));

/** A dialog may stay open for any time, so a request waits for as long as its window answers pings. */
async function askWhileOpen(entry: string, request: unknown): Promise<unknown> {
  const closed = new AbortController();
  const watch = setInterval(
    () => void ping(entry, LAST_PING_TIMEOUT_MS).catch(() => closed.abort()),
    PING_TIMEOUT_MS,
  );
  try {
    return await askSocket(entry, request, closed.signal);
  } catch (error) {
    if (!closed.signal.aborted) throw error;
    throw new Error('The VS Code window stopped answering before it had done this.', {
      cause: error,
    });
  } finally {
    clearInterval(watch);
  }
}

const remoteWindow = (entry: string): ClipWindow =>
  remoteObject((method, args) => askWhileOpen(entry, { method, args }));

/** The windows that answer, the last to have had the focus first. */
export async function* windowsAtPort(portName: string): AsyncGenerator<ClipWindow, undefined> {
  if (!portName) return;
  const folder = runtimeFolder();
  const entries = readdirSync(folder)
    .filter((name) => name.startsWith(prefix(portName)))
    .map((name) => join(folder, name))
    .map((path) => ({ path, at: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
    .sort((a, b) => b.at - a.at);
  for (const [index, { path }] of entries.entries()) {
    const timeout = index < entries.length - 1 ? PING_TIMEOUT_MS : LAST_PING_TIMEOUT_MS;
    try {
      await ping(path, timeout);
    } catch (error) {
      // A window that was killed has left its socket behind.
      if (isUnanswered(error)) rmSync(path, { force: true });
      continue;
    }
    yield remoteWindow(path);
  }
}
