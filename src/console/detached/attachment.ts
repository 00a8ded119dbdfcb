// The terminal's end of a detached console.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { installedFile } from '../../base/paths';
import { isAlive } from '../../base/process';
import { isUnanswered } from '../../base/socket';
import type { Size } from '../relay/ends';
import { decodeJson, encodeJson, encodeText, type Frame, FrameReader, KIND } from './frames';
import { ID_VARIABLE, nonceOf, pipeAddress, proofOf } from './identity';

/** A virus scanner can hold a new process up for long. */
const START_TIMEOUT_MS = 60_000;
const START_POLL_MS = 20;

/** All that it takes to find a relay again. */
export interface RelayHandle {
  /** A secret. */
  id: string;
  pid: number;
}

export interface RelayStart {
  /** As for `backtrail shell`. */
  words: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
}

export interface AttachmentListener {
  output(text: string): void;
  /** Undefined if the relay has failed or gone, or another terminal has taken it over. */
  ended(exitCode: number | undefined): void;
}

/** Starts a relay that outlives this process. */
export async function startRelay({ words, cwd, env }: RelayStart): Promise<RelayHandle> {
  const id = randomUUID();
  const own = {
    ELECTRON_RUN_AS_NODE: '1',
    NODE_OPTIONS: '',
    BACKTRAIL_NODE_OPTIONS: env.NODE_OPTIONS ?? '',
    VSCODE_NONCE: nonceOf(id),
    [ID_VARIABLE]: id,
  };
  const child = spawn(process.execPath, [installedFile('dist/cli.js'), 'shell', ...words], {
    cwd,
    env: { ...env, ...own },
    detached: true,
    windowsHide: true,
    stdio: 'ignore',
  });
  await once(child, 'spawn');
  child.unref();
  return { id, pid: child.pid! };
}

async function connectTo(id: string): Promise<Socket> {
  const socket = connect(pipeAddress(id));
  await once(socket, 'connect');
  return socket;
}

/** After a restart of the machine its process id may be another's, so the pipe is asked. */
export const isWaiting = ({ id }: RelayHandle): Promise<boolean> =>
  connectTo(id).then(
    (socket) => !!socket.destroy(),
    () => false,
  );

async function connectWhenReady({ id, pid }: RelayHandle): Promise<Socket> {
  for (const deadline = Date.now() + START_TIMEOUT_MS; ; await pause(START_POLL_MS)) {
    try {
      return await connectTo(id);
    } catch (error) {
      if (!isUnanswered(error)) throw error;
      if (!isAlive(pid) || Date.now() > deadline)
        throw new Error("The console's relay does not answer.", { cause: error });
    }
  }
}

export class Attachment {
  private exitCode?: number;

  private constructor(
    private readonly socket: Socket,
    private readonly listener: AttachmentListener,
  ) {}

  /** The relay first sends its latest output again. No key is sent before it has proved itself. */
  static async open(
    relay: RelayHandle,
    size: Size,
    listener: AttachmentListener,
  ): Promise<Attachment> {
    const socket = await connectWhenReady(relay);
    const attachment = new Attachment(socket, listener);
    const reader = new FrameReader();
    let isProved = false;
    socket.write(encodeJson(KIND.hello, { ...size, proof: proofOf(relay.id, 'terminal') }));
    return new Promise((resolve, reject) => {
      socket.on('error', () => undefined);
      socket.on('close', () => {
        if (isProved) listener.ended(attachment.exitCode);
        else reject(new Error("The console's relay did not accept this terminal."));
      });
      socket.on('data', (chunk: Buffer) => {
        const frames = reader.push(chunk);
        if (frames?.[0] && !isProved)
          isProved = decodeJson<{ proof: string }>(frames[0]).proof === proofOf(relay.id, 'relay');
        if (!frames || (frames.length > 0 && !isProved)) socket.destroy();
        else if (isProved) {
          resolve(attachment);
          attachment.receive(frames);
        }
      });
    });
  }

  input(text: string): void {
    this.socket.write(encodeText(KIND.input, text));
  }

  resize(size: Size): void {
    this.socket.write(encodeJson(KIND.resize, size));
  }

  /** Ends the shell, as closing a terminal does. */
  hangUp(): void {
    this.socket.end(encodeJson(KIND.hangUp));
  }

  /** Leaves the shell running for the next terminal. */
  detach(): void {
    this.socket.destroy();
  }

  private receive(frames: Frame[]): void {
    let text = '';
    for (const frame of frames) {
      if (frame.kind === KIND.output) text += frame.body.toString();
      if (frame.kind === KIND.exit)
        this.exitCode = decodeJson<{ exitCode: number }>(frame).exitCode;
    }
    if (text) this.listener.output(text);
  }
}
