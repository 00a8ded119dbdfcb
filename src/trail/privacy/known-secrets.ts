import { LiteralSet, MIN_LITERAL_CHARS } from './literal-set';
import { findByRules } from './secret-rules/all-rules';
import type { Span } from './secret-rules/finder';
import { looksRandom } from './secret-rules/values';

/** Of each kind. Past it the oldest is dropped, so that a flood of tokens cannot fill the memory. */
const MAX_KNOWN = 1000;
/** A longer value or line is known by this much of its start. */
const MAX_KNOWN_CHARS = 4096;
/** A shorter private command, such as `git status`, is also what harmless text says. */
const TELLING_COMMAND_CHARS = 24;
/** What `history` and `fc -l` print before a command: its number, and perhaps a time. */
const HISTORY_LINE = /^[ \t]*\d+\*?[ \t]+(?:[\d/.:-]{4,10}[ \tT]+){0,2}(\S.{0,6})\r?$/gm;

/** Whether a value is rare enough to be masked wherever it stands. */
const isDistinctive = (value: string): boolean =>
  value.length >= MIN_LITERAL_CHARS &&
  (looksRandom(value) || !/^(?:[A-Za-z][a-z]{0,13}|\d{1,11})$/.test(value));

/** What one console knows to be private, whatever stands around it. It is never written anywhere. */
export class KnownSecrets {
  private readonly inherited = new LiteralSet(MAX_KNOWN);
  private readonly masked = new LiteralSet(MAX_KNOWN);
  private readonly commands = new LiteralSet(MAX_KNOWN);
  private readonly shortCommands = new Set<string>();

  constructor(environment: Record<string, string | undefined> = {}) {
    for (const [name, value = ''] of Object.entries(environment)) {
      const line = `${name}=${/[\s"]/.test(value) ? `'${value}'` : value}`;
      // Of a value such as a database's URL, only the password is secret.
      for (const span of findByRules(line)) {
        const secret = line.slice(...span);
        if (isDistinctive(secret)) this.inherited.add(secret.slice(0, MAX_KNOWN_CHARS));
      }
    }
  }

  addValue(value: string): void {
    if (isDistinctive(value) && !value.includes('\n'))
      this.masked.add(value.slice(0, MAX_KNOWN_CHARS));
  }

  /** A command that is not stored, which the shell's `history` may print later. */
  addPrivateCommand(command: string): void {
    for (const line of command.split('\n')) {
      const typed = line.trim().slice(0, MAX_KNOWN_CHARS);
      for (const spelling of [typed, typed.replace(/[ \t]+/g, ' ')]) {
        if (spelling.length >= MIN_LITERAL_CHARS) this.commands.add(spelling);
        else if (spelling && this.shortCommands.size < MAX_KNOWN) this.shortCommands.add(spelling);
      }
    }
  }

  findValues(text: string): Span[] {
    return this.inherited.find(text).concat(this.masked.find(text));
  }

  findPrivateCommands(text: string): Span[] {
    const spans = this.commands.find(text).filter(([start, end]) => {
      if (end - start >= TELLING_COMMAND_CHARS) return true;
      return (
        /^[\s;]?$/.test(text.charAt(start - 1)) &&
        /^[ ;]?(?:[\r\n]|$)/.test(text.slice(end, end + 2))
      );
    });
    if (this.shortCommands.size === 0) return spans;
    for (const { 0: line, 1: command, index } of text.matchAll(HISTORY_LINE)) {
      const start = index + line.lastIndexOf(command);
      if (this.shortCommands.has(command.trimEnd())) spans.push([start, start + command.length]);
    }
    return spans;
  }
}
