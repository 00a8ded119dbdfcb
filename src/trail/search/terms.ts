// What a query looks for: terms, all of which must occur in an entry.
import { UsageError } from '../../base/errors';
import { fold } from '../search-index/fold';
import { requiredLiterals } from './literals';

export interface Wording {
  /** Words, all of which must occur. With none, every command and clip matches. */
  text: string;
  /** The text is one phrase, blanks included. */
  phrase?: boolean;
  /** The text is a regular expression, which is tried on each line. */
  regex?: boolean;
  matchCase?: boolean;
}

export interface Term {
  /** Folded words that every match holds. The index is asked for these. */
  words: string[];
  /** What one line of the folded text must hold. */
  folded: string;
  /** What one line of the text itself must match, where folding does not tell. */
  pattern?: RegExp;
}

/** Each word is a look-up in the index, and nobody types more. */
const MAX_QUERY_WORDS = 64;
const MAX_QUERY_CHARS = 4096;

const splitWords = (text: string): string[] =>
  [...new Set(text.split(/[\0- ]+/))].filter(Boolean).sort((a, b) => b.length - a.length);

/** The folded words of a query, longest first. */
export function queryWords(text: string): string[] {
  const words = splitWords(fold(text.slice(0, MAX_QUERY_CHARS)));
  if (text.length > MAX_QUERY_CHARS || words.length > MAX_QUERY_WORDS) {
    throw new UsageError(
      `A search takes up to ${MAX_QUERY_WORDS} words and ${MAX_QUERY_CHARS} characters. Shorten it.`,
    );
  }
  return words;
}

/** For a word that has been folded. */
export const wordTerm = (word: string): Term => ({ words: [word], folded: word });

const literalTerm = (text: string, matchCase?: boolean): Term => ({
  words: splitWords(fold(text)),
  folded: fold(text),
  pattern: matchCase ? new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')) : undefined,
});

/** With Unicode's rules where it can; those refuse harmless escapes such as `\-`. */
function compile(source: string, matchCase?: boolean): RegExp {
  const flags = matchCase ? '' : 'i';
  try {
    return new RegExp(source, `${flags}u`);
  } catch {
    try {
      return new RegExp(source, flags);
    } catch (error) {
      const cause = (error as Error).message.replace(/^[^]*: /, '');
      throw new UsageError(`That is not a regular expression: ${cause.toLowerCase()}.`);
    }
  }
}

export function parseTerms({ text, phrase, regex, matchCase }: Wording): Term[] {
  const words = queryWords(text);
  if (words.length === 0) return [];
  if (regex) {
    const pattern = compile(text, matchCase);
    const literals = splitWords(fold(requiredLiterals(text).join(' ')));
    return [{ words: literals, folded: literals[0] ?? '', pattern }];
  }
  if (phrase) return [literalTerm(text, matchCase)];
  if (matchCase) return splitWords(text).map((word) => literalTerm(word, true));
  return words.map(wordTerm);
}

export const splitLines = (text: string): string[] => text.replace(/\r?\n$/, '').split(/\r?\n/);

/** `folded` is the text, folded. The text itself is asked for only if that is not enough. */
export const holdsTerm = (term: Term, folded: string, text: string | Buffer): boolean =>
  folded.includes(term.folded) &&
  (!term.pattern || splitLines(text.toString()).some((line) => term.pattern!.test(line)));
