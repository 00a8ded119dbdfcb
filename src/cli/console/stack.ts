import { UsageError } from '../../base/errors';
import { ownConsole } from '../../console/client';

export function stackLine(where: 'push' | 'queue', words: string[]): Promise<void> {
  const text = (words[0] === '--' ? words.slice(1) : words).join(' ');
  return ownConsole()[where](text.split(/\r?\n/));
}

export async function dropStack(words: string[]): Promise<void> {
  const console = ownConsole();
  if (words.length > 0) throw new UsageError('dropbuf takes no arguments');
  await console.dropStack();
}
