// Places that hold several secrets under names of any kind.
import { matcherOf, type Rule, type Span } from './finder';
import { isLiteral, looksRandom } from './values';

const matchCookies = matcherOf(
  /(?:cookie(?:\\?["']?: ?| )| -b (?<=curl [^\n]{0,512}|^\s{1,8}-b ))\\?["']?([^\r\n']{1,8192})/im,
);
const COOKIE = /(?:^|; ?)[\w.%-]{1,128}="?([^\s;"\\]{12,})/dg;

/** `kind: Secret` comes after the data in kubectl's output, too late to wait for. */
const matchData = matcherOf(
  /(?<=(?:^|\n)( {0,8})"?)(?:string)?data"?:(?: \{)?((?:\r?\n\1 {1,4}"?[\w.-]{1,253}"?: [^\r\n]{1,16384}){1,200})/i,
);
const ENTRY = /: ["']?([^\r\n]+?)["']?,?$/dgm;

function isEncoded(value: string): boolean {
  if (value.length % 4 !== 0 || !/^[A-Za-z0-9+/]{6,}={0,2}$/.test(value)) return false;
  return value.endsWith('=') || /^[ -~\s]+$/.test(atob(value));
}

function valuesIn(
  list: RegExpExecArray | null,
  entry: RegExp,
  accept: (value: string) => boolean,
): Span[] {
  if (!list) return [];
  const [start] = list.indices!.at(-1)!;
  return [...list.at(-1)!.matchAll(entry)]
    .filter(({ 1: value }) => isLiteral(value) && accept(value))
    .map(({ indices }) => [start + indices![1]![0], start + indices![1]![1]]);
}

export const LIST_RULES: Rule[] = [
  {
    name: 'cookies',
    words: ['cookie', ' -b '],
    find(text, at, progress) {
      const cookies = matchCookies(text, at);
      progress.readTo = at + (cookies?.[0].length ?? 0);
      return valuesIn(cookies, COOKIE, looksRandom);
    },
    example: 'Cookie: theme=dark; sid=⟦{a32}⟧; lang=en',
    counterExample: 'Set-Cookie: theme=solarized-light; Domain=www.example.org',
  },
  {
    name: "a Kubernetes secret's data",
    words: ['data:', 'data":'],
    find: (text, at) => valuesIn(matchData(text, at), ENTRY, isEncoded),
    example: 'apiVersion: v1\ndata:\n  dsn: ⟦aHVudGVyMg==⟧\nkind: Secret',
    counterExample: 'apiVersion: v1\ndata:\n  mode: standard\nkind: ConfigMap',
  },
  {
    name: "a Kubernetes secret's plain data",
    words: ['stringData:'],
    find: (text, at) => valuesIn(matchData(text, at), ENTRY, (value) => !/^[|>]/.test(value)),
    example: 'stringData:\n  dsn: ⟦hunter⟧',
    counterExample: 'stringData:\n  dsn: ${DSN}',
  },
];
