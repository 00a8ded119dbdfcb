import { once } from 'node:events';
import { visible } from '../base/format';

/** Writes a result, and waits while the reader is behind. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, 'drain');
}

/** Writes stored text: exactly to a pipe or file, and with controls disarmed to a terminal. */
export const printText = (text: string): Promise<void> =>
  print(process.stdout.isTTY ? visible(text.replaceAll('\r\n', '\n')) : text);

export const printJson = (value: unknown): Promise<void> => print(JSON.stringify(value) + '\n');

export function warn(message: string): void {
  process.stderr.write(`backtrail: ${visible(message)}\n`);
}
