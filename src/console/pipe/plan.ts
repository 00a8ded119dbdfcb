// A `pipe` line as shell code, so that the user's aliases and functions work in its stages.
import { UsageError } from '../../base/errors';
import { quoteFish, quotePosix, type ShellKind } from '../shells/quote';
import { DEFAULT_SEPARATORS, parsePipe, type Separators, type Stage } from './parse';

export interface PipeCall {
  /** `sh` serves scripts, which have no hook. */
  shell: ShellKind | 'sh';
  line: string;
  separators: Partial<Separators>;
  /** The `backtrail` command, which ends the stages of a broken pipe. */
  backtrail: string;
  /** Opening /dev/stdout again would empty a file that it is being added to. */
  outputIsFile: boolean;
}

const BROKEN = 'echo "pipe: broken pipe" >&2';

/**
 * The stages run in the background of a subshell, whose traps can then act at once on Ctrl-C, or when a
 * stage ends with 126 or 127, the shell's "cannot run" and "not found".
 */
function posixCode(pipelines: Stage[][], call: PipeCall): string {
  const { shell } = call;
  const stageCode = ({ code, namesOutput }: Stage, isLast: boolean): string => {
    const run = `eval ${quotePosix(code)}`;
    const copies = isLast && namesOutput && call.outputIsFile;
    return `__bt_stage ${copies ? `__bt_copied ${run}` : run}`;
  };
  const pipelineCode = (stages: Stage[]): string =>
    stages.map((stage, at) => stageCode(stage, at === stages.length - 1)).join(' | ');
  const end = (status: number): string =>
    quotePosix(
      `trap '' INT USR1; ${quotePosix(call.backtrail)} end-stages "$__bt_leader"; ${BROKEN}; exit ${status}`,
    );
  return `(
${shell === 'zsh' ? 'setopt no_bg_nice' : ''}
__bt_leader=$(exec /bin/sh -c 'echo $PPID')
__bt_stage() { ${shell === 'bash' ? 'shopt -s expand_aliases;' : ''} "$@"; set -- $?; case $1 in 126 | 127) kill -s USR1 "$__bt_leader"; exec /bin/sleep 60 ;; esac; return "$1"; }
__bt_copied() { { set -- "$({ { "$@" 5>&- 6>&-; echo $? >&5; } | command cat >&6; } 5>&1)"; } 6>&1; return "$1"; }
trap ${end(130)} INT
trap ${end(127)} USR1
exec 4<&0
{ ${pipelines.map(pipelineCode).join('\n')}
} <&4 4<&- &
wait $!
)`;
}

/** fish has no subshells, and runs a pipeline's blocks one by one, so the stages stay as they are. */
function fishCode(pipelines: Stage[][], { outputIsFile }: PipeCall): string {
  const pipelineCode = (stages: Stage[]): string => {
    const copy = outputIsFile && stages[stages.length - 1].namesOutput ? ' | command cat' : '';
    const line = stages.map(({ code }) => code).join(' | ') + copy;
    return `set __bt_status 127; eval ${quoteFish(`${line}\nset __bt_status $pipestatus`)}
if contains 126 $__bt_status; or contains 127 $__bt_status; ${BROKEN}; set -e __bt_in_pipe; return 127; end
__bt_is $__bt_status[${copy ? -2 : -1}]`;
  };
  return pipelines.map(pipelineCode).join('\n');
}

export function planPipe(call: PipeCall): string {
  const pipe = call.separators.pipe || DEFAULT_SEPARATORS.pipe;
  const sequence = call.separators.sequence || DEFAULT_SEPARATORS.sequence;
  for (const [name, value] of [
    ['__pchar', pipe],
    ['__mchar', sequence],
  ]) {
    if (!/^\S{1,2}$/u.test(value))
      throw new UsageError(`${name} must be one or two characters, not "${value}"`);
  }
  if (pipe === sequence) throw new UsageError('__pchar and __mchar must differ');
  const pipelines = parsePipe(call.line, { pipe, sequence }, call.shell === 'fish');
  if ('problem' in pipelines) throw new UsageError(pipelines.problem);
  return call.shell === 'fish' ? fishCode(pipelines, call) : posixCode(pipelines, call);
}
