import { changeBuffer } from '../../console/buffer/change-buffer';
import { parseBufferOptions } from '../../console/buffer/options';
import { ownConsole } from '../../console/client';
import { printText } from '../output';

export async function cb(words: string[]): Promise<void> {
  const console = ownConsole();
  const { lines, limit, stamps, hardcopy, updateLines } = await changeBuffer(
    console,
    parseBufferOptions(words),
  );
  if (words.length > 0) return;
  await printText(
    `Buffer:      on, holding ${lines} of ${limit} lines\n` +
      `Time stamps: ${stamps ? 'on' : 'off'}\n` +
      `Hardcopy:    ${hardcopy ?? 'off'}, every ${updateLines} lines\n`,
  );
}
