// bash gives hooks no way to read the command line but its history, which leaves out repeats and
// joins the lines of a loop. What the line editor showed on the screen makes up for that.
import type { Certainty } from '../marks';

export interface Resolved {
  /** Undefined if it cannot be known, in which case it may have been meant to stay private. */
  command: string | undefined;
  /** The typed lines after it: the next commands of a paste. */
  rest: string[];
}

/** Without what bash adds or drops when it joins lines, and what the screen does to tabs. */
const squeeze = (text: string): string => text.replace(/\\\n|[\s;]+/g, '');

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

/** `typed` is the lines on the screen since the prompt that no earlier command has accounted for. */
export function resolveCommand(entry: string, certainty: Certainty, typed: string[]): Resolved {
  const first = typed.findIndex((line) => !/^\s*(#|$)/.test(line));
  const lines = first < 0 ? [] : typed.slice(first);
  const count = linesSpelling(entry, lines);
  if (count > 0) {
    // The entry has the true tabs and blanks, unless it was joined or lost its leading space.
    const isFaithful =
      entry.split('\n').length === count && entry.startsWith(' ') === lines[0].startsWith(' ');
    return {
      command: isFaithful ? entry : lines.slice(0, count).join('\n'),
      rest: lines.slice(count),
    };
  }
  if (certainty === 'exact' || certainty === 'late')
    return { command: entry, rest: lines.slice(entry.split('\n').length) };
  return { command: certainty === 'unlisted' ? lines[0] : undefined, rest: lines.slice(1) };
}
