import { type Item, parseTemplate } from './template';
import type { Problem, Word } from './words';

export type Value = string | number | boolean | (string | number)[];

export interface Args<T> {
  /** By the item's first name, in lower case. Items that were not given are absent. */
  values: T;
  /** The names that were filled by position rather than by keyword. */
  positional: string[];
}

/** A lone `?` asks for the template. */
export const asksForTemplate = (words: readonly Word[]): boolean =>
  words.length === 1 && words[0].text === '?' && !words[0].quoted;

const keyOf = (item: Item): string => item.names[0].toLowerCase();
const isWholeNumber = (text: string): boolean =>
  /^[-+]?\d+$/.test(text) && Number.isSafeInteger(+text);

/** The text for `/F`: as written where the line is known, but a single quoted word is unquoted. */
function restOfLine(words: readonly Word[], skip: number): string {
  const { rest, text } = words[0];
  if (words.length === 1) return text.slice(skip);
  return (rest?.trimEnd() ?? words.map((word) => word.text).join(' ')).slice(skip);
}

/** Matches words against an AmigaDOS template. `T` names the values that the template yields. */
export function readArgs<T = Record<string, Value | undefined>>(
  template: string,
  words: readonly Word[],
): Args<T> | Problem {
  const items = parseTemplate(template);
  const values: Record<string, Value> = {};
  const positional: string[] = [];
  const isOpen = (item: Item): boolean => item.multiple || !(keyOf(item) in values);

  for (let position = 0; position < words.length; position++) {
    const word = words[position];
    const name = word.text.split('=', 1)[0];
    const hasValue = name.length < word.text.length;
    const keyword = word.quoted
      ? undefined
      : items.find((item) => item.names.includes(name.toUpperCase()) && !(keyOf(item) in values));
    const item =
      keyword ?? items.find((item) => isOpen(item) && !item.keywordOnly && !item.isSwitch);
    if (!item) return { problem: `"${word.text}" is one argument too many`, position };
    if (!keyword) positional.push(keyOf(item));

    if (item.isSwitch) {
      if (hasValue) return { problem: `${item.names[0]} takes no value`, position };
      values[keyOf(item)] = true;
      continue;
    }
    if (keyword && !hasValue && ++position === words.length) {
      return { problem: `${item.names[0]} needs a value`, position };
    }
    const skip = keyword && hasValue ? name.length + 1 : 0;
    if (item.restOfLine) {
      values[keyOf(item)] = restOfLine(words.slice(position), skip);
      break;
    }
    const text = words[position].text.slice(skip);
    if (item.isNumber && !isWholeNumber(text)) {
      return { problem: `${item.names[0]} needs a whole number, not "${text}"`, position };
    }
    const value = item.isNumber ? Number(text) : text;
    if (item.multiple) ((values[keyOf(item)] ??= []) as (string | number)[]).push(value);
    else values[keyOf(item)] = value;
  }

  const missing = items.find((item) => item.required && !(keyOf(item) in values));
  if (missing) return { problem: `${missing.names[0]} is required`, position: words.length };
  return { values: values as T, positional };
}
