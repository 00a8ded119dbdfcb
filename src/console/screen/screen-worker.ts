// The thread that turns a console's output into text, away from the path between pty and terminal.
import { Turns } from '../../base/turns';
import { serveWorker } from '../../base/worker';
import type { BufferChange } from '../buffer/options';
import { type ScreenEvent, Readers, type ReadersListener, type ReadersOptions } from './readers';
import { yieldToRelay } from './threads';

yieldToRelay();

let readers: Readers;
const turns = new Turns();

/** The emulator works asynchronously, yet each call must see all the output before it. */
function inTurn<A extends unknown[], R>(
  call: (...args: A) => R,
): (...args: A) => Promise<Awaited<R>> {
  return (...args) => turns.take(() => call(...args));
}

const api = {
  start: inTurn((options: ReadersOptions) => {
    readers = new Readers(options, {
      notice: (message) => void relay.notice(message),
      filesChanged: (files) => void relay.filesChanged(files),
    });
  }),
  feed: inTurn((events: ScreenEvent[], slab: SharedArrayBuffer, start: number, end: number) =>
    readers.feed(events, Buffer.from(slab, start, end - start), end === slab.byteLength),
  ),
  cursor: inTurn(() => readers.cursor()),
  isPrivate: inTurn(() => readers.commands.isPrivate),
  bufferText: inTurn(() => readers.buffer.text()),
  checkBuffer: inTurn((change: BufferChange) => readers.buffer.check(change)),
  changeBuffer: inTurn((change: BufferChange) =>
    readers.buffer.change(change).finally(() => readers.reportFiles()),
  ),
  startRecorder: inTurn((path: string, append: boolean) => readers.startRecorder(path, append)),
  stopRecorder: inTurn(() => readers.stopRecorder()),
  close: inTurn((exitCode: number | undefined, time: number) => readers.close(exitCode, time)),
};

export type ScreenApi = typeof api;

const relay = serveWorker<ReadersListener>(api);
