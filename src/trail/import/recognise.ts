// Tells which program wrote a history file, from its start.
import { isUtf8 } from 'node:buffer';
import { basename } from 'node:path';
import type { Format } from './entry';
import { textBlocks, WrongFile } from './lines';
import { BASH_STAMP, ZSH_STAMP } from './shells';

export interface Recognised {
  format: Format;
  /** False for bare lines, which any of four shells may have written. */
  certain: boolean;
}

export const isDatabase = (head: Buffer): boolean =>
  head.toString('latin1', 0, 16) === 'SQLite format 3\0';

/** msgpackr's mark for a record, or a plain map, and then the index's first field. */
export const isClipIndex = (head: Buffer): boolean =>
  /^(?:\xd4\x72..|\xde..|[\x81-\x8f])\xa7version/s.test(head.toString('latin1', 0, 16));

/** The shell whose time stamps or entries most lines have. One pasted line proves nothing. */
function byMarks(lines: string[]): Format | undefined {
  const marks: [Format, RegExp][] = [
    ['bash', BASH_STAMP],
    ['zsh', ZSH_STAMP],
    ['fish', /^- cmd: /],
  ];
  const [{ format, count, mark }] = marks
    .map(([format, mark]) => ({ format, mark, count: lines.filter((l) => mark.test(l)).length }))
    .sort((a, b) => b.count - a.count);
  return count > 0 && (mark.test(lines[0]) || count * 5 >= lines.length) ? format : undefined;
}

function byHints(text: string, lines: string[], path: string): Format {
  const share = (pattern: RegExp): number =>
    lines.filter((line) => pattern.test(line)).length / Math.max(1, lines.length);
  if (/zsh|zhist|\.histfile$/i.test(path.split(/[\\/]/).slice(-2).join('/'))) return 'zsh';
  if (/bash/i.test(basename(path))) return 'bash';
  if (/PSReadLine|Host_history/i.test(path)) return 'powershell';
  if (/nushell/i.test(path) || text.includes('<\\n>')) return 'nushell';
  if (share(/^[^`]*`$|^(Get|Set|New|Remove|Import|Invoke|Start)-[A-Z]|^\$env:|^\.\\/) > 0.05)
    return 'powershell';
  const escaped = lines.some(
    (l) => /[\xc2-\xf4].?\x83/.test(l) && !isUtf8(Buffer.from(l, 'latin1')),
  );
  return escaped ? 'zsh' : 'bash';
}

/** For anything but a database. Undefined for what is no history at all. */
export function recognise(head: Buffer, path: string): Recognised | undefined {
  if (isClipIndex(head) || basename(path) === 'values.bin')
    return { format: 'clipboard-manager', certain: true };
  let text: string;
  try {
    [text = ''] = textBlocks([head]);
  } catch (error) {
    if (error instanceof WrongFile) return undefined;
    throw error;
  }
  const lines = text.split(/[\r\n\0]+/).filter(Boolean);
  if (/^\s*\{[^\n]*?"kind": ?"(backtrail|command|clip)"/.test(text))
    return { format: 'backtrail', certain: true };
  if (/^\s*\{\s*("version"\s*:\s*\d+\s*,\s*)?"clips"\s*:/.test(text))
    return { format: 'clipboard-manager', certain: true };
  if (/^\s*(\{\s*"|\[\s*[{\]]|<[?!a-z])/.test(text)) return undefined;
  const marked = byMarks(lines);
  return { format: marked ?? byHints(text, lines, path), certain: marked !== undefined };
}
