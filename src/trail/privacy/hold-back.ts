// Output is stored while it is printed, so part of a secret may not have arrived yet. The built-in
// rules look ahead only to the end of a line, except those for private keys.
import { MAX_KEY_CHARS, unfinishedKeyStart } from './secret-rules/private-keys';

/** How much of the text before a line the rules read to judge it. */
export const SECRET_CONTEXT_CHARS = 2048;

const lineStart = (text: string, at: number): number =>
  at > 0 ? text.lastIndexOf('\n', at - 1) + 1 : 0;

/** Whether a user's pattern says that it goes on past a line's end. */
const spansLines = ({ source }: RegExp): boolean =>
  /(?<!\[\^[^\]]*)\\n|\[\\s\\S\]|\[\\S\\s\]|\[\^\]/.test(source);

/** The start of the first line that later text could still make part of a secret. */
export function holdFrom(text: string, userPatterns: RegExp[] = []): number {
  if (userPatterns.some(spansLines)) return lineStart(text, text.length - MAX_KEY_CHARS);
  const unfinishedLine = lineStart(text, text.length);
  return lineStart(text, unfinishedKeyStart(text.slice(0, unfinishedLine)) ?? unfinishedLine);
}
