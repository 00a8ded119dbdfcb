// A command in words, for both front ends.
import { TICK_MS } from '../output/rich-text';
import type { Command } from './list';

/** When a line was printed, by the local clock, such as `14:03:27.4`. Blanks where that is not known. */
export function lineTime({ at }: Pick<Command, 'at'>, ticks: number | undefined): string {
  if (ticks === undefined) return ' '.repeat(10);
  const time = new Date(at + ticks * TICK_MS);
  return `${time.toTimeString().slice(0, 8)}.${Math.floor(time.getMilliseconds() / TICK_MS)}`;
}

export function formatDuration(ms: number): string {
  if (ms < 1000) return `${ms} ms`;
  if (ms < 59_950) return `${Number((ms / 1000).toFixed(1))} s`;
  const seconds = Math.round(ms / 1000);
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} m ${seconds % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} m`;
}

/** A command and its output as a fenced block that nothing inside can close. */
export function toMarkdown({ command }: Pick<Command, 'command'>, output: string): string {
  const body = `$ ${command.replaceAll('\n', '\n> ')}\n${output}`;
  let longest = 2;
  for (const [run] of body.matchAll(/`{3,}/g)) longest = Math.max(longest, run.length);
  const fence = '`'.repeat(longest + 1);
  return `${fence}console\n${body}${body.endsWith('\n') ? '' : '\n'}${fence}\n`;
}
