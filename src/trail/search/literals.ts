// The index can narrow a regular expression down by text that every match of it must hold.

/** One thing of a pattern: an escape, a class, a count or a single character. */
const ATOM =
  /\\(?:[pPu]\{[^}]*\}|k<[^>]*>|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[a-zA-Z]|\d+|[^])|\[(?:\\[^]|[^\]\\])*\]|\{\d+(?:,\d*)?\}|[^]/gu;

/** Only ASCII and Chinese: of other letters, a pattern and the index may see the case differently. */
function literalOf(atom: string): string | undefined {
  if (/^\\[ -/:-@[-`{-~]$/.test(atom)) return atom[1];
  return /^[ -~\u4e00-\u9fff]$/.test(atom) && !/[\\^$.*+?()[\]{}|]/.test(atom) ? atom : undefined;
}

/** Pieces of text that are in every match of a valid pattern. It may miss some, but adds none. */
export function requiredLiterals(source: string): string[] {
  const runs: string[][] = [[]];
  let depth = 0;
  for (const [atom] of source.matchAll(ATOM)) {
    if (atom === '|' && depth === 0) return [];
    if (atom === '(') depth++;
    const literal = depth === 0 ? literalOf(atom) : undefined;
    if (atom === ')') depth--;
    if (literal) {
      runs.at(-1)!.push(literal);
      continue;
    }
    // A count makes the character before it optional, or may.
    if (/^[*?{]/.test(atom)) runs.at(-1)!.pop();
    runs.push([]);
  }
  return runs.map((run) => run.join('')).filter(Boolean);
}
