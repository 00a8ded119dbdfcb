// A listing that is longer than the terminal goes through the user's pager, as git's do.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findProgram } from '../../base/find-program';
import { defaultSource } from '../../console/record/origin';
import { print } from '../output';

/** Show colours, and leave the text on the screen. */
const LESS_OPTIONS = 'FRX';
const WRITE_CHARS = 16 * 1024;

function pagerCommand(): string | undefined {
  const { stdin, stdout, env } = process;
  // An agent would wait for a key that it never presses.
  if (!stdout.isTTY || !stdin.isTTY || env.TERM === 'dumb' || defaultSource() === 'agent')
    return undefined;
  const command = env.PAGER ?? (findProgram('less') ? 'less' : '');
  return command.trim() || undefined;
}

function* joined(first: string, rest: Iterator<string>): Generator<string> {
  let text = first;
  for (let next; !(next = rest.next()).done;) {
    if ((text += next.value).length < WRITE_CHARS) continue;
    yield text;
    text = '';
  }
  yield text;
}

async function page(command: string, texts: Iterable<string>): Promise<void> {
  const pager = spawn(command, {
    shell: true,
    stdio: ['pipe', 'inherit', 'inherit'],
    env: { LESS: LESS_OPTIONS, ...process.env },
  });
  const closed = once(pager, 'close');
  // Ctrl-C is the pager's to act on, and quitting it early is no failure.
  process.on('SIGINT', () => undefined);
  pager.stdin.on('error', () => undefined);
  for (const text of texts) if (await new Promise((done) => pager.stdin.write(text, done))) break;
  pager.stdin.end();
  const [status] = (await closed) as [number | null];
  if (status === 126 || status === 127)
    throw new Error(`The pager "${command}" could not be started. Mend PAGER, or add --no-pager.`);
}

/** Prints texts that each end a line. */
export async function printListing(texts: Generator<string>, mayPage: boolean): Promise<void> {
  const command = mayPage ? pagerCommand() : undefined;
  let [start, rows] = ['', 0];
  for (let next; command && rows < process.stdout.rows && !(next = texts.next()).done;) {
    start += next.value;
    rows += next.value.split('\n').length - 1;
  }
  if (command && rows > 0 && rows >= process.stdout.rows)
    return page(command, joined(start, texts));
  for (const text of joined(start, texts)) await print(text);
}
