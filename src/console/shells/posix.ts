// What bash and zsh share.
import type { Entry } from '../history/entries';
import type { HistoryDialect, OwnCommand, Syntax } from './shell';

export const quotePosix = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

export const POSIX_SYNTAX: Syntax = {
  quote: quotePosix,
  exportVariable: (name, { before = '', keepsOld, after = '' }) =>
    `export ${name}=${quotePosix(before)}${keepsOld ? `"\${${name}-}"` : ''}${quotePosix(after)}`,
  evaluate: (code) => `eval ${quotePosix(code)}`,
  setArguments: (words, env) =>
    [
      ...Object.entries(env).map(([name, value]) => `export ${name}=${quotePosix(value)}`),
      `set -- ${words.map(quotePosix).join(' ')}`,
    ].join('\n'),
};

/** The user's NODE_OPTIONS are set aside for their own programs; see `userEnvironment`. */
export function posixCommand({ runtime, script, env }: OwnCommand, args: string[] = []): string {
  const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  const words = [...variables, runtime, script, ...args].map(quotePosix);
  return `/usr/bin/env BACKTRAIL_NODE_OPTIONS="\${NODE_OPTIONS-}" NODE_OPTIONS= ${words.join(' ')}`;
}

export const posixExec = (backtrail: OwnCommand, args: string[]): string =>
  `builtin exec ${posixCommand(backtrail, args)}`;

function parseList(dump: string): Entry[] {
  // For an entry without a time, bash prints "??" in place of the whole format.
  const starts = [...dump.matchAll(/^ *(\d+)[* ] (?:\x1e(\d*)\x1f([^\x1f]*)\x1f|\?\?)/gm)];
  return starts.map(({ 0: head, 1: number, 2: time, 3: stamp, index }, at) => ({
    number: Number(number),
    text: dump.slice(index + head.length, (starts[at + 1]?.index ?? dump.length) - 1),
    time: Number(time) || undefined,
    stamp,
  }));
}

export const POSIX_HISTORY: HistoryDialect = {
  parseList,
  addCode: (commands) => ['__bt_add', ...commands.map(quotePosix)].join(' '),
  runCode: (text, running) => `__bt_runs='${running.join(' ')}'
builtin printf '%s\\n' ${quotePosix(text)} >&2
builtin eval ${quotePosix(text)}`,
  serveKey: '\x1b[633~',
};
