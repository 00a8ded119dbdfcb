// The three reads that agents get. Today's privacy rules apply again on the way out, since an entry
// may be older than a rule.
import { UsageError } from '../../base/errors';
import { visible } from '../../base/format';
import { readClip } from '../clips/clips';
import { filteredCommands, isInFolders, passesFilters } from '../commands/filters';
import { type Command, readCommand } from '../commands/list';
import { readOutput } from '../commands/output';
import { SECRET_CONTEXT_CHARS } from '../privacy/hold-back';
import { type Privacy, readPrivacy } from '../privacy/privacy';
import { MASK } from '../privacy/secrets';
import type { Kind } from '../search/query';
import { search } from '../search/search';
import { queryWords, splitLines } from '../search/terms';
import type { Store } from '../store/store';
import * as Answers from './answers';

const { DEFAULT_ENTRIES, DEFAULT_LINES, MAX_ANSWER_CHARS, MAX_ENTRIES, MAX_LINE_CHARS, MAX_LINES } =
  Answers;
/** Hits in ignored folders are dropped after the search, so it looks for more than it gives. */
const SEARCHED_HITS = 2 * MAX_ENTRIES;
/** So many lines on each side of a range are masked with it, for a key that the range cuts. */
const CONTEXT_LINES = 200;

function wholeNumber(name: string, value: unknown, fallback?: number): number {
  const number = value ?? fallback;
  if (typeof number === 'number' && Number.isSafeInteger(number) && number >= 1) return number;
  throw new UsageError(`${name} must be a whole number, 1 or more.`);
}

/** As many from the start as fit into an answer. */
function fitting<T>(entries: T[], limit: number): T[] {
  let chars = 0;
  return entries
    .slice(0, limit)
    .filter((entry) => (chars += JSON.stringify(entry).length) <= MAX_ANSWER_CHARS);
}

