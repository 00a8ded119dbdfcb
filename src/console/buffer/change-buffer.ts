import { replaceFile } from '../../base/atomic-file';
import { PRIVATE_FILE } from '../../base/paths';
import type { ConsoleClient } from '../client';
import type { BufferStatus } from '../protocol';
import type { BufferChange } from './options';

/** One call of `cb`. The buffer is written and shown before it is emptied or stopped. */
export async function changeBuffer(
  console: ConsoleClient,
  change: BufferChange,
): Promise<BufferStatus> {
  await console.checkBuffer(change);
  if (change.writeTo) {
    const text = await console.bufferText();
    await replaceFile(
      change.writeTo,
      text === '' || text.endsWith('\n') ? text : `${text}\n`,
      PRIVATE_FILE,
    );
  }
  if (change.view) await console.displayBuffer();
  return console.changeBuffer(change);
}
