import type { Span } from './finder';

/** The largest keys in use, of 16,384 bits, take under 13,000 characters. */
const MAX_KEY_CHARS = 32_768;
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