/** Serves one request. */
export class TrailReads {
  private readonly privacy: Privacy;
  private readonly leftOut = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly scope: Answers.Scope,
  ) {
    this.privacy = readPrivacy(store.home);
  }

  search({ query, limit, failed }: Answers.SearchRequest): Answers.SearchAnswer {
    if (typeof query !== 'string' || queryWords(query).length === 0)
      throw new UsageError('query must hold the words to look for.');
    const most = Math.min(MAX_ENTRIES, wholeNumber('limit', limit, DEFAULT_ENTRIES));
    const kinds: Kind[] = this.scope.clips ? ['command', 'output', 'clip'] : ['command', 'output'];
    const found = kinds
      .flatMap((kind) =>
        search(
          this.store,
          { text: query, kind, failed, folders: this.scope.folders },
          SEARCHED_HITS,
        ),
      )
      .filter(({ command }) => !command || this.isServed(command))
      .sort((a, b) => b.at - a.at);
    const matches = found.slice(0, most).map(({ kind, id, text, match, command }) => ({
      kind,
      id,
      line: match && match.line + 1,
      text: this.shorten(this.privacy.mask(text)),
      ...(command && this.facts(command)),
    }));
    const hits = fitting(matches, most);
    if (hits.length < found.length)
      this.leftOut.add('Older hits are left out. Add words to the query, or raise limit.');
    return { hits, leftOut: [...this.leftOut] };
  }

  listCommands({ limit, failed }: Answers.ListRequest = {}): Answers.ListAnswer {
    const most = Math.min(MAX_ENTRIES, wholeNumber('limit', limit, DEFAULT_ENTRIES));
    const found: Command[] = [];
    for (const command of filteredCommands(this.store, { failed, folders: this.scope.folders }))
      if (this.isServed(command) && found.push(command) > most) break;
    const commands = fitting(
      found.slice(0, most).map((command) => this.facts(command)),
      most,
    );
    if (commands.length < found.length)
      this.leftOut.add('Older commands are left out. Search for them, or raise limit.');
    return { commands, leftOut: [...this.leftOut] };
  }

  readOutput({ id, from, to, tail }: Answers.OutputRequest): Answers.OutputAnswer {
    const isTail = from === undefined && to === undefined;
    if (tail !== undefined && !isTail) throw new UsageError('Give either tail, or from and to.');
    const { text, command } = this.entry(wholeNumber('id', id));
    const all = text ? splitLines(text) : [];
    const wanted = Math.min(MAX_LINES, wholeNumber('tail', tail, DEFAULT_LINES));
    const start = isTail ? Math.max(0, all.length - wanted) : wholeNumber('from', from, 1) - 1;
    const end = isTail ? all.length : wholeNumber('to', to, start + DEFAULT_LINES);
    if (!isTail && end <= start) throw new UsageError('to must not be less than from.');
    if (start > 0 && start >= all.length)
      throw new UsageError(`That output has ${all.length} lines.`);

    const range = this.maskedLines(all, start, Math.min(end, start + MAX_LINES, all.length));
    // Of a tail that is too long, the end matters most.
    const lines = isTail
      ? fitting(range.reverse(), MAX_LINES).reverse()
      : fitting(range, MAX_LINES);
    const first = isTail ? all.length - lines.length : start;
    const after = first + lines.length;
    if (first > 0)
      this.leftOut.add(`Lines 1 to ${first} are left out. Ask for them with from and to.`);
    if (after < all.length)
      this.leftOut.add(
        `Lines ${after + 1} to ${all.length} are left out. Ask for them with from and to.`,
      );
    if (command?.state === 'running')
      this.leftOut.add('The command is still running, and may print more.');
    const facts = command && this.facts(command);
    return {
      id,
      ...facts,
      totalLines: all.length,
      firstLine: first + 1,
      lines,
      leftOut: [...this.leftOut],
    };
  }

  private isServed(command: Command): boolean {
    return (
      passesFilters(command, this.scope) && !this.privacy.excludes(command.command, command.cwd)
    );
  }

  /** What is out of scope gets the same answer as what does not exist. */
  private entry(id: number): { text: string; command?: Command } {
    const { store, scope } = this;
    const command = readCommand(store, id);
    if (command && this.isServed(command)) return { text: readOutput(store, id), command };
    const clip = scope.clips ? store.read(() => readClip(store, id)) : undefined;
    const { path } = (clip?.origin ?? {}) as { path?: unknown };
    const isInScope =
      !scope.folders || (typeof path === 'string' && isInFolders(path, scope.folders));
    if (clip?.text !== undefined && isInScope) return { text: clip.text };
    throw new UsageError(`Nothing that is served here has the id ${id}.`);
  }

  /** A secret over several lines leaves them empty, so that the others keep their numbers. */
  private maskedLines(all: string[], start: number, end: number): string[] {
    const from = Math.max(0, start - CONTEXT_LINES);
    const read = (line: string): string => line.slice(0, MAX_LINE_CHARS + SECRET_CONTEXT_CHARS);
    const text = all
      .slice(from, end + CONTEXT_LINES)
      .map(read)
      .join('\n');
    let [masked, done] = ['', 0];
    for (const [first, last] of this.privacy.outputSpans(text)) {
      masked += text.slice(done, first) + MASK + text.slice(first, last).replace(/[^\n]/g, '');
      done = last;
    }
    return (masked + text.slice(done))
      .split('\n')
      .slice(start - from, end - from)
      .map((line) => this.shorten(line));
  }

  private shorten(text: string): string {
    if (text.length <= MAX_LINE_CHARS) return visible(text);
    this.leftOut.add(`Texts that end in … are cut at ${MAX_LINE_CHARS} characters.`);
    return `${visible(text.slice(0, MAX_LINE_CHARS))}…`;
  }

  private facts({
    id,
    command,
    cwd,
    exitCode,
    at,
    timed,
    durationMs,
    state,
  }: Command): Answers.CommandFacts {
    const startedAt = timed ? new Date(at).toISOString() : null;
    return {
      id,
      command: this.shorten(this.privacy.mask(command)),
      cwd,
      exitCode,
      startedAt,
      durationMs,
      state,
    };
  }
}
