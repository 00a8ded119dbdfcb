// One request and one reply a connection, each a line of JSON, over a Unix socket or named pipe.
import { randomUUID } from 'node:crypto';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { dirname, join } from 'node:path';
import { describeError, errorCode, UsageError } from './errors';
import { PRIVATE_FILE } from './paths';
import { renameFileSync } from './rename';
import { isWindows } from './system';

/** Room for the largest clip or buffer as JSON, and a bound on what a peer can make us hold. */
export const MAX_MESSAGE_BYTES = 128 * 1024 * 1024;

interface Reply {
  result?: unknown;
  error?: string;
  usage?: boolean;
}

/** `gone` aborts when the caller hangs up, for requests that wait. */
export type RequestHandler = (request: unknown, gone: AbortSignal) => unknown;

function readMessage(socket: Socket): Promise<unknown> {
  return new Promise<string>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    socket.on('error', reject);
    socket.on('close', () => reject(new Error('The connection closed before the answer came.')));
    socket.on('data', function collect(chunk: Buffer) {
      const end = chunk.indexOf(0x0a);
      chunks.push(end < 0 ? chunk : chunk.subarray(0, end));
      size += chunk.length;
      if (end < 0 && size <= MAX_MESSAGE_BYTES) return;
      socket.off('data', collect);
      if (end >= 0) resolve(Buffer.concat(chunks).toString());
      else reject(new Error(`A message is over the limit of ${MAX_MESSAGE_BYTES} bytes.`));
      chunks.length = 0;
    });
  }).then((line): unknown => JSON.parse(line));
}

async function answer(socket: Socket, handle: RequestHandler): Promise<void> {
  const gone = new AbortController();
  socket.on('close', () => gone.abort());
  let reply: Reply;
  try {
    reply = { result: await handle(await readMessage(socket), gone.signal) };
  } catch (error) {
    reply = { error: describeError(error), usage: error instanceof UsageError };
  }
  socket.end(JSON.stringify(reply) + '\n');
}

/** On Windows the file at `path` names a pipe. Pipes are in no private folder, so the name is random. */
export const socketAddress = (path: string): string =>
  isWindows ? readFileSync(path, 'utf8') : path;

function removeIfOurs(path: string, address: string): void {
  try {
    if (socketAddress(path) === address) rmSync(path);
  } catch {
    // It has gone with its folder.
  }
}

/** Listens at `path`, which belongs in `runtimeFolder()`. Closing the server removes the socket. */
async function listenAt(path: string, server: Server): Promise<Server> {
  const address = isWindows ? `\\\\.\\pipe\\backtrail-${randomUUID()}` : path;
  await new Promise<void>((resolve, reject) => server.on('error', reject).listen(address, resolve));
  if (isWindows) {
    // Whoever finds the file finds the whole name in it.
    const temporary = join(dirname(path), `${randomUUID()}.tmp`);
    writeFileSync(temporary, address);
    renameFileSync(temporary, path);
    server.on('close', () => removeIfOurs(path, address));
  } else chmodSync(path, PRIVATE_FILE);
  return server;
}

export const serveSocket = (path: string, handle: RequestHandler): Promise<Server> =>
  listenAt(
    path,
    createServer((socket) => void answer(socket, handle)),
  );

/** Whether `askSocket` failed because nobody listens there. */
export const isUnanswered = (error: unknown): boolean =>
  ['ENOENT', 'ECONNREFUSED'].includes(errorCode(error) ?? '');

export async function askSocket(
  path: string,
  request: unknown,
  signal?: AbortSignal,
): Promise<unknown> {
  const socket = connect({ path: socketAddress(path), signal });
  try {
    socket.write(JSON.stringify(request) + '\n');
    const reply = (await readMessage(socket)) as Reply;
    if (reply.error !== undefined) throw new (reply.usage ? UsageError : Error)(reply.error);
    return reply.result;
  } finally {
    socket.destroy();
  }
}
