// What a name says of its value.
import { piecesOf, wordSet } from './values';

/**
 * - `password`: any value is a secret, also a plain word.
 * - `credential`: the same, but a value such as `db-login` is rather a secret's name.
 * - `vague`: only a random value is, since parsers have tokens and maps have keys too.
 * - `bareKey`: only a long one that is no hash or id.
 */
export type NameKind = 'password' | 'credential' | 'vague' | 'bareKey';

/** Each secret's name holds one of these. */
export const NAME_WORDS = [
  ...wordSet(
    'pass pwd _pw -pw bindpw rootpw secret token key auth cred salt pepper psk _pat cookie',
  ),
];

const PASSWORD =
  /(?:pass(?:word|wd|phrase|code)|^(?:ssh|store|key|require|db|bind)pass|^(?:root|bind)pw|^psk|^pwd|^masterauth)$/;
const SHORT_PASSWORD = wordSet('pass pw');
/** Before `pass` or `pw`, these make it a password, in any letter case. */
const PASSWORD_OWNERS = wordSet('db become ssh sudo smtp mail ldap mysql redis admin root');
const CREDENTIAL = /(?:secret|(?:api|access|secret|private|app|auth)key|(?:api|auth|access)token)$/;
const VAGUE = /(?:token|^(?:auth|creds?|credentials?|salt|pepper|pat|cookie|secrets))$/;

/** Before `key` or `token`, these make it a credential. */
const CREDENTIAL_KINDS = wordSet(`api access account secret private signing encryption master auth
  bearer refresh session bot github gitlab npm unseal recovery license preshared shared subscription`);
/** Before a secret's word, these make it something else. */
const HARMLESS_KINDS = wordSet(`public pub publishable site host cache sort partition foreign row
  object idempotency page next continuation pagination cancellation sync lock dedup translation
  routing gpg kms existing pull has is no use ask show hide forgot require allow skip test tests`);
/** After it, these still name the secret itself. */
const VARIANTS =
  wordSet(`prod production live dev development stage staging test qa uat local ci old
  new current previous primary secondary admin value string plain raw base b hex data content v ro rw`);
/** After it, these name a fact about the secret. */
const FACTS =
  wordSet(`id ids name names file files path dir folder url uri endpoint host port type kind
  ref arn version length len size count limit ttl timeout expiry expires expiration at date time policy
  field label header prefix format algorithm alg mode method provider source helper command cmd env var
  sock fingerprint digest checksum sha md etag uuid guid index regex pattern chars user username email
  error message`);

const isNumber = (word: string): boolean => /^\d+$/.test(word);

function kindOf(
  word: string,
  before: string | undefined,
  isVariable: boolean,
): NameKind | undefined {
  if (PASSWORD.test(word)) return 'password';
  if (SHORT_PASSWORD.has(word))
    return before && (isVariable || PASSWORD_OWNERS.has(before)) ? 'password' : 'vague';
  if (CREDENTIAL.test(word)) return 'credential';
  if ((word === 'key' || word === 'token') && CREDENTIAL_KINDS.has(before ?? ''))
    return 'credential';
  if (word === 'key') return before ? 'vague' : 'bareKey';
  if (word === 'token' && isVariable) return 'credential';
  return VAGUE.test(word) ? 'vague' : undefined;
}

export const isVariableName = (name: string): boolean => /^[A-Z_][A-Z\d_]*$/.test(name);

export function classifyName(name: string): NameKind | undefined {
  if (/^OLD_?PWD$|ASKPASS$/.test(name)) return undefined;
  // A plain `--secret` takes the name of one more often than its value.
  if (name === '--secret') return 'vague';
  if (name === '--token') return 'credential';
  const words = piecesOf(name).map((word) => word.toLowerCase());
  // Vault's AppRole calls its password so.
  if (words.slice(-2).join() === 'secret,id') return 'vague';
  let isExact = true;
  for (let i = words.length - 1; i >= 0; i--) {
    const kind = kindOf(words[i], words[i - 1], isVariableName(name));
    if (kind) {
      if (HARMLESS_KINDS.has(words[i - 1]) && !(kind !== 'vague' && words[i - 1] === 'test'))
        return undefined;
      if (isExact) return kind;
      return kind === 'password' || kind === 'credential' ? 'vague' : 'bareKey';
    }
    if (FACTS.has(words[i])) return undefined;
    if (!VARIANTS.has(words[i]) && !isNumber(words[i])) isExact = false;
  }
  return undefined;
}
