// What differs between two runs that went the same way: times, durations and addresses.

const CLOCK = String.raw`\d{1,2}:\d\d:\d\d(?:[.,]\d{1,9})?(?: ?[AP]M)?`;
const AMOUNT = String.raw`\d{1,9}(?:[.,]\d{1,9})? ?(?:[nµμum]?s|secs?|seconds?|milliseconds?|mins?|minutes?)`;

const CHANGING: [RegExp, string][] = [
  [
    /\b\d{4}[-/]\d\d[-/]\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:[.,]\d{1,9})?)?(?:Z| ?[-+]\d\d:?\d\d)?)?/g,
    '‹time›',
  ],
  // Not a file's line and column, as in a.ts:12:30:45.
  [new RegExp(String.raw`(?<![\w:.])${CLOCK}(?![\w:])`, 'g'), '‹time›'],
  [new RegExp(String.raw`(?<![\w.])(?:\d{1,4}[hm] ?){0,2}${AMOUNT}\b`, 'g'), '‹duration›'],
  [/\b0x[\da-f]{6,16}\b/gi, '‹address›'],
  // The ports that the system hands out; a well-known one says something.
  [/(?<=(?:localhost|\d\.\d{1,3}|\]):)[3-6]\d{4}\b/g, '‹port›'],
];

/** An output with those replaced by their kind, line for line. */
export const steadyText = (output: string): string =>
  CHANGING.reduce((text, [pattern, kind]) => text.replace(pattern, kind), output);
