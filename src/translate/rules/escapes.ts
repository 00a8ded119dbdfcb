/** The escapes that are a backslash and one character, by that character. */
const SIMPLE_ESCAPES: Record<string, string> = {
  '\\': '\\',
  n: '\n',
  r: '\r',
  t: '\t',
  ' ': ' ',
  '#': '#',
  $: '$',
};

/** `text` is what the escape stands for; without it, `error` says what is wrong. */
export type Escape = { length: number } & ({ text: string } | { error: string });

const NUMERIC = /\\(?:x([\da-fA-F]{2})|u\{([\da-fA-F]{1,6})\})/y;

/** Reads the escape whose backslash is at `index`. The separator `\_` is the caller's to find. */
export function readEscape(line: string, index: number): Escape {
  // Editors trim the space of a closing "\ ".
  if (index + 1 === line.length) return { length: 1, text: ' ' };
  const letter = String.fromCodePoint(line.codePointAt(index + 1)!);
  if (letter in SIMPLE_ESCAPES) return { length: 2, text: SIMPLE_ESCAPES[letter] };

  NUMERIC.lastIndex = index;
  const digits = NUMERIC.exec(line);
  if (digits) {
    const { length } = digits[0];
    const code = parseInt(digits[1] ?? digits[2], 16);
    return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)
      ? { length, error: `${digits[0]} is not a Unicode character.` }
      : { length, text: String.fromCodePoint(code) };
  }
  const errors: Record<string, string> = {
    x: '\\x needs two hexadecimal digits, as in \\xE9.',
    u: '\\u needs one to six hexadecimal digits in braces, as in \\u{2014}.',
    _: 'A rule has one \\_. Write \\\\_ for a backslash and an underscore.',
  };
  const error = errors[letter] ?? `Unknown escape \\${letter}. Write \\\\ for a backslash.`;
  return { length: 1 + letter.length, error };
}
