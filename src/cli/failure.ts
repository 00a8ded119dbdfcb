import { describeError, errorCode, UsageError } from '../base/errors';
import { warn } from './output';

/** Runs a command. A failure is told with its cause, and sets the exit code. */
export async function reportingFailure(command: () => Promise<void>): Promise<void> {
  // A reader that has seen enough, as `head` does, is no failure.
  process.stdout.on('error', (error) => {
    if (errorCode(error) === 'EPIPE') process.exit(0);
    warn(`standard output: ${describeError(error)}`);
    process.exit(1);
  });
  try {
    await command();
  } catch (error) {
    warn(describeError(error));
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
