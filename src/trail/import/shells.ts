// The history files of bash, zsh, fish, PowerShell and nushell.
import { isUtf8 } from 'node:buffer';
import { BashSyntax } from './bash-syntax';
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

export const BASH_STAMP = /^#(\d{9,})\s*$/;
export const ZSH_STAMP = /^: *\d{9,}:\d+;/;

/** With no time before it, an open quote is as likely a slip that was cancelled as a long command. */
const MAX_UNTIMED_LINES = 50;
const MAX_TIMED_LINES = 10_000;
/** No line that was typed is longer, and a regular expression's stack has an end. */
const MAX_SCANNED_BYTES = 64 * 1024;

/** How many lines the command at `start` has. One that never ends is a line by itself. */
function lengthOfCommand(lines: Line[], start: number, most: number): number {
  const syntax = new BashSyntax();
  for (let n = start; n < lines.length && n < start + most; n++) {
    const { bytes } = lines[n];
    if (bytes === undefined || bytes.length > MAX_SCANNED_BYTES) break;
    if (!syntax.continues(bytes)) return n - start + 1;
  }
  return 1;
}

/** A time belongs to the first command after it. More come from a session that wrote no times. */
function* bash(lines: Iterable<Line>): Generator<Entry> {
  let waiting: Line[] = [];
  let stamp: { startedAt?: number } | undefined;
  function* flush(keep: number): Generator<Entry> {
    let at = 0;
    while (at < waiting.length - keep) {
      const length = lengthOfCommand(waiting, at, stamp ? MAX_TIMED_LINES : MAX_UNTIMED_LINES);
      const parts = waiting.slice(at, at + length);
      const bytes = parts.map((line) => line.bytes).reduce(join);
      at += length;
      if (isBlank(bytes)) continue;
      yield* entry({ number: parts[0].number, bytes }, stamp);
      stamp = undefined;
    }
    waiting = waiting.slice(at);
  }
  let waitingBytes = 0;
  for (const line of lines) {
    const time = BASH_STAMP.exec(line.bytes ?? '')?.[1];
    // The two shells can be made to share one file.
    const isZsh = ZSH_STAMP.test(line.bytes ?? '');
    if (time ?? isZsh) {
      yield* flush(0);
      stamp = time ? { startedAt: seconds(time) } : undefined;
      waitingBytes = 0;
      if (isZsh) yield* zsh([line]);
      continue;
    }
    waiting.push(line);
    waitingBytes += line.bytes?.length ?? 0;
    if (waiting.length < MAX_TIMED_LINES && waitingBytes < 4 * MAX_COMMAND_BYTES) continue;
    yield* flush(Math.min(MAX_UNTIMED_LINES, waiting.length - 1));
    waitingBytes = 0;
  }
  yield* flush(0);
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

function* nushell(lines: Iterable<Line>): Generator<Entry> {
  for (const { number, bytes } of lines)
    yield* entry({ number, bytes: bytes?.replaceAll('<\\n>', '\n') });
}

export const SHELL_PARSERS = { bash, zsh, fish, powershell, nushell } satisfies Record<
  string,
  Parser
>;
