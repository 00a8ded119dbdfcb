// Carries out one `history` call. What only the shell can do comes back as code for its hook to run.
import { replaceFile } from '../../base/atomic-file';
import { PRIVATE_FILE } from '../../base/paths';
import type { ConsoleClient } from '../client';
import { quoteFor, type ShellKind } from '../shells/quote';
import type { HistoryArguments } from './arguments';
import { type Entry, parseList, selectRange } from './entries';
import { appendToFishHistory } from './fish-history';
import { formatHistoryFile, readHistoryFile } from './history-file';

export interface HistoryAnswer {
  /** The entries to list. */
  entries: Entry[];
  saved?: number;
  loaded?: number;
  error?: string;
}

/** What a hook passes along with the call. */
export interface HookCall {
  shell: ShellKind;
  list: string;
  console: ConsoleClient;
  /** The entries that are running this call, outermost first. */
  running: number[];
  timeFormat?: string;
  fishTyped?: string;
  fishFile?: string;
}

const IS_RUN = /\bhistory\b.*\brun\b/i;

function refuseInFish({ clear, size }: HistoryArguments): void {
  if (clear)
    throw new Error(
      'fish cannot empty its list without deleting its history file; "builtin history clear" does both',
    );
  if (size !== undefined) throw new Error('fish cannot limit the size of its list');
}

async function entriesToRun(
  call: HookCall,
  all: Entry[],
  { start = 0, lines = 1 }: HistoryArguments,
): Promise<Entry[]> {
  // fish renumbers its list whenever a command is repeated, so a number means what was last listed.
  const shown = call.shell === 'fish' ? await call.console.recallListing(start, lines) : [];
  const entries =
    shown.length === lines
      ? shown.map(([number, text]) => ({ number, text }))
      : selectRange(all, { start, lines });
  if (entries[0]?.number !== start && lines > 0) throw new Error(`there is no entry ${start}`);
  const last = all.at(-1)?.number;
  const own = entries.find(
    ({ number, text }) => call.running.includes(number) || (number === last && IS_RUN.test(text)),
  );
  if (own) throw new Error(`entry ${own.number} is this run itself, so nothing was run`);
  return entries;
}

function runCode({ shell, running }: HookCall, entries: Entry[]): string[] {
  const quote = quoteFor(shell);
  const setRunning = (numbers: number[]): string =>
    shell === 'fish' ? `set -g __bt_runs ${numbers.join(' ')}` : `__bt_runs='${numbers.join(' ')}'`;
  return entries.flatMap(({ number, text }) => [
    setRunning([...running, number]),
    // As `fc` does, so that the screen shows what ran.
    `builtin printf '%s\\n' ${quote(text)} >&2`,
    `builtin eval ${quote(text)}`,
  ]);
}

export async function planHistory(
  call: HookCall,
  args: HistoryArguments,
): Promise<HistoryAnswer & { code: string }> {
  const { shell } = call;
  if (shell === 'fish') refuseInFish(args);
  const all = parseList(shell, call.list, call.fishTyped);
  // Whatever can fail comes before anything changes.
  const range = args.run ? await entriesToRun(call, all, args) : selectRange(all, args);
  const reloads = args.load !== undefined && args.load === args.save;
  const loaded =
    args.load === undefined
      ? undefined
      : reloads
        ? range.map(({ text }) => text)
        : await readHistoryFile(args.load, call.timeFormat);
  if (args.save !== undefined) await replaceFile(args.save, formatHistoryFile(range), PRIVATE_FILE);

  const code: string[] = [];
  if (args.clear) code.push('__bt_clear');
  if (loaded?.length && shell === 'fish') await appendToFishHistory(call.fishFile, loaded);
  if (loaded?.length)
    code.push(['__bt_add', ...(shell === 'fish' ? [] : loaded.map(quoteFor(shell)))].join(' '));
  if (args.size !== undefined) code.push(`__bt_set_size ${args.size * 1024}`);

  const changesList = code.length > 0;
  const onlyLists = [args.load, args.save, args.size, args.run, args.clear].every(
    (value) => value === undefined,
  );
  const entries = onlyLists || (args.show && !changesList) ? range : [];
  if (args.show && changesList) {
    // The list as it is afterwards.
    const { lines, start, nonum } = args;
    code.push(
      [
        '__bt_history show',
        lines === undefined ? '' : `lines ${lines}`,
        start === undefined ? '' : `start ${start}`,
        nonum ? 'nonum' : '',
      ].join(' '),
    );
  }
  if (args.run) code.push(...runCode(call, range));
  if (shell === 'fish' && entries.length > 0 && !args.run) {
    await call.console.rememberListing(entries.map(({ number, text }) => [number, text]));
  }
  return {
    entries,
    saved: args.save === undefined ? undefined : range.length,
    loaded: loaded?.length,
    code: code.join('\n'),
  };
}
