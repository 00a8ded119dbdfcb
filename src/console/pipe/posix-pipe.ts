import { quotePosix } from '../shells/posix';
import type { PipeContext, PipeDialect } from '../shells/shell';
import type { Stage } from './parse';

function pipelineCode(stages: Stage[], { outputIsFile }: PipeContext): string {
  const stageCode = ({ code, namesOutput }: Stage, at: number): string => {
    const run = `eval ${quotePosix(code)}`;
    const copies = at === stages.length - 1 && namesOutput && outputIsFile;
    return `__bt_stage ${copies ? `__bt_copied ${run}` : run}`;
  };
  return stages.map(stageCode).join(' | ');
}

const breakCode = (status: number, { backtrail }: PipeContext): string =>
  quotePosix(
    `trap '' INT USR1; ${quotePosix(backtrail)} end-stages "$__bt_leader"; echo "pipe: broken pipe" >&2; exit ${status}`,
  );

/**
 * The stages run in the background of a subshell, whose traps can then act at once on Ctrl-C, or when a
 * stage ends with 126 or 127, the shell's "cannot run" and "not found".
 */
export const posixPipe = ({ first = '', inEachStage = '' } = {}): PipeDialect => ({
  code: (pipelines, context) => `(
${first}
__bt_leader=$(exec /bin/sh -c 'echo $PPID')
__bt_stage() { ${inEachStage} "$@"; set -- $?; case $1 in 126 | 127) kill -s USR1 "$__bt_leader"; exec /bin/sleep 60 ;; esac; return "$1"; }
__bt_copied() { { set -- "$({ { "$@" 5>&- 6>&-; echo $? >&5; } | command cat >&6; } 5>&1)"; } 6>&1; return "$1"; }
trap ${breakCode(130, context)} INT
trap ${breakCode(127, context)} USR1
exec 4<&0
{ ${pipelines.map((stages) => pipelineCode(stages, context)).join('\n')}
} <&4 4<&- &
wait $!
)`,
});
