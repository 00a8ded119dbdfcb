// The history files of bash, zsh, fish and PowerShell.
import { isUtf8 } from 'node:buffer';
import { badLine, type Entry, type ImportedCommand, saneTime, wholeNumber } from './entry';
import { type Bytes, decodeBytes, type Line } from './lines';

/** More than this was a paste gone wrong, and no shell would take it as an argument list. */
export const MAX_COMMAND_BYTES = 1024 * 1024;

type Parser = (lines: Iterable<Line>) => Generator<Entry>;

const join = (a: Bytes | undefined, b: Bytes | undefined): Bytes | undefined =>
  a === undefined || b === undefined || a.length + b.length >= MAX_COMMAND_BYTES
    ? undefined
    : `${a}\n${b}`;

const isBlank = (bytes: Bytes | undefined): boolean =>
  bytes !== undefined && !/[^ \t\r\n]/.test(bytes);

const seconds = (digits: string): number | undefined => saneTime(Number(digits) * 1000);

function* entry({ number, bytes }: Line, rest?: Partial<ImportedCommand>): Generator<Entry> {
  if (bytes === undefined) yield badLine(number, `a command is over ${MAX_COMMAND_BYTES} bytes`);
  else if (bytes.includes('\0')) yield badLine(number, 'a command holds a NUL byte');
  else if (!isBlank(bytes)) yield { command: decodeBytes(bytes), ...rest };
}

/** Joins each line that ends in `mark` to the next, with a line end in the mark's place. */
function* continued(lines: Iterable<Line>, mark: string): Generator<Line> {
  let open: Line | undefined;
  for (const { number, bytes } of lines) {
    const goesOn = bytes?.endsWith(mark);
    const part = goesOn ? bytes!.slice(0, -1) : bytes;
    open = open ? { ...open, bytes: join(open.bytes, part) } : { number, bytes: part };
    if (goesOn) continue;
    yield open;
    open = undefined;
  }
  if (open) yield open;
}

/**
 * Past this many lines under one time, bash has more likely stopped writing times than been given
 * one long command, unless the first line leaves something open.
 */
const MAX_PLAIN_BASH_LINES = 50;

function leavesOpen(line: Bytes = ''): boolean {
  const bare = line.replace(/\\.|'[^']*'|"(?:[^"\\]|\\.)*"/g, '_');
  return /['"]|<<|[\\|&({]\s*$|^\s*(?:for|while|until|if|case|function)\b/.test(bare);
}

function* bash(lines: Iterable<Line>): Generator<Entry> {
  let timed: { startedAt?: number; lines: Line[] } | undefined;
  function* flush(): Generator<Entry> {
    if (!timed?.lines.length) return;
    const last = timed.lines.findLastIndex(({ bytes }) => !isBlank(bytes));
    const bytes = timed.lines
      .slice(0, Math.max(1, last + 1))
      .map((line) => line.bytes)
      .reduce(join);
    const command = { number: timed.lines[0].number, bytes };
    yield* entry(command, { startedAt: timed.startedAt });
  }
  for (const line of lines) {
    const stamp = /^#(\d{9,})\s*$/.exec(line.bytes ?? '');
    if (stamp) {
      yield* flush();
      timed = { startedAt: seconds(stamp[1]), lines: [] };
    } else if (!timed) {
      yield* entry(line);
    } else if (timed.lines.length > MAX_PLAIN_BASH_LINES) {
      const last = timed.lines.pop()!;
      timed.lines.push({ ...last, bytes: join(last.bytes, line.bytes) });
    } else if (!isBlank(line.bytes) || timed.lines.length > 0) {
      if (timed.lines.push(line) <= MAX_PLAIN_BASH_LINES || leavesOpen(timed.lines[0].bytes))
        continue;
      const untimed = timed.lines.splice(1);
      yield* flush();
      for (const each of untimed) yield* entry(each);
      timed = undefined;
    }
  }
  yield* flush();
}

/** zsh writes some bytes as 0x83 and the byte XOR 0x20. A file that an editor saved has none. */
function unmetafy(bytes: Bytes): Bytes {
  if (!bytes.includes('\x83')) return bytes;
  const plain = bytes.replace(/\x83([^])/g, (_, byte: string) =>
    String.fromCharCode(byte.charCodeAt(0) ^ 0x20),
  );
  const valid = (text: Bytes): boolean => isUtf8(Buffer.from(text, 'latin1'));
  return valid(bytes) && !valid(plain) ? bytes : plain;
}

function* zsh(lines: Iterable<Line>): Generator<Entry> {
  for (const { number, bytes } of continued(lines, '\\')) {
    const [head = '', time, duration] = /^: *(\d+):(\d+);|^\\(?=:)/.exec(bytes ?? '') ?? [];
    if (!head && /^: *\d{9,}:[^;]*$/.test(bytes ?? '')) {
      yield badLine(number, 'an entry is cut off before its command');
      continue;
    }
    // zsh puts a blank after a command's own last backslash, so that it does not continue.
    const command = bytes && unmetafy(bytes.slice(head.length)).replace(/(\\ *) $/, '$1');
    const times = time
      ? { startedAt: seconds(time), durationMs: wholeNumber(Number(duration) * 1000) }
      : undefined;
    yield* entry({ number, bytes: command }, times);
  }
}

function* fish(lines: Iterable<Line>): Generator<Entry> {
  let open: { line: Line; startedAt?: number } | undefined;
  for (const { number, bytes } of lines) {
    const when = /^\s+when:(.*)/.exec(bytes ?? '');
    if (when && open) open.startedAt = seconds(when[1]);
    if (bytes !== undefined && /^(?:\s|$)/.test(bytes)) continue;
    if (open) yield* entry(open.line, { startedAt: open.startedAt });
    open = undefined;
    if (bytes === undefined || bytes.startsWith('- cmd:')) {
      const command = bytes
        ?.replace(/^- cmd: ?/, '')
        .replace(/\\([\\n])/g, (_, char) => (char === 'n' ? '\n' : '\\'));
      open = { line: { number, bytes: command } };
    } else if (!/^(?:#|%|---|\.\.\.)/.test(bytes)) {
      yield badLine(number, 'an entry does not start with "- cmd:"');
    }
  }
  if (open) yield* entry(open.line, { startedAt: open.startedAt });
}

function* powershell(lines: Iterable<Line>): Generator<Entry> {
  for (const line of continued(lines, '`')) yield* entry(line);
}

export const SHELL_PARSERS = { bash, zsh, fish, powershell } satisfies Record<string, Parser>;
