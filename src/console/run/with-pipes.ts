// A program with a file or pipe on some side keeps our input, job and terminal. Only its output passes us.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import { isWindows } from '../../base/system';
import { userEnvironment } from '../own-command';
import { exitOf } from '../relay/end-like';
import { isInForeground } from '../relay/foreground';
import type { Program } from '../shells/launch';
import { forwardSignals, type Running, type StartRecord } from './running';
import { type Channel, copyChannel, openChannel } from './tap';

const [STDOUT, STDERR] = [1, 2];
/** On a screen this wide, no line that a program redraws has wrapped. */
const PIPE_SIZE = { columns: 400, rows: 100 };

/** Then one channel serves both, and keeps their order. */
function outputsAreOne(): boolean {
  const [out, err] = [fstatSync(STDOUT), fstatSync(STDERR)];
  return !isWindows && out.dev === err.dev && out.ino === err.ino;
}

/** What a terminal does to line ends before it draws them. */
const asOnTerminal = (bytes: Buffer): Buffer =>
  Buffer.from(bytes.toString('latin1').replaceAll('\n', '\r\n'), 'latin1');

export async function runWithPipes(
  { file, args }: Program,
  startRecord: StartRecord,
): Promise<Running> {
  const terminal = [process.stdout, process.stderr].find(({ isTTY }) => isTTY);
  const size = terminal?.columns ? { columns: terminal.columns, rows: terminal.rows } : PIPE_SIZE;
  const targets = outputsAreOne() ? [STDOUT] : [STDOUT, STDERR];
  const opened = isWindows
    ? []
    : await Promise.all(targets.map((target) => openChannel(target, size)));
  const ends = [opened[0], opened.at(-1)].map((channel) => channel?.descriptors.theirs ?? 'pipe');
  const child = spawn(file, args, { stdio: ['inherit', ...ends], env: userEnvironment() });
  await once(child, 'spawn');
  forwardSignals(child.pid!, () => isWindows || isInForeground());
  const exited = exitOf(child);

  let room = Promise.resolve();
  let release = (): void => undefined;
  const record = startRecord(size, (hold) => {
    release();
    if (hold) room = new Promise((resolve) => (release = resolve));
  });
  const see = async (bytes: Buffer): Promise<void> => {
    await room;
    record.output(asOnTerminal(bytes));
  };
  const channels: Channel[] = isWindows
    ? [{ stream: child.stdout! }, { stream: child.stderr! }]
    : opened;
  const copies = channels.map((channel, at) => copyChannel(channel, targets[at], see, exited));
  return { record, ended: Promise.all(copies).then(() => exited) };
}
