import { existsSync } from 'node:fs';
import type { Server } from 'node:net';
import { describeError } from '../../base/errors';
import { type RequestHandler, serveSocket } from '../../base/socket';
import { socketPath, writeCommands } from '../console-folder';

/** For the palette, which asks with no line typed. */
const CHECK_EVERY_MS = 5000;

/** Serves a console's socket, and brings it and the commands back when the temporary folder is cleaned. */
export class ConsoleSocket {
  private server?: Server;
  private isOpening = false;
  private readonly timer = setInterval(() => this.keep(), CHECK_EVERY_MS).unref();

  constructor(
    private readonly folder: string,
    private readonly handle: RequestHandler,
    private readonly notice: (message: string) => void,
  ) {
    this.keep();
  }

  keep(): void {
    try {
      writeCommands(this.folder);
      if (!this.isOpening && !existsSync(socketPath(this.folder))) this.open();
    } catch (error) {
      this.fail(error);
    }
  }

  stopKeeping(): void {
    clearInterval(this.timer);
  }

  private open(): void {
    // Closing removes whatever has the socket's name, so it comes first.
    this.server?.close();
    this.isOpening = true;
    serveSocket(socketPath(this.folder), this.handle)
      .then((server) => (this.server = server))
      .catch((error: unknown) => this.fail(error))
      .finally(() => (this.isOpening = false));
  }

  private fail(error: unknown): void {
    this.notice(`This console's commands will not work: ${describeError(error)}`);
  }
}
