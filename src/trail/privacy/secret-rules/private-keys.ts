import type { Span } from './finder';

/** The largest keys in use, of 16,384 bits, take under 13,000 characters. */
export const MAX_KEY_CHARS = 32_768;
const MAX_BODY_LINE_CHARS = 256;
const MAX_HEADER_LINES = 8;
const KEY_EDGE = /-----(BEGIN|END) [A-Z0-9 ]{0,32}PRIVATE KEY(?: BLOCK)?-----/g;
const BASE64_LINE = /^[ \t>+-]*[A-Za-z0-9+/=]*\s*$|^[\w-]+: /;
const KEY_MATERIAL = /[A-Za-z0-9+/]{16}/;

function bodyLength(lines: string[]): number {
  const end = lines.findIndex((line) => !BASE64_LINE.test(line));
  const body = end < 0 ? lines : lines.slice(0, end);
  const last = body.findLastIndex((line) => KEY_MATERIAL.test(line) || /=\s*$/.test(line));
  return body.slice(0, last + 1).join('\n').length;
}

/** PEM private keys, also one that has lost its first or last line to `head`, `tail` or a cap. */
export function* findPrivateKeys(text: string): Generator<Span> {
  const edges = [...text.matchAll(KEY_EDGE)];
  for (let i = 0; i < edges.length; i++) {
    const [edge, next] = [edges[i], edges.at(i + 1)];
    const after = edge.index + edge[0].length;
    const before = i > 0 ? edges[i - 1].index + edges[i - 1][0].length : 0;
    if (edge[1] === 'END') {
      const lines = text
        .slice(Math.max(before, edge.index - MAX_KEY_CHARS), edge.index)
        .split('\n');
      const length = bodyLength(lines.reverse());
      if (length > 0) yield [edge.index - length, after];
      continue;
    }
    const body = text.slice(after, Math.min(next?.index ?? Infinity, after + MAX_KEY_CHARS));
    if (next?.[1] === 'END' && after + body.length === next.index) {
      if (KEY_MATERIAL.test(body)) yield [edge.index, next.index + next[0].length];
      i++;
    } else {
      const length = bodyLength(body.split('\n')) || /^(?:\\n[\w+/=]+)*/.exec(body)![0].length;
      if (length > 0) yield [edge.index, after + length];
    }
  }
}

/** A full line of a key's body. Both letter cases tell it from a hash. */
const FULL_BODY_LINE = /^[ \t>+-]*(?=.*[a-z])(?=.*[A-Z])[A-Za-z0-9+/]{60,76}={0,2}\s*$/;

/** Where a key starts that may go on after these whole lines, with or without its first line. */
export function unfinishedKeyStart(lines: string): number | undefined {
  let start: number | undefined;
  let shortLines = 0;
  for (let end = lines.length - 1; end > 0 && lines.length - end < MAX_KEY_CHARS;) {
    const from = lines.lastIndexOf('\n', end - 1) + 1;
    const line = lines.slice(from, end);
    const edge = [...line.matchAll(KEY_EDGE)].at(-1);
    if (edge) return edge[1] === 'BEGIN' ? from : start;
    if (line.length > MAX_BODY_LINE_CHARS || !BASE64_LINE.test(line)) break;
    if (FULL_BODY_LINE.test(line)) {
      // A body ends with one short line at most, and PGP adds a checksum.
      if (shortLines <= 2) start = from;
    } else if (++shortLines > MAX_HEADER_LINES) {
      break;
    }
    end = from - 1;
  }
  return start;
}
