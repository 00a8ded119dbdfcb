// bash gives hooks no way to read the command line but its history, which leaves out repeats and
// joins the lines of a loop. What the line editor showed on the screen makes up for that.
import type { Certainty } from '../marks';

export interface Resolved {
  /** Undefined if it cannot be known, in which case it may have been meant to stay private. */
  command: string | undefined;
  /** The typed lines after it: the next commands of a paste. */
  rest: string[];
  screenDisagrees?: boolean;
  /** Whether the user's HISTIGNORE, or its like, keeps it out of the shell's history. */
  isIgnoredByShell?: boolean;
}

/** Without what bash adds or drops when it joins lines, and what the screen does to tabs and controls. */
const squeeze = (text: string): string => text.replace(/\\\n|[\0-\x20\s;]+|\^[@-_]/g, '');

/** How many of the first lines spell `entry`, allowing for the comments that bash drops; 0 if none do. */
function linesSpelling(entry: string, lines: string[]): number {
  const wanted = squeeze(entry);
  let at = 0;
  for (let count = 1; count <= lines.length; count++) {
    const line = lines[count - 1];
    const forms = [line, line.replace(/\\$/, ''), line.replace(/(^|\s)#.*/, '')].map(squeeze);
    const form = forms.find((text) => wanted.startsWith(text, at));
    if (form === undefined) return 0;
    at += form.length;
    if (at === wanted.length) return count;
  }
  return 0;
}

/** A bound on the search for a command among background output. */
const MAX_SKIPPED_LINES = 200;

/** The command that the first of `lines` spell, if they spell `entry`. */
function spelled(entry: string, lines: string[]): Resolved | undefined {
  const count = linesSpelling(entry, lines);
  if (count === 0) return undefined;
  // The entry has the true tabs and blanks, unless it was joined or lost its leading space.
  const isFaithful =
    entry.split('\n').length === count && entry.startsWith(' ') === lines[0].startsWith(' ');
  return {
    command: isFaithful ? entry : lines.slice(0, count).join('\n'),
    rest: lines.slice(count),
  };
}

/** Long input overwrites the start of a right-hand prompt. */
function withoutRightPrompt(line: string, entry: string, rightPrompt: string): string {
  if (!rightPrompt) return line;
  if (line.startsWith(entry) && rightPrompt.endsWith(line.slice(entry.length).trim())) return entry;
  return line.endsWith(rightPrompt) ? line.slice(0, -rightPrompt.length).trimEnd() : line;
}

/** Above the command can stand a background job's output, or the `!!` that bash has expanded. */
function spelledFurtherDown(
  entry: string,
  certainty: Certainty,
  lines: string[],
): Resolved | undefined {
  if (certainty === 'unlisted' && !/!|^\^/.test(lines[0])) return undefined;
  for (let at = 1; at < Math.min(lines.length, MAX_SKIPPED_LINES); at++) {
    // Unless the list has grown, a line above may be the command, and private.
    if (certainty !== 'exact' && lines[at - 1].startsWith(' ')) return undefined;
    const found = spelled(entry, lines.slice(at));
    if (found) return /^ .*!/.test(lines[at - 1]) ? { ...found, command: lines[at - 1] } : found;
  }
  return undefined;
}

/** `typed` is the lines on the screen since the prompt that no earlier command has accounted for. */
export function resolveCommand(
  entry: string,
  certainty: Certainty,
  typed: string[],
  rightPrompt = '',
): Resolved {
  const shown = typed.map((line, at) =>
    at === 0 ? withoutRightPrompt(line, entry, rightPrompt) : line,
  );
  const first = shown.findIndex((line) => !/^\s*(#|$)/.test(line));
  const hasGrown = certainty === 'exact' || certainty === 'late';
  // With no marks in the prompt, the screen has no say.
  if (typed.length === 0) return { command: hasGrown ? entry : undefined, rest: [] };

  const lines = first < 0 ? [''] : shown.slice(first);
  const found = spelled(entry, lines) ?? spelledFurtherDown(entry, certainty, lines);
  if (found) return found;
  const rest = lines.slice(1);
  // `history -n` grows the list by other shells' commands.
  if (lines[0].startsWith(' ')) return { command: lines[0], rest };
  if (certainty === 'unlisted') return { command: lines[0], rest, isIgnoredByShell: true };
  if (certainty !== 'exact') return { command: undefined, rest };
  return { command: entry, rest: lines.slice(entry.split('\n').length), screenDisagrees: true };
}
