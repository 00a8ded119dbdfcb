// Secrets known by the name that they are given.
import { matcherOf, type Progress, type Rule, type Span } from './finder';
import { isSecretValue, type Setting } from './judge-value';
import { classifyName, isVariableName, NAME_WORDS } from './names';
import { readValue, wholeSpan } from './read-value';

interface Form extends Pick<Rule, 'name' | 'example' | 'counterExample'> {
  /** What must stand before the name on its line, and the name itself. */
  before?: RegExp;
  /** What stands between the name and the value. */
  between: RegExp;
  setting: Setting;
}

/** The first that fits decides. */
export const FORMS: Form[] = [
  {
    name: 'a variable or an option with =',
    before: /(?:^|[^\w.-])(?:[A-Z_][A-Z\d_]*|--?[A-Za-z][\w.-]*|TF_VAR_\w+)$/,
    between: /=(?!=)|(?<=\$env:\w+) ?= ?/i,
    setting: 'shell',
    example: 'DB_PASSWORD_PROD=⟦correct.horse⟧ ./run',
    counterExample: 'app.config.update(SECRET_KEY=load_key(), TESTS_PASS=12)',
  },
  {
    name: 'a field of a URL, a form or an option',
    before: /(?:[?&]|\S;|\/:|(?:literal|set|data|env|arg)[= ]["']?| -[de] ["']?)[\w.-]+$/,
    between: /=(?!=)/,
    setting: 'shell',
    example: 'curl -d "user=me&password=⟦Hunter⟧&next=1"',
    counterExample: 'GET /login?password=&token_type=bearer',
  },
  {
    name: "a command's argument with =",
    before: /[^,(\s] [\w.-]+$/,
    between: /=(?=[a-z]{4,64}(?:\s|$))/,
    setting: 'shell',
    example: 'vault kv put secret/db password=⟦hunter⟧ user=me',
    counterExample: 'connect(host, password=typed)',
  },
  {
    name: 'a name, and a value under it',
    between:
      /\\?["']?(?:,?[ \t]{0,8}|(?:: \{|,)?(?:\r?\n[ \t]{0,40}"(?:[Tt]ype|sensitive)": [\w"]{1,20},){0,2}\r?\n[ \t+~-]{0,40})\\?["']?(?<![\w-])(?:[Pp]arameter)?[Vv]alue\\?["']?[ \t]{0,8}[:=][ \t]{0,8}/,
    setting: 'setting',
    example: '- name: DB_PASSWORD\n  value: ⟦hunter⟧',
    counterExample: '- name: DB_PASSWORD\n  valueFrom:\n    secretKeyRef: db',
  },
  {
    name: "a Terraform variable's default",
    before: /variable "[\w-]+$/,
    between:
      /" \{(?:\s{1,16}(?:type|description|sensitive) [^\n]{1,200}){0,3}\s{1,16}default {1,16}= /,
    setting: 'setting',
    example: 'variable "db_password" {\n  type = string\n  default = "⟦hunter⟧"\n}',
    counterExample: 'variable "db_password" {\n  default = null\n}',
  },
  {
    name: 'a value on the next line',
    between: /:(?: [|>]-?)?\r?\n[ \t]{1,40}(?=[\w+/=.-]{16,8192}(?:[\r\n]|$))/,
    setting: 'loose',
    example: 'client_secret: >-\n  ⟦{a32}⟧',
    counterExample: 'client_secret: >-\n  ask_your_administrator',
  },
  {
    name: 'a setting',
    between:
      /(?:\\?["'`]\]?)?(?: \d{1,2}|(?: ?: ?&?(?:str|[Ss]tring))(?= =))?[ \t]{0,40}(?::=|=>|[?]?=(?![=~])|:(?!:|(?<=" :)[a-z-]{1,40}=))[ \t]{0,40}/,
    setting: 'setting',
    example: 'production:\n  password: ⟦hunter⟧\n  user: app',
    counterExample: '"confirmPassword": "Confirm your password", password: form.password',
  },
  {
    name: 'an XML element',
    before: /<[\w:.-]+$/,
    between: />(?:<!\[CDATA\[)?(?=[^<\n]{1,512}<\/)/,
    setting: 'shell',
    example: '<username>me</username><password>⟦hunter⟧</password>',
    counterExample: '<password>${env.REPO_PASSWORD}</password>',
  },
  {
    name: 'a call that defines a variable',
    before: /(?:define|[sS]et[Ee]nv\w*|putenv|setProperty)\( ?["'][\w.-]+$/,
    between: /["'],[ \t]{0,40}(?=["'])/,
    setting: 'shell',
    example: "define( 'DB_PASSWORD', '⟦hunter⟧' );",
    counterExample: "define( 'DB_PASSWORD', 'password_here' );",
  },
  {
    name: 'a pair of strings',
    between: /["'],[ \t]{0,40}(?=["'])/,
    setting: 'loose',
    example: 'headers.set("X-Api-Key", "⟦{a32}⟧")',
    counterExample: "fields = ['password', 'password2']",
  },
  {
    name: 'a command that sets a variable',
    before: /(?:\b(?:set|setenv|setx)(?: -\w+)*|^ENV) [\w.]*_[\w.]+$/,
    between: / {1,8}(?!(?:to|in|is|as|and|or|for|if|on|env\w*)\s)/,
    setting: 'shell',
    example: 'set -gx NPM_TOKEN ⟦hunter⟧',
    counterExample: 'Please set NPM_TOKEN in your environment',
  },
  {
    name: 'an option and its argument',
    before: /(?:^|\s)(?:--[a-z][\w.-]*|-(?:[A-Z]\w*)?Password|-(?:\w*(?:store|key)pass|password))$/,
    // Help texts and messages go on in words, or name the argument in capitals.
    between:
      / (?!(?:[A-Z_]+|is|are|was|and|or|to|for|in|if|with|must|may|can|cannot|will|requires?|options?|flags?|arguments?|parameters?|instead|when|has|needs|expects|switch|given|specified|provided)(?![^\s.,:\]]))(?![[<])/,
    setting: 'shell',
    example: 'login --password ⟦hunter⟧ --user me',
    counterExample: 'error: option --password requires an argument\n  --token TOKEN   the token',
  },
  {
    name: "a directive of Redis's or OpenLDAP's configuration",
    before: /^\s*(?:requirepass|masterauth|bindpw|rootpw)$/,
    between: /[ \t]{1,40}(?=\S{1,512}[ \t]{0,40}(?:[\r\n]|$))/,
    setting: 'shell',
    example: 'requirepass ⟦hunter⟧\nbindpw ⟦{a14}⟧',
    counterExample: 'requirepass is not compatible with aclfile',
  },
  {
    name: 'two columns',
    before: /(?:^|[|│] {0,8})[\w.-]+$/,
    between: /(?:[ \t]{0,60}[|│] {0,8}|[ \t]{2,60}|\t)(?=\S{1,512}[ \t]{0,200}(?:[|│\r\n]|$))/,
    setting: 'setting',
    example: 'Key         Value\n---         -----\npassword    ⟦hunter⟧',
    counterExample: 'NAME          TYPE     DATA\ndb-password   Opaque   1',
  },
  {
    name: 'a name and a word',
    between: /(?: (?:is|for [^\s:]{1,60}):?| is set to)?[ \t]{1,60}/,
    setting: 'loose',
    example: 'Your new password is ⟦{a14}⟧',
    counterExample: 'Failed password for root from 10.0.0.1',
  },
];

const MAX_NAME_CHARS = 80;
const MAX_FIELD_CHARS = 2048;
const BEFORE_CHARS = 40;
const matchers = FORMS.map(({ between }) => matcherOf(between));
const NAME_CHARACTER = Array.from({ length: 128 }, (_, code) =>
  /[\w.-]/.test(String.fromCharCode(code)),
);
/** What a line may start with before a setting's name: indentation, a list's dash, a prefix of grep or diff. */
const LINE_START = /^(?:\S+[:|] ?)?[\s#+>-]*(?:export |\S+ +\| +)?["']?$/;

/** Only code writes these, so a bare word that one is given is a variable. */
const OBJECT_FIELD = /^(?:self|this|req|request|settings)\./;

/** In a URL, every & ends a value. */
function upToFieldEnd(text: string, at: number): string {
  const length = text.slice(at, at + MAX_FIELD_CHARS).indexOf('&');
  return length < 0 ? text : text.slice(0, at + length);
}

function findAssigned(text: string, at: number, progress: Progress): Span[] {
  let [start, end] = [at, at];
  while (end - at < MAX_NAME_CHARS && NAME_CHARACTER[text.charCodeAt(end)]) end++;
  if (end - at < MAX_NAME_CHARS) progress.readTo = end;
  if (!' \t\r\n=:"\'\\>`?'.includes(text[end])) return [];
  while (at - start < MAX_NAME_CHARS && NAME_CHARACTER[text.charCodeAt(start - 1)]) start--;
  const name = text.slice(start, end);
  const lead = text.slice(Math.max(0, start - BEFORE_CHARS), start);
  const before = lead.slice(lead.lastIndexOf('\n') + 1);
  // A name in words, such as `API key`, starts one word earlier.
  const kind = classifyName(
    /^key$/i.test(name) ? (/[A-Za-z]+ $/.exec(before)?.[0] ?? '') + name : name,
  );
  // PWD is the shell's folder, except in a connection string.
  if (!kind || (name === 'PWD' && !before.endsWith(';'))) return [];
  for (const [i, form] of FORMS.entries()) {
    const between = matchers[i](text, end);
    if (!between || form.before?.test(before + name) === false) continue;
    // In `/etc/passwd:root` and `${TOKEN:-x}` the colon gives no value.
    if (between[0] === ':' && /(?:[/\\{]|\w:)$/.test(before)) return [];
    const valueStart = end + between[0].length;
    const scope = /[?&]$/.test(before) ? upToFieldEnd(text, valueStart) : text;
    const value = readValue(scope, valueStart);
    if (!value) return [];
    if (!value.quote && OBJECT_FIELD.test(name) && /^[a-z_]+$/.test(value.text)) return [];
    const startsLine = LINE_START.test(before) || between[0].includes('\n') || isVariableName(name);
    return isSecretValue(kind, form.setting, value, startsLine) ? [wholeSpan(scope, value)] : [];
  }
  return [];
}

export const ASSIGNMENT_RULE: Rule = {
  name: "a value given to a secret's name",
  words: NAME_WORDS,
  find: findAssigned,
  example: 'AZURE_OPENAI_KEY=⟦{h32}⟧',
  counterExample: 'CACHE_KEY={h32} TOKEN_FILE=/run/token',
};
