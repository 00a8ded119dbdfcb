import { describeError } from '../../base/errors';
import { visible } from '../../base/format';
import { runConsole } from '../relay/run-console';
import { chooseProgram } from '../shells/launch';
import { ID_VARIABLE } from './identity';
import { PipeTerminal } from './pipe-terminal';

/** `backtrail shell WORDS` with no terminal of its own, and so with no other place for an error. */
export async function runDetached(id: string, words: string[]): Promise<never> {
  delete process.env[ID_VARIABLE];
  const terminal = await PipeTerminal.open(id);
  try {
    return await runConsole((settings) => chooseProgram(words, settings), terminal);
  } catch (error) {
    terminal.write(`backtrail: ${visible(describeError(error))}\r\n`);
    await terminal.finish();
    process.exit(1);
  }
}
