// The hooks in media/hooks write `OSC 633 ; KIND [; VALUE] ; NONCE BEL`, VS Code's shell-integration
// marks. Only the shell knows the nonce, so what a program prints is never taken for a mark.
// Our own kinds have no "=": VS Code draws a dot in the margin for each property that it does not know.
import { resolve } from 'node:path';
import { isWindows } from '../base/system';

/** How sure the shell is of the command about to run. bash knows only its newest history entry. */
export type Certainty =
  /** The line editor itself said so. */
  | 'line'
  /** The list has grown by that entry. */
  | 'exact'
  /** The list did not grow: the command repeats that entry, or began with a space. */
  | 'repeat'
  /** The list did not grow, and the user's settings keep other commands out of it too. */
  | 'unlisted'
  /** As `exact`, but the command has already run. */
  | 'late';

/** Why the rest of a command's output may hold something private. */
export type Doubt = 'private command' | 'typed ahead' | 'shell without hooks' | 'inner console';

export type Mark =
  | { kind: 'prompt' | 'input' | 'morePrompt' | 'moreInput' | 'run' | 'outputEnd' }
  /** A shell has loaded the hooks, or could not. */
  | { kind: 'shell'; pid: number }
  | { kind: 'problem'; text: string }
  /** A shell is about to draw a fresh prompt. */
  | { kind: 'ready'; shell: string; hasJobs: boolean }
  /** The command matches the shell's own list of what to keep out of history. */
  | { kind: 'ignored' }
  /** From the relay, not from a hook. */
  | { kind: 'doubt'; cause: Doubt }
  | { kind: 'cwd'; path: string }
  | { kind: 'command'; text: string; certainty: Certainty }
  | { kind: 'done'; exitCode: number };

/** A longer mark is passed over, so that output cannot make us hold it without end. */
export const MAX_MARK_BYTES = 4 * 1024 * 1024;

const INTRO = Buffer.from('\x1b]633;');
/** Every version's hooks send this, whatever follows it. */
const READY = 'P;BacktrailPrompt';
const [BEL, ESC] = [0x07, 0x1b];
const NOTHING = Buffer.alloc(0);

const PLAIN_MARKS = new Map<string, Mark>([
  ['A', { kind: 'prompt' }],
  ['B', { kind: 'input' }],
  ['C', { kind: 'run' }],
  ['F', { kind: 'morePrompt' }],
  ['G', { kind: 'moreInput' }],
  ['P;BacktrailIgnored;', { kind: 'ignored' }],
  ['P;BacktrailOutputEnd;', { kind: 'outputEnd' }],
]);
const COMMAND_MARKS = new Map<string, Certainty>([
  ['E;', 'exact'],
  ['P;BacktrailLine;', 'line'],
  ['P;BacktrailRepeat;', 'repeat'],
  ['P;BacktrailUnlisted;', 'unlisted'],
  ['P;BacktrailLate;', 'late'],
]);

const unescape = (text: string): string =>
  text.replace(/\\(?:\\|x([0-9a-f]{2}))/g, (_, hex?: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : '\\',
  );

/** Git Bash calls C:\Users /c/Users. */
const nativePath = (path: string): string =>
  isWindows && /^\/[a-z](\/|$)/i.test(path)
    ? resolve(`${path[1].toUpperCase()}:/${path.slice(3)}`)
    : path;

function parseMark(body: string): Mark | undefined {
  const name = /^(?:P;\w+[=;]|.;?)/.exec(body)?.[0] ?? '';
  const value = body.slice(name.length);
  const certainty = COMMAND_MARKS.get(name);
  if (certainty) return { kind: 'command', text: unescape(value), certainty };
  if (name === 'P;Cwd=') return { kind: 'cwd', path: nativePath(unescape(value)) };
  if (name === 'P;BacktrailShell;') return { kind: 'shell', pid: Number(value) };
  if (name === 'P;BacktrailProblem;') return { kind: 'problem', text: unescape(value) };
  if (name === `${READY};`)
    return { kind: 'ready', shell: value.split(' ')[0], hasJobs: value.endsWith(' jobs') };
  if (name === 'D;' && /^-?\d+$/.test(value)) return { kind: 'done', exitCode: Number(value) };
  return PLAIN_MARKS.get(body);
}

export interface MarkSink {
  /** The bytes are valid only during the call. */
  output(bytes: Buffer): void;
  mark(mark: Mark): void;
}

/** Separates the shell's marks from everything else, however the reads cut them. */
export class MarkScanner {
  /** The start of what may be a mark. */
  private held: Buffer = NOTHING;
  private readonly suffix: string;

  constructor(
    nonce: string,
    private readonly sink: MarkSink,
  ) {
    this.suffix = `;${nonce}`;
  }

  write(chunk: Buffer): void {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    const searched = this.held.length;
    let sent = 0;
    let keep = -1;
    for (let start = bytes.indexOf(INTRO); start >= 0; start = bytes.indexOf(INTRO, start + 1)) {
      let end = Math.max(start + INTRO.length, searched);
      while (end < bytes.length && bytes[end] !== BEL && bytes[end] !== ESC) end++;
      if (end === bytes.length && end - start <= MAX_MARK_BYTES) keep = start;
      if (bytes[end] !== BEL) continue;
      const body = bytes.toString('utf8', start + INTRO.length, end);
      const isOwn = body.endsWith(this.suffix);
      if (!isOwn && !body.startsWith(READY)) continue;
      if (start > sent) this.sink.output(bytes.subarray(sent, start));
      sent = end + 1;
      // A console inside this one, perhaps over ssh, keeps its commands by its own rules.
      const mark: Mark | undefined = isOwn
        ? parseMark(body.slice(0, -this.suffix.length))
        : { kind: 'doubt', cause: 'inner console' };
      if (mark) this.sink.mark(mark);
    }
    if (keep < 0) keep = partialIntro(bytes);
    if (keep > sent) this.sink.output(bytes.subarray(sent, keep));
    const rest = bytes.subarray(keep);
    this.held = rest.length === 0 ? NOTHING : bytes === chunk ? Buffer.from(rest) : rest;
  }
}

/** Where the bytes end in the beginning of an intro, else their length. */
function partialIntro(bytes: Buffer): number {
  for (let at = Math.max(0, bytes.length - INTRO.length + 1); at < bytes.length; at++) {
    if (bytes[at] === ESC && bytes.subarray(at).equals(INTRO.subarray(0, bytes.length - at)))
      return at;
  }
  return bytes.length;
}
