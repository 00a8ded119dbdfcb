// Carries out one `history` call. What only the shell can do comes back as code for its hook to run.
import { replaceFile } from '../../base/atomic-file';
import { PRIVATE_FILE } from '../../base/paths';
import type { ConsoleClient } from '../client';
import type { HistoryDialect } from '../shells/shell';
import type { HistoryArguments } from './arguments';
import { type Entry, type HistoryAnswer, selectRange } from './entries';
import { formatHistoryFile, readHistoryFile } from './history-file';

/** What a hook passes along with the call. */
export interface HookCall {
  dialect: HistoryDialect;
  list: string;
  console: ConsoleClient;
  /** The entries that are running this call, outermost first. */
  running: number[];
  timeFormat?: string;
  /** The command that is running, and the shell's history file, where its dialect needs them. */
  typed?: string;
  file?: string;
}

const IS_RUN = /\bhistory\b.*\brun\b/i;

async function entriesToRun(
  call: HookCall,
  all: Entry[],
  { start = 0, lines = 1 }: HistoryArguments,
): Promise<Entry[]> {
  // In a list that renumbers itself, a number means what was last listed.
  const shown = call.dialect.renumbers ? await call.console.recallListing(start, lines) : [];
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

export async function planHistory(
  call: HookCall,
  args: HistoryArguments,
): Promise<HistoryAnswer & { code: string }> {
  const { dialect } = call;
  if (dialect.refusals && args.clear) throw new Error(dialect.refusals.clear);
  if (dialect.refusals && args.size !== undefined) throw new Error(dialect.refusals.size);
  const all = dialect.parseList(call.list, call.typed);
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
  if (loaded?.length) code.push(await dialect.addCode(loaded, call.file));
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
  if (args.run) {
    code.push(...range.map(({ number, text }) => dialect.runCode(text, [...call.running, number])));
    if (range.some(({ text }) => text.startsWith(' '))) await call.console.withholdOutput();
  }
  if (dialect.renumbers && entries.length > 0 && !args.run) {
    await call.console.rememberListing(entries.map(({ number, text }) => [number, text]));
  }
  return {
    entries,
    saved: args.save === undefined ? undefined : range.length,
    loaded: loaded?.length,
    code: code.join('\n'),
  };
}
