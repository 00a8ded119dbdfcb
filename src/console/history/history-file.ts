// The files of `history save` and `history load`: a command a line, or, where a command has several
// lines, bash's own format, in which a `#SECONDS` line starts each command.
import { createReadStream } from 'node:fs';
import { formatBytes } from '../../base/format';
import { readBounded } from '../../base/read-bounded';
import { decodeText } from '../../base/text-file';
import type { Entry } from './entries';

/** The shell adds entries one by one, and holds them all. */
const MAX_LOAD_BYTES = 16 * 1024 * 1024;

const TIME_LINE = /^#\d{9,}$/;
const LISTED = /^( *\d+)[* ] /;
/** Listings pad a number to this width. */
const NUMBER_WIDTH = 5;

export function formatHistoryFile(entries: Entry[], now = Date.now()): string {
  const needsTimes = entries.some(({ text }) => text.includes('\n'));
  const timeLine = (time = Math.floor(now / 1000)): string => (needsTimes ? `#${time}\n` : '');
  return entries.map(({ text, time }) => `${timeLine(time)}${text}\n`).join('');
}

/** Matches what strftime makes of a HISTTIMEFORMAT. */
function stampPattern(format: string): RegExp {
  const parts = format.replace(/%[-_^0]?(.)|[^%]/gs, (piece, code?: string) => {
    if (code === undefined || code === '%')
      return piece.slice(-1).replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
    if (code === 'c') return '.+?\\d\\d:\\d\\d:\\d\\d(?: [AP]M)?(?: \\d{4}| [A-Z]{2,5})?';
    if (code === 'r' || code === 'X') return '[\\d:.]+(?: [AP]M)?';
    return 'aAbBhpPZ'.includes(code) ? '[\\p{L}.]+' : ' ?[-+\\d:/.]+';
  });
  return new RegExp(`^${parts}`, 'u');
}

/** The commands of a numbered listing; undefined if the lines are not one. */
function parseListing(lines: string[], timeFormat: string): string[] | undefined {
  const stamp = stampPattern(timeFormat);
  const commands: string[] = [];
  let last = -1;
  for (const line of lines) {
    const [head, number] = LISTED.exec(line) ?? [];
    if (head && number.length >= NUMBER_WIDTH && Number(number) > last) {
      commands.push(line.slice(head.length).replace(stamp, ''));
      last = Number(number);
    } else if (commands.length > 0) {
      commands[commands.length - 1] += `\n${line}`;
    } else if (line.trim()) {
      return undefined;
    }
  }
  return commands;
}

function parsePlain(lines: string[]): string[] {
  const commands: string[][] = [];
  let timed = false;
  for (const line of lines) {
    if (TIME_LINE.test(line)) timed = commands.push([]) > 0;
    else if (timed) commands[commands.length - 1].push(line);
    else commands.push([line]);
  }
  return commands.map((command) => command.join('\n'));
}

export function parseHistoryFile(text: string, timeFormat = ''): string[] {
  const lines = text.split(/\r\n?|\n/);
  const commands = parseListing(lines, timeFormat) ?? parsePlain(lines);
  return commands
    .map((command) => command.replace(/^\n+|\n+$/g, ''))
    .filter((command) => command.trim());
}

export async function readHistoryFile(path: string, timeFormat?: string): Promise<string[]> {
  const bytes = await readBounded(createReadStream(path), path, MAX_LOAD_BYTES);
  if (!bytes) throw new Error(`${path} is over the limit of ${formatBytes(MAX_LOAD_BYTES)}`);
  const text = decodeText(bytes);
  if (text === undefined || text.includes('\0'))
    throw new Error(`${path} is a binary file, not a list of commands`);
  return parseHistoryFile(text, timeFormat);
}
