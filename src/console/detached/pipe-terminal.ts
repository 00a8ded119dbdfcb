// The relay's end of a detached console. Its terminal comes over a pipe, and may go and come back.
import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import { StringDecoder } from 'node:string_decoder';
import type { Size, Terminal, TerminalListener } from '../relay/ends';
import { decodeJson, encodeJson, encodeText, type Frame, FrameReader, KIND } from './frames';
import { pipeAddress, proofOf } from './identity';
import { Pacer } from './pacer';
import { Replay } from './replay';

/** Long enough for a slow Reload Window. After that the window has been closed, and the shell ends. */
const ABANDONED_AFTER_MS = Number(process.env.BACKTRAIL_ABANDONED_AFTER_MS) || 120_000;
const HELLO_TIMEOUT_MS = 10_000;
const LAST_WRITE_TIMEOUT_MS = 5000;
/** ConPTY counts in 16 bits. */
const MAX_SIDE = 32_767;

const isSide = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) > 0 && (value as number) <= MAX_SIDE;

export class PipeTerminal implements Terminal {
  size: Size = { columns: 80, rows: 24 };
  private readonly server: Server = createServer((socket) => this.accept(socket));
  private readonly replay = new Replay();
  private readonly decoder = new StringDecoder();
  private attached?: { socket: Socket; pacer: Pacer };
  private listener?: TerminalListener;
  /** What came before the relay had started. */
  private readonly early: Frame[] = [];
  private abandoned?: NodeJS.Timeout;
  private onHello?: () => void;

  private constructor(private readonly id: string) {}

  /** Resolves when a terminal has come, so that the shell starts at its size and gets its answers. */
  static async open(id: string): Promise<PipeTerminal> {
    const terminal = new PipeTerminal(id);
    const greeted = new Promise<void>((resolve) => (terminal.onHello = resolve));
    await once(terminal.server.listen(pipeAddress(id)), 'listening');
    terminal.awaitReturn();
    await greeted;
    return terminal;
  }

  attach(listener: TerminalListener): void {
    this.listener = listener;
    // By then the relay is whole, and no later frame has been read.
    queueMicrotask(() => this.early.splice(0).forEach((frame) => this.handle(frame)));
  }

  write(data: Buffer | string): void {
    const text = typeof data === 'string' ? data : this.decoder.write(data);
    this.replay.add(text);
    this.show(text);
  }

  /** Without an exit code the terminal stays open, to show what was written last. */
  finish(exitCode?: number): Promise<void> {
    return new Promise((resolve) => {
      this.server.close(() => resolve());
      setTimeout(resolve, LAST_WRITE_TIMEOUT_MS).unref();
      this.attached?.socket.end(encodeJson(KIND.exit, { exitCode }));
    });
  }

  private show(text: string): void {
    const { socket, pacer } = this.attached ?? {};
    if (pacer && socket?.writable) socket.write(encodeText(KIND.output, pacer.output(text)));
  }

  private awaitReturn(): void {
    this.abandoned = setTimeout(() => {
      if (this.listener) this.listener.closed();
      else this.server.close();
    }, ABANDONED_AFTER_MS).unref();
  }

  private accept(socket: Socket): void {
    const reader = new FrameReader();
    socket.setTimeout(HELLO_TIMEOUT_MS, () => socket.destroy());
    socket.on('error', () => undefined);
    socket.on('data', (chunk: Buffer) => {
      const frames = reader.push(chunk);
      if (!frames) socket.destroy();
      for (const frame of frames ?? []) {
        if (socket === this.attached?.socket) this.handle(frame);
        else if (!socket.destroyed) this.greet(socket, frame);
      }
    });
  }

  /** The newest terminal takes over: the one from before a reload may not have gone yet. */
  private greet(socket: Socket, hello: Frame): void {
    if (decodeJson<{ proof: string }>(hello).proof !== proofOf(this.id, 'terminal')) {
      socket.destroy();
      return;
    }
    this.detach();
    clearTimeout(this.abandoned);
    const pacer = new Pacer((hold) => this.listener?.behind?.(hold));
    this.attached = { socket: socket.setTimeout(0), pacer };
    socket.on('close', () => {
      if (socket !== this.attached?.socket) return;
      this.detach();
      this.awaitReturn();
    });
    socket.write(encodeJson(KIND.hello, { proof: proofOf(this.id, 'relay') }));
    this.show(this.replay.text());
    this.resize(hello);
    this.onHello?.();
  }

  /** With no terminal the program runs on, and is recorded. */
  private detach(): void {
    this.attached?.socket.destroy();
    this.attached?.pacer.stop();
    this.attached = undefined;
  }

  private handle(frame: Frame): void {
    if (!this.listener) this.early.push(frame);
    else if (frame.kind === KIND.resize) this.resize(frame);
    else if (frame.kind === KIND.hangUp) this.listener.closed();
    else if (frame.kind === KIND.input) {
      const keys = this.attached?.pacer.input(frame.body.toString());
      if (keys) this.listener.input(Buffer.from(keys));
    }
  }

  private resize(frame: Frame): void {
    const { columns, rows } = decodeJson<Size>(frame);
    if (!isSide(columns) || !isSide(rows)) return;
    this.size = { columns, rows };
    this.listener?.resized();
  }
}
