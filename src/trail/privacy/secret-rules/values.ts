// What a value looks like, whatever stands around it.

export const wordSet = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

/** `dbPassword2` gives db, Password and 2. */
export const piecesOf = (text: string): string[] =>
  text.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? [];

/** A variable, a command's output, a template's hole, or what a program prints in a secret's place. */
const STAND_IN = new RegExp(
  [
    /^\\?\$+[({]|^\\?\$+[A-Za-z_]\w*(?:$|->|[[/:"'])|^\$[\d@*]$|^`|\$\{|\{\{|^[#%]\{|^<[%?]/,
    /^\{[\w.:[\]'"() -]*\}$|^%\w+%$|^![A-Za-z_]+!$|^%(?:\(\w+\)|\d\$)?[svqdwr]$|^@\w+@$|^__\w+__$/,
    /^<[^<>]*>?$|^\[[A-Za-z_ -]*\]?$|^\([a-z ]*\)?$|^:[a-z_]+$|^«masked»/,
    /^[^\p{L}\p{N}]{0,3}$|^(.)\1+$|\*{3}|[xX]{5}|•|…|\.{3}/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'u',
);

/** A value made of these alone, such as `your-api-key` or `changeme`, shows where a secret goes. */
const PLACEHOLDER_WORDS = `your my our the some an example sample dummy fake placeholder redacted hidden
  masked filtered sensitive change replace insert enter put me it this with here goes todo new old
  current very super strong secure long random secret password passwd pass phrase pwd pw token key api
  access auth bearer client app private user name db database root admin value string foo bar baz`;
const PLACEHOLDER = new RegExp(
  `^(?:(?:${[...wordSet(PLACEHOLDER_WORDS)].join('|')})[ _.-]?){1,6}$|^(?:your|my|some|example)[_-][a-z_-]+$|[_-]here$`,
  'i',
);

/** Constants, types, and what programs say of a secret. */
const KEYWORDS = wordSet(`true false null nil none undefined yes no on off not n/a empty unset set
  str int bool boolean bytes text any unknown object number integer char varchar void never function
  required optional missing invalid incorrect wrong expired valid ok error failed default auto
  enabled disabled always include omit same-origin prompt ask env stdin read write inherit await`);

export const isPlaceholder = (value: string): boolean =>
  STAND_IN.test(value) || KEYWORDS.has(value.toLowerCase()) || PLACEHOLDER.test(value);

/** Whether it is a real value, and not one that stands for a value. */
export const isLiteral = (value: string): boolean => !isPlaceholder(value);

const HEX = /^(?=.*\d)(?=.*[a-f])[\da-f-]{16,}$/i;
const UNSPEAKABLE = /[bcdfgjklmnpqrstvwxz]{6}|q[^u\W_]|[jvxz][bcdfgjkmqvwxz]|[bcdfgkpw][jqxz]/gi;
const SHORTEST_RANDOM = 8;
const SAMPLE_CHARS = 128;

export const isHex = (value: string): boolean => HEX.test(value);

/** Whether a machine chose it: names and words have long pieces that can be spoken. */
export function looksRandom(whole: string): boolean {
  const value = whole.slice(0, SAMPLE_CHARS);
  if (value.length < SHORTEST_RANDOM || /[^!-~]/.test(value) || !/[a-z]/i.test(value)) return false;
  if (isHex(value)) return true;
  const pieces = piecesOf(value);
  const isWord = (piece: string): boolean =>
    piece.length > 2 && /[aeiouy]/i.test(piece) && !piece.match(UNSPEAKABLE);
  const all = pieces.join('').length;
  const inWords = pieces.filter(isWord).join('').length;
  const runs = value.split(/[^A-Za-z0-9]+/).filter(Boolean).length;
  // Punctuation parts the pieces of a name; in random text they change in mid-run.
  const changes = pieces.length - runs;
  if (changes >= 4 && all / pieces.length < 2.7) return true;
  return inWords < all * 0.5 && (changes >= 3 || pieces.some((piece) => /^\D{10}/.test(piece)));
}

/** Random, or as people make one up to pass a check: `Summer2024`. */
export const looksLikePassword = (value: string): boolean =>
  looksRandom(value) || /^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)[^\s/\\]{8,}$/.test(value);

/** A path or an address says where a secret is. Base64 may start with a slash too. */
export const isLocation = (value: string): boolean =>
  /^(?:[a-z][a-z\d+]*:\/\/|arn:|file:|env:|~\/|\.\.?[/\\]|[A-Za-z]:\\)/.test(value) ||
  /\.(?:pem|key|crt|pub|txt|json|ya?ml|env|p12|jks|gpg|html?|php|[jt]s|py|png|jpg)$/.test(value) ||
  (/^[\w.-]+(?:\/[\w.-]+){2,}$/.test(value) && !looksRandom(value)) ||
  (/^\/[\p{L}\d_./{}:<> @-]*$/u.test(value) &&
    !(looksRandom(value) && /[A-Z].*[A-Z].*[A-Z]/.test(value)));
