// The thread that turns a console's output into text, away from the path between pty and terminal.
import { serveWorker } from '../../base/worker';
import type { BufferChange } from '../buffer/options';
import { type ScreenEvent, Session, type SessionListener, type SessionOptions } from './session';
import { yieldToRelay } from './threads';

yieldToRelay();

let session: Session;
let queue: Promise<unknown> = Promise.resolve();

/** The emulator works asynchronously, yet each call must see all the output before it. */
function inTurn<A extends unknown[], R>(
  call: (...args: A) => R,
): (...args: A) => Promise<Awaited<R>> {
  return (...args) => {
    const result = queue.then(() => call(...args)) as Promise<Awaited<R>>;
    queue = result.catch(() => undefined);
    return result;
  };
}

const api = {
  start: inTurn((options: SessionOptions) => {
    session = new Session(options, {
      notice: (message) => void relay.notice(message),
      filesChanged: (files) => void relay.filesChanged(files),
    });
  }),
  feed: inTurn((events: ScreenEvent[], slab: SharedArrayBuffer, start: number, end: number) =>
    session.feed(events, Buffer.from(slab, start, end - start)),
  ),
  cursor: inTurn(() => session.cursor()),
  bufferText: inTurn(() => session.buffer.text()),
  checkBuffer: inTurn((change: BufferChange) => session.buffer.check(change)),
  changeBuffer: inTurn((change: BufferChange) =>
    session.buffer.change(change).finally(() => session.reportFiles()),
  ),
  startRecorder: inTurn((path: string, append: boolean) => session.startRecorder(path, append)),
  stopRecorder: inTurn(() => session.stopRecorder()),
  close: inTurn((exitCode: number | undefined, time: number) => session.close(exitCode, time)),
};

export type ScreenApi = typeof api;

const relay = serveWorker<SessionListener>(api);
