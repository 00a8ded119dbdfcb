import { oneLine, visible } from '../../base/format';
import { formatDuration } from '../../trail/commands/describe';
import type { Command } from '../../trail/commands/list';
import type { Counts } from '../../trail/counts';
import { matchIn } from '../../trail/search/best-line';
import type { Hit } from '../../trail/search/query';
import type { Term } from '../../trail/search/terms';

/** Room for any command that was typed; `--json` has the rest. */
const LINE_CHARS = 2000;

export const count = (n: number, one: string, many = `${one}s`): string =>
  `${n} ${n === 1 ? one : many}`;

export const describeCounts = ({ commands, clips }: Counts): string =>
  `${count(commands, 'command')} and ${count(clips, 'clip')}`;

function localTime(at: number | undefined): string {
  if (at === undefined) return ''.padEnd(19);
  const local = new Date(at - new Date(at).getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 19).replace('T', ' ');
}

function status({ state, exitCode }: Command): string {
  if (state !== 'finished') return state;
  return exitCode === null ? '' : exitCode === 0 ? 'ok' : `exit ${exitCode}`;
}

export function logLine(command: Command): string {
  const duration = command.durationMs === null ? '' : formatDuration(command.durationMs);
  const time = localTime(command.timed ? command.at : undefined);
  const text = oneLine(command.command, LINE_CHARS);
  return `${String(command.id).padStart(6)}  ${time}  ${status(command).padEnd(11)} ${duration.padStart(9)}  ${text}\n`;
}

export const hitTime = ({ at, command }: Hit): number | undefined =>
  command?.timed === false ? undefined : at;

/** Bold red, as grep and ripgrep have it. */
const [MATCH_ON, MATCH_OFF] = ['\x1b[1;31m', '\x1b[0m'];
/** A context line is cut like a hit's. */
const CONTEXT_CHARS = 500;

function colorMatches(text: string, terms: Term[]): string {
  let colored = '';
  for (let rest = text, isFirst = true; ; isFirst = false) {
    const [next] = terms
      // A pattern that is tied to the line's start would match again at the start of the rest.
      .filter(({ pattern }) => isFirst || !pattern?.source.includes('^'))
      .map((term) => matchIn(rest, term) ?? [0, 0])
      .filter(([start, end]) => end > start)
      .sort((a, b) => a[0] - b[0]);
    if (!next) return colored + rest;
    colored += rest.slice(0, next[0]) + MATCH_ON + rest.slice(next[0], next[1]) + MATCH_OFF;
    rest = rest.slice(next[1]);
  }
}

const hitColumns = (hit: Hit, text: string): string =>
  `${String(hit.id).padStart(6)}  ${localTime(hitTime(hit))}  ${hit.kind.padEnd(7)}  ${text}`.trimEnd() +
  '\n';

/** The matches of `terms` are coloured. */
export function hitLine(hit: Hit, terms: Term[]): string {
  const source = hit.kind === 'output' ? `  ← ${oneLine(hit.command!.command, 60)}` : '';
  return hitColumns(hit, colorMatches(oneLine(hit.text, LINE_CHARS), terms) + source);
}

/** A heading, then numbered lines: the hit's with a colon and the others with a dash, as in grep. */
export function contextLines(
  hit: Hit,
  { before, after }: { before: string[]; after: string[] },
  terms: Term[],
): string {
  const { line, textColumn } = hit.match!;
  const own = hit.text.split('\n')[hit.text.slice(0, textColumn).split('\n').length - 1];
  const numbered = [...before, own, ...after].map((text, i) => {
    const cut = text.length > CONTEXT_CHARS + 2 ? `${text.slice(0, CONTEXT_CHARS)}…` : text;
    const number = String(line - before.length + i + 1).padStart(12);
    const shown = colorMatches(visible(cut.replace(/\r$/, '')), terms);
    return `${number}${i === before.length ? ':' : '-'} ${shown}\n`;
  });
  return (
    hitColumns(hit, hit.command ? oneLine(hit.command.command, LINE_CHARS) : '') + numbered.join('')
  );
}
