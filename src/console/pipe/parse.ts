import type { Problem } from '../../readargs/words';

export interface Separators {
  pipe: string;
  sequence: string;
}

export const DEFAULT_SEPARATORS: Separators = { pipe: '|', sequence: '\\' };

export interface Stage {
  /** Shell code, with IN: and OUT: replaced. */
  code: string;
  namesOutput: boolean;
}

const FILE_WORDS: Record<string, string> = { 'IN:': '/dev/stdin', 'OUT:': '/dev/stdout' };
const CLOSERS: Record<string, string> = { "'": "'", '"': '"', '`': '`', '(': ')' };
const isBlank = (char: string | undefined): boolean => char === undefined || /\s/.test(char);

/** Past the quotation or bracket that opens at `open`, or -1. `quoteEscapes`: fish's `'\''`. */
function skipGroup(line: string, open: number, quoteEscapes: boolean): number {
  const closers = [CLOSERS[line[open]]];
  for (let at = open + 1; at < line.length; at++) {
    const [char, closer] = [line[at], closers[closers.length - 1]];
    if (char === '\\' && (closer !== "'" || quoteEscapes)) at++;
    else if (char === closer) closers.pop();
    else if (closer === ')' ? char in CLOSERS : closer === '"' && line.startsWith('$(', at - 1))
      closers.push(CLOSERS[char]);
    if (closers.length === 0) return at + 1;
  }
  return -1;
}

/** Splits a `pipe` line into pipelines, which run one after another, and those into stages. */
export function parsePipe(
  line: string,
  { pipe, sequence }: Separators,
  quoteEscapes = false,
): Stage[][] | Problem {
  const pipelines: Stage[][] = [[]];
  let stage: Stage = { code: '', namesOutput: false };
  const standsAlone = (at: number, text: string): boolean =>
    isBlank(line[at - 1]) && isBlank(line[at + text.length]);

  for (let at = 0; at <= line.length;) {
    const endsPipeline =
      at === line.length || (line.startsWith(sequence, at) && standsAlone(at, sequence));
    // With the usual separator, `||` and `>|` are still the shell's.
    const shellOperator =
      pipe === '|' ? /^(\|\||>\|)/.exec(line.slice(at, at + 2))?.[0] : undefined;
    if (endsPipeline || (!shellOperator && line.startsWith(pipe, at))) {
      if (!stage.code.trim())
        return { problem: `a command is missing at column ${at + 1}`, position: at };
      pipelines[pipelines.length - 1].push({
        ...stage,
        code: stage.code.replace(/^\s+|(?<!\\)\s$/g, ''),
      });
      stage = { code: '', namesOutput: false };
      if (endsPipeline && at < line.length) pipelines.push([]);
      at += endsPipeline ? sequence.length : pipe.length;
      continue;
    }

    const word = /^(in|out):/i.exec(line.slice(at, at + 4))?.[0];
    const after = at + (word?.length ?? 0);
    if (
      word &&
      /^$|[\s<>]/.test(stage.code && line[at - 1]) &&
      (isBlank(line[after]) || line.startsWith(pipe, after))
    ) {
      stage.code += FILE_WORDS[word.toUpperCase()];
      stage.namesOutput ||= word.toUpperCase() === 'OUT:';
      at = after;
      continue;
    }

    const end =
      line[at] in CLOSERS
        ? skipGroup(line, at, quoteEscapes)
        : at + (shellOperator || line[at] === '\\' ? 2 : 1);
    if (end < 0)
      return { problem: `the ${line[at]} at column ${at + 1} is never closed`, position: at };
    stage.code += line.slice(at, end);
    at = Math.min(end, line.length);
  }
  return pipelines;
}
