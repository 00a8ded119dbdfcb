import { setTimeout as wait } from 'node:timers/promises';
import { UsageError } from '../../base/errors';
import { visible } from '../../base/format';
import { readClip } from '../../trail/clips/clips';
import { lineTime } from '../../trail/commands/describe';
import { type Command, readCommand } from '../../trail/commands/list';
import { readOutput, readRichOutput } from '../../trail/commands/output';
import { OutputFollower } from '../../trail/output/follow';
import { type RichLine, richLines, type RichText } from '../../trail/output/rich-text';
import { sgr } from '../../trail/output/style';
import type { Store } from '../../trail/store/store';
import { print, printText, warn } from '../output';
import { lastCommand } from './this-console';
import { withStore } from './with-store';

export interface ShowOptions {
  follow?: boolean;
  color?: boolean;
  times?: boolean;
}

const FOLLOW_POLL_MS = 200;
const WRITE_CHARS = 64 * 1024;
const RESET = sgr({ ink: 0, paper: 0 });

/** The only escape sequences in it are the styles, which are made anew. */
function colored({ text, styled }: RichLine): string {
  const shown = (from: number, to?: number): string =>
    visible(text.slice(from, to).replace(/\r$/, ''));
  let [line, done] = ['', 0];
  for (const span of styled) {
    line += shown(done, span.start) + sgr(span) + shown(span.start, span.end) + RESET;
    done = span.end;
  }
  return line + shown(done);
}

/** Prints one piece of an output after another. */
function printer(
  command: Command,
  { color, times }: ShowOptions,
): (rich: RichText) => Promise<void> {
  const write = color ? print : printText;
  let isMidLine = false;
  return async (rich) => {
    let text = '';
    for (const line of richLines(rich)) {
      if (times && !isMidLine) text += `${lineTime(command, line.ticks)}  `;
      text += (color ? colored(line) : line.text) + (line.isEnded ? '\n' : '');
      isMidLine = !line.isEnded;
      if (text.length < WRITE_CHARS) continue;
      await write(text);
      text = '';
    }
    if (text) await write(text);
  };
}

async function follow(store: Store, command: Command, options: ShowOptions): Promise<void> {
  const [follower, printMore] = [new OutputFollower(store, command.id), printer(command, options)];
  for (; ; await wait(FOLLOW_POLL_MS)) {
    // Its output is complete before it counts as ended, so the state is read first.
    const state = readCommand(store, command.id)?.state;
    if (!state) throw new Error(`Command ${command.id} has been forgotten.`);
    await printMore(follower.next());
    if (state !== 'running') return;
  }
}

function showClip(store: Store, id: number, options: ShowOptions): Promise<void> {
  const clip = store.read(() => readClip(store, id));
  if (!clip)
    throw new Error(`No command or clip has the id ${id}. "backtrail log" lists the commands.`);
  if (clip.text === undefined) throw new Error(`Clip ${id} is ${clip.type}, not text.`);
  if (options.times) throw new UsageError(`${id} is a clip, whose lines have no times.`);
  return printText(clip.text);
}

export const show = (id: number | 'last', options: ShowOptions): Promise<void> =>
  withStore(async (store) => {
    const command = id === 'last' ? await lastCommand(store) : readCommand(store, id);
    if (!command) return showClip(store, id as number, options);
    if (options.follow) return follow(store, command, options);
    if (options.color || options.times)
      await printer(command, options)(readRichOutput(store, command.id));
    else await printText(readOutput(store, command.id));
    if (command.state === 'running')
      warn(
        `That command is still running. "backtrail show --follow ${command.id}" goes on with it.`,
      );
  });
