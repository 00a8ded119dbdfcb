import { blame } from './errors';

/** All of a file or stream, or undefined as soon as it is past the limit: a pipe may never end. */
export async function readBounded(
  input: AsyncIterable<Buffer>,
  name: string,
  maxBytes: number,
): Promise<Buffer | undefined> {
  const parts: Buffer[] = [];
  let size = 0;
  try {
    for await (const part of input) {
      if ((size += part.length) > maxBytes) return undefined;
      parts.push(part);
    }
  } catch (error) {
    throw blame(name, error);
  }
  return Buffer.concat(parts);
}
