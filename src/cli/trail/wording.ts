import { oneLine } from '../../base/format';
import { formatDuration } from '../../trail/commands/describe';
import type { Command } from '../../trail/commands/list';
import type { Counts } from '../../trail/counts';
import type { Hit } from '../../trail/search/query';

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

export function hitLine(hit: Hit): string {
  const source = hit.kind === 'output' ? `  ← ${oneLine(hit.command!.command, 60)}` : '';
  const text = oneLine(hit.text, LINE_CHARS);
  return `${String(hit.id).padStart(6)}  ${localTime(hitTime(hit))}  ${hit.kind.padEnd(7)}  ${text}${source}\n`;
}
