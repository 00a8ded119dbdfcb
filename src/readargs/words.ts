export interface Word {
  text: string;
  /** A quoted word is never a keyword. */
  quoted: boolean;
  /** The line from this word to its end, as written, for `/F`. */
  rest?: string;
}

export interface Problem {
  problem: string;
  /** Counted from 0: the character in a line for `splitLine`, else the word. */
  position: number;
}

const STAR_ESCAPES: Record<string, string> = { N: '\n', E: '\x1b' };

/** Where the quotation that opens at `open` closes, or -1. */
function closingQuote(line: string, open: number): number {
  for (let at = open + 1; at < line.length; at++) {
    if (line[at] === '"') return at;
    if (line[at] === '*') at++;
  }
  return -1;
}

/** Splits a command given as one string, by AmigaDOS quoting. */
export function splitLine(line: string): Word[] | Problem {
  const words: Word[] = [];
  // Either up to an opening quote, which may follow `KEY=`, or a bare word.
  const next = /([^\s"=]+=)?"|\S+/g;
  for (let match; (match = next.exec(line));) {
    const rest = line.slice(match.index);
    if (match[0] !== `${match[1] ?? ''}"`) {
      words.push({ text: match[0], quoted: false, rest });
      continue;
    }
    const open = next.lastIndex - 1;
    const close = closingQuote(line, open);
    if (close < 0)
      return { problem: `the quote at column ${open + 1} is never closed`, position: open };
    const text = line
      .slice(open + 1, close)
      .replace(/\*([^])/g, (_, char: string) => STAR_ESCAPES[char.toUpperCase()] ?? char);
    words.push({ text: (match[1] ?? '') + text, quoted: !match[1], rest });
    next.lastIndex = close + 1;
  }
  return words;
}

/** Arguments that a shell has already split and unquoted. */
export const fromArgv = (argv: readonly string[]): Word[] =>
  argv.map((text) => ({ text, quoted: false }));
