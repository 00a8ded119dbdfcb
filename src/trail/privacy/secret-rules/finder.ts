// One pass over the text looks for the rules' words, and a rule runs only where one stands. Each
// reads a bounded stretch from there, so the time is linear, and hardly grows with the rules' number.
export type Span = [start: number, end: number];

/** How far one rule has come in one text. Reading a stretch again for each word in it is slow. */
export interface Progress {
  readTo: number;
}

export interface Rule {
  name: string;
  /** ASCII, of three characters or more, in any letter case; or a single sign. */
  words: string[];
  /** The secrets that the word at `at` points to. It may set `progress.readTo` to skip words. */
  find(text: string, at: number, progress: Progress): Span[];
  /**
   * Text with the secret between ⟦ and ⟧. So that none looks real, `{a20}` stands for 20 random
   * letters and digits, and likewise `{l…}` for small letters, `{U…}` for capitals and digits,
   * `{h…}` for hex, `{d…}` for digits and `{b…}` for base64.
   */
  example: string;
  /** Similar text that stays as it is. */
  counterExample: string;
}

interface Trigger {
  word: string;
  /** Its index. */
  rule: number;
}

const HASH_SIZE = 2 ** 15;
const CASE_BIT = 0x20;

/** A hash of the last three characters, which ignores letter case. */
const roll = (hash: number, code: number): number => ((hash << 5) | (code & 31)) & (HASH_SIZE - 1);

function hasWordAt(text: string, at: number, word: string): boolean {
  for (let i = word.length - 1; i >= 0; i--)
    if ((text.charCodeAt(at + i) | CASE_BIT) !== (word.charCodeAt(i) | CASE_BIT)) return false;
  return true;
}

export function createFinder(rules: Rule[]): (text: string) => Span[] {
  const bucketOf = new Uint16Array(HASH_SIZE);
  const buckets: Trigger[][] = [[]];
  const signs: Trigger[] = [];
  rules.forEach(({ words }, rule) => {
    for (const word of new Set(words.map((spelling) => spelling.toLowerCase()))) {
      if (word.length === 1) {
        signs.push({ word, rule });
        continue;
      }
      const hash = [0, 1, 2].map((i) => word.charCodeAt(i)).reduce(roll, 0);
      bucketOf[hash] ||= buckets.push([]) - 1;
      buckets[bucketOf[hash]].push({ word, rule });
    }
  });

  return (text) => {
    const spans: Span[] = [];
    const progresses: Progress[] = [];
    const run = (rule: number, at: number): void => {
      const progress = (progresses[rule] ??= { readTo: 0 });
      if (at < progress.readTo) return;
      for (const span of rules[rule].find(text, at, progress)) {
        spans.push(span);
        progress.readTo = Math.max(progress.readTo, span[1]);
      }
    };
    let hash = 0;
    for (let end = 0; end < text.length; end++) {
      hash = roll(hash, text.charCodeAt(end));
      if (bucketOf[hash] === 0 || end < 2) continue;
      for (const { word, rule } of buckets[bucketOf[hash]])
        if (hasWordAt(text, end - 2, word)) run(rule, end - 2);
    }
    for (const { word, rule } of signs)
      for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) run(rule, at);
    return spans;
  };
}

/** Tries a pattern at one place. It may look behind. */
export function matcherOf(pattern: RegExp): (text: string, at: number) => RegExpExecArray | null {
  let sticky: RegExp | undefined;
  return (text, at) => {
    sticky ??= new RegExp(pattern, `${pattern.flags}dy`);
    sticky.lastIndex = at;
    return sticky.exec(text);
  };
}

/** The last group that took part, or else the whole match. */
export const lastGroup = (match: RegExpExecArray): Span => match.indices!.findLast(Boolean)!;
