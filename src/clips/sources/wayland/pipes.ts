// On Wayland a copy's data goes from program to program through a pipe.
import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Answer } from '../mime';
import { OWNER_PATIENCE_MS } from '../source';
import type { Libc } from './libc';

/** A copy over the limit is read on so that its size can be told, but not without end. */
const MAX_COUNTED_BYTES = 1024 ** 3;

/** Reads a pipe to its end and closes it. After `replaced` it takes only what has come already. */
export function readPipe(file: number, maxBytes: number, replaced: AbortSignal): Promise<Answer> {
  const pipe = new Socket({ fd: file, readable: true, writable: false });
  const parts: Buffer[] = [];
  let size = 0;
  return new Promise((resolve) => {
    const finish = (): void =>
      resolve({ size, data: size <= maxBytes ? Buffer.concat(parts) : undefined });
    pipe.on('data', (part: Buffer) => {
      size += part.length;
      if (size <= maxBytes) parts.push(part);
      else parts.length = 0;
      if (size <= MAX_COUNTED_BYTES) return;
      finish();
      pipe.destroy();
    });
    pipe.on('end', finish);
    pipe.on('error', () => resolve('refused'));
    pipe.on('close', () => resolve('silent'));
    pipe.setTimeout(OWNER_PATIENCE_MS, () => pipe.destroy());
    // One turn of the event loop reads the data, and another its end.
    const dropSoon = (turns: number): unknown =>
      turns === 0 ? pipe.destroy() : setImmediate(dropSoon, turns - 1);
    replaced.addEventListener('abort', () => dropSoon(3));
  });
}

/** Writes the data to a pasting program and closes the file. That program may stop reading. */
export function writePipe(libc: Libc, file: number, data: Uint8Array): void {
  let pipe: Socket;
  try {
    pipe = new Socket({ fd: file, readable: false, writable: true });
  } catch {
    return writePlainFile(libc, file, data);
  }
  pipe.on('error', () => undefined);
  pipe.setTimeout(OWNER_PATIENCE_MS, () => pipe.destroy());
  pipe.write(data, () => pipe.destroy());
}

function writePlainFile(libc: Libc, file: number, data: Uint8Array): void {
  try {
    writeFileSync(file, data);
  } catch {
    // The file is the pasting program's, and so is its full disk.
  }
  libc.close(file);
}
