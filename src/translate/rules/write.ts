import type { Rules } from './model';

const NAMED: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Also spells out what cannot be seen, or would be taken for a comment, a variable or an entry. */
function writeSide(text: string): string {
  return text.replace(/[\\\p{C}]|[^\S ]|^[ "#$]| $|(?<= )#/gu, (char) => {
    if (char === '#' || char === '$') return `\\${char}`;
    return NAMED[char] ?? `\\u{${char.codePointAt(0)!.toString(16).toUpperCase()}}`;
  });
}

/** The text of a rule file with these rules, and their `$word` and `$case`. */
export function writeRules({ from, to, options }: Rules): string {
  const variables = `$word ${options.word ? 'on' : 'off'}\n$case ${options.case}\n`;
  return variables + from.map((text, n) => `${writeSide(text)}\\_${writeSide(to[n])}\n`).join('');
}
