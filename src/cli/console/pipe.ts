import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../base/errors';
import { ownConsole } from '../../console/client';
import { binFolder, CONSOLE_VARIABLE } from '../../console/console-folder';
import { userEnvironment } from '../../console/own-command';
import { endStages } from '../../console/pipe/end-stages';
import { planPipe } from '../../console/pipe/plan';
import { posixPipe } from '../../console/pipe/posix-pipe';
import { answerHook, callingShell } from './hook';

export async function pipe(words: string[]): Promise<void> {
  await ownConsole().status();
  const { env } = process;
  // Windows would read the separators on a command line as its own.
  const line = (callingShell() && env.BACKTRAIL_LINE) || words.join(' ');
  if (!line) throw new UsageError("pipe needs a line, as in pipe 'ls | sort'");
  const dialect = callingShell()?.pipe;
  const code = planPipe({
    // Scripts have no hook, and get /bin/sh.
    dialect: dialect ?? posixPipe(),
    line,
    separators: {
      pipe: env.BACKTRAIL_PCHAR ?? env.__pchar,
      sequence: env.BACKTRAIL_MCHAR ?? env.__mchar,
    },
    backtrail: join(binFolder(env[CONSOLE_VARIABLE]!), 'backtrail'),
    outputIsFile: fstatSync(1).isFile(),
  });
  if (dialect) return answerHook(code);

  // Ctrl-C reaches the pipe's own subshell too, which reports it.
  process.on('SIGINT', () => undefined);
  const [status] = (await once(
    spawn('/bin/sh', ['-c', `trap : INT\n${code}`], { stdio: 'inherit', env: userEnvironment() }),
    'exit',
  )) as [number | null];
  process.exitCode = status ?? 130;
}

/** Called from the trap of a broken pipe's subshell. */
export async function endOwnStages(leader: number): Promise<void> {
  if (leader !== process.ppid) throw new UsageError('end-stages is for the pipe command alone');
  await endStages(leader);
}
