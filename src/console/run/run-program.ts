import { existsSync } from 'node:fs';
import { isatty } from 'node:tty';
import { findProgram } from '../../base/find-program';
import { isWindows } from '../../base/system';
import { type Exit, exitCodeOf } from '../relay/end-like';
import { isInForeground } from '../relay/foreground';
import type { Program } from '../shells/launch';
import { quotePosix } from '../shells/posix';
import { programName } from '../shells/table';
import { runOnTerminal } from './on-terminal';
import { isInPrivateCommand, NO_RECORD, recordRun } from './record-run';
import type { StartRecord } from './running';
import { runWithPipes } from './with-pipes';

/** The words as they would be typed. */
export const commandLine = ({ file, args }: Program): string =>
  [file, ...args]
    .map((word) => (/^[\p{L}\p{N}_@%+=:,./-]+$/u.test(word) ? word : quotePosix(word)))
    .join(' ');

/** Runs a program to its end, and stores it as `command`. `notices` are for the user. */
export async function runProgram(
  program: Program,
  facts: { command: string; source: string },
): Promise<Exit & { notices: string[] }> {
  if (!findProgram(program.file)) {
    // The exit codes are a shell's.
    const exists = program.file.includes('/') && existsSync(program.file);
    const cause = exists ? 'it is not a program' : 'there is no such program';
    return {
      code: exists ? 126 : 127,
      signal: 0,
      notices: [`Cannot run "${program.file}": ${cause}.`],
    };
  }
  const isPrivate = await isInPrivateCommand();
  const startRecord: StartRecord = (size, holdOutput) =>
    isPrivate ? NO_RECORD : recordRun({ ...facts, size }, holdOutput);
  const hasTerminal = !isWindows && [0, 1, 2].every(isatty) && isInForeground();
  process.title = programName(program.file);
  const { record, ended } = await (hasTerminal ? runOnTerminal : runWithPipes)(
    program,
    startRecord,
  );
  const exit = await ended;
  return { ...exit, notices: await record.finish(exitCodeOf(exit)) };
}
