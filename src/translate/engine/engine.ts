import type { Newline, Options, Rules } from '../rules/model';
import { Composer, decompose } from './composer';
import { EMPTY, grownBytes } from './grow';
import { type KeyOptions, Keys } from './keys';
import { LineEndWriter } from './line-ends';
import { Replacements } from './replacements';
import { Replacer } from './replacer';
import { type Automaton, buildAutomaton, Scanner } from './scanner';
import type { Patterns } from './trie';
import { Wrapper } from './wrapper';

/** One text on its way through the rules, as UTF-8. */
export interface Pass {
  readonly replacements: number;
  /** Takes whole characters and gives whole characters. Each piece is overwritten by the next. */
  push(chunk: Uint8Array, last: boolean): Iterable<Buffer>;
}

function makePatterns(texts: string[], keys: Keys | undefined): Patterns {
  const starts = new Int32Array(texts.length + 1);
  let bytes = EMPTY;
  texts.forEach((text, n) => {
    // Room for a mark and three bytes for each UTF-16 unit, and for a closing mark.
    bytes = grownBytes(bytes, starts[n] + text.length * 4 + 1);
    let length = bytes.write(text, starts[n]);
    if (keys) {
      keys.keep(0);
      keys.add(bytes, starts[n], starts[n] + length, true);
      length = keys.bytes.copy(bytes, starts[n], 0, keys.length);
    }
    starts[n + 1] = starts[n] + length;
  });
  return { bytes, starts };
}

/** Where some rules name marks, decomposed text keeps keys of its own, which the others need too. */
function withDecomposed(from: string[], to: string[]): [string[], string[]] {
  const [allFrom, allTo] = [[...from], [...to]];
  from.forEach((text, rule) => {
    const decomposed = decompose(text);
    if (decomposed === text) return;
    allFrom.push(decomposed);
    allTo.push(to[rule]);
  });
  return [allFrom, allTo];
}

/** Rules, compiled once for any number of texts. */
export class Engine {
  readonly options: Options;
  /** Whether `start` has any use for the text's own line end. */
  readonly writesNewlines: boolean;
  private readonly from: string[];
  private readonly to: string[];
  private readonly composer: Composer;
  /** A rule mentions CR, so line ends are bytes like any other. */
  private readonly literal: boolean;
  private readonly keyOptions: KeyOptions;
  private readonly automaton: Automaton;
  private readonly tables: Partial<Record<Newline, Replacements>> = {};

  constructor({ from, to, options }: Rules) {
    const mention = (texts: string[], char: string): boolean =>
      texts.some((text) => text.includes(char));
    this.options = options;
    this.composer = new Composer(from, options.case !== 'exact');
    const { rulesNameMarks } = this.composer;
    [this.from, this.to] = rulesNameMarks ? withDecomposed(from, to) : [from, to];
    this.literal = mention(from, '\r') || mention(to, '\r');
    this.writesNewlines = options.line > 0 || mention(to, '\n');
    this.keyOptions = {
      words: options.word,
      foldCase: options.case !== 'exact',
      anyLineEnd: !this.literal && mention(from, '\n'),
    };
    const keys = new Keys(this.keyOptions, this.composer);
    const needsKeys = rulesNameMarks || !keys.plain;
    this.automaton = buildAutomaton(makePatterns(this.from, needsKeys ? keys : undefined));
  }

  /** Whether the rules neither look for nor write anything but ASCII. */
  get isAscii(): boolean {
    return ![this.from, this.to].some((texts) => texts.some((text) => /[^\0-\x7f]/.test(text)));
  }

  /** Starts on a text whose own line end is `newline`. */
  start(newline: Newline): Pass {
    const { line, eol } = this.options;
    const replacer = this.replacer(newline);
    const wrapper = line > 0 ? new Wrapper(line, this.afterRules(newline)) : undefined;
    const lineEnds = eol && new LineEndWriter(eol);
    const finish = (piece: Buffer, last: boolean): Buffer => {
      const wrapped = wrapper?.push(piece, last) ?? piece;
      return lineEnds?.push(wrapped) ?? wrapped;
    };
    return {
      get replacements() {
        return replacer.count;
      },
      *push(chunk, last) {
        for (const piece of replacer.push(chunk, last)) yield finish(piece, false);
        if (last) yield finish(EMPTY, true);
      },
    };
  }

  private replacer(own: Newline): Replacer {
    const newline = this.literal ? '\n' : own;
    return new Replacer(
      new Scanner(this.automaton),
      new Keys(this.keyOptions, this.composer),
      (this.tables[newline] ??= new Replacements(this.from, this.to, newline)),
      this.options.case === 'preserve',
    );
  }

  /** Where the rules turn CRLF into LF, wrapping must not bring CRLF back. */
  private afterRules(newline: Newline): Newline {
    const [piece] = this.replacer(newline).push(Buffer.from(newline), true);
    const text = piece.toString();
    return text === '\n' || text === '\r\n' || text === '\r' ? text : newline;
  }
}
