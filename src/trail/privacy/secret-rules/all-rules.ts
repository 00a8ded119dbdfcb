import { ASSIGNMENT_RULE } from './assignments';
import { COMMAND_RULES } from './commands';
import { createFinder, matcherOf, type Rule, type Span } from './finder';
import { LIST_RULES } from './lists';
import { PATTERN_RULES } from './patterns';
import { findPrivateKeys } from './private-keys';
import { VENDOR_RULES } from './vendors';

/** How keys, JSON, kubeconfigs, URLs and tokens begin. Three bytes make four characters of base64. */
const ENCODED_STARTS =
  '--- api pos mys mar mon red amq htt jdb sql Ser ghp sk- sk_ eyJ AKI xox glp';
/** One line, or lines as `base64` wraps them. */
const matchBase64 = matcherOf(
  /(?<![A-Za-z0-9+/])(?:[A-Za-z0-9+/]{64,76}\r?\n(?=[A-Za-z0-9+/=]{4,76}(?![^\r\n]))){0,500}[A-Za-z0-9+/]{2,32768}={0,2}/,
);
const SHORTEST_ENCODED = 24;

const ENCODED_RULE: Rule = {
  name: 'a secret in base64',
  words: ['eyJ', 'ewo', ...ENCODED_STARTS.split(' ').map((start) => btoa(start))],
  find(text, at) {
    const encoded = matchBase64(text, at)?.[0] ?? '';
    if (encoded.length < SHORTEST_ENCODED) return [];
    const decoded = Buffer.from(encoded, 'base64').toString('latin1');
    const holdsSecret = findPlain(decoded).length > 0 || /PRIVATE KEY-----\r?\n/.test(decoded);
    return holdsSecret ? [[at, at + encoded.length]] : [];
  },
  example: `url: ⟦${btoa(['redis://app', 'hunter@db:6379'].join(':'))}⟧`,
  counterExample: `url: ${btoa('https://example.org/index.html')}`,
};

const PLAIN_RULES = [
  ...VENDOR_RULES,
  ...PATTERN_RULES,
  ...COMMAND_RULES,
  ...LIST_RULES,
  ASSIGNMENT_RULE,
];
export const RULES = [...PLAIN_RULES, ENCODED_RULE];

/** Its tables are built at the first use, since most commands of `backtrail` mask nothing. */
function lazyFinder(rules: Rule[]): (text: string) => Span[] {
  let find: ((text: string) => Span[]) | undefined;
  return (text) => (find ??= createFinder(rules))(text);
}

const findPlain = lazyFinder(PLAIN_RULES);
const findAny = lazyFinder(RULES);

/** Where the built-in rules see secrets, in no order. */
export const findByRules = (text: string): Span[] => [...findAny(text), ...findPrivateKeys(text)];
