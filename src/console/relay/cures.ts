// What a console says where it cannot record, with the step that mends it.
import { homedir } from 'node:os';
import { readRcFile } from '../shells/rc-file';
import type { Shell } from '../shells/shell';
import { programName, SHELL_NAMES, shellOfProgram } from '../shells/table';

/** Their panes are other terminals, which a console does not see. tmux calls itself "tmux: client". */
const MULTIPLEXER = /^(tmux|screen|zellij)(?=$|:)/;

export function cureForShell(program: string): string {
  const name = programName(program);
  const line = shellOfProgram(program)?.initLine;
  return line
    ? `This ${name} has no hooks, so nothing in it is recorded. To record every ${name}, put this line first in ${line.file}: ${line.text}`
    : `Nothing in ${name} is recorded. Backtrail has hooks for ${SHELL_NAMES}.`;
}

/** Undefined if `program` is no multiplexer, or the rc file has the line already. */
export function cureForPanes(program: string, { initLine }: Shell): string | undefined {
  const name = MULTIPLEXER.exec(programName(program))?.[0];
  if (!name) return undefined;
  const rc = readRcFile(initLine.file.replace(/^~/, homedir));
  if (/^[^#\n]*backtrail\S* init /m.test(rc)) return undefined;
  return `Commands inside ${name} are recorded only with this line first in ${initLine.file}: ${initLine.text}`;
}
