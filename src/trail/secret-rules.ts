// What a secret looks like. Every pattern starts at a fixed word and is bounded, so that the time
// stays linear on megabytes of output.

export type Span = [start: number, end: number];
type Finder = (text: string) => Iterable<Span>;

/** Finds `pattern`, or the one of its groups that matched, where `accept` agrees. */
function finder(pattern: RegExp, accept: (secret: string) => boolean = () => true): Finder {
  const global = new RegExp(pattern, `${pattern.flags}gd`);
  return function* (text) {
    if (!pattern.test(text)) return;
    for (const match of text.matchAll(global)) {
      const span = match.indices!.findLast(Boolean)!;
      if (accept(text.slice(...span))) yield span;
    }
  };
}

const VENDOR_KEYS = [
  /(?:AKIA|ASIA|ABIA|ACCA)[A-Z0-9]{16}\b/, // AWS
  /AIza[\w-]{35,4096}|ya29\.[\w.-]{20,4096}|GOCSPX-[\w-]{20,4096}/, // Google
  /do[opr]_v1_[a-f0-9]{64}/, // DigitalOcean
  /gh[pousr]_[A-Za-z0-9]{20,4096}|github_pat_\w{22,4096}/, // GitHub
  /gl(?:pat|dt|rt|ptt|cbt|ft|oas|soat|imt|agent)-[\w-]{20,4096}(?:\.\w{2}\.\w{9})?/, // GitLab
  /npm_[A-Za-z0-9]{36,4096}|pypi-AgE[\w-]{40,4096}/, // npm, PyPI
  /(?:xox[abeoprs]|xapp)-[A-Za-z0-9-]{10,4096}/, // Slack
  /[sr]k_(?:live|test)_[A-Za-z0-9]{10,4096}|whsec_[A-Za-z0-9+/=]{24,4096}/, // Stripe
  /sk-(?:ant|proj|svcacct|admin|or)-[\w-]{20,4096}|sk-[A-Za-z0-9]{20,4096}/, // AI vendors
  /(?:hf|gsk|r8)_[A-Za-z0-9]{30,4096}|(?:xai|pplx)-[A-Za-z0-9]{40,4096}/,
  /SG\.[\w-]{22}\.[\w-]{43}|hv[sb]\.[\w-]{24,4096}/, // SendGrid, Vault
  /eyJ[\w-]{8,4096}\.[\w-]{2,65536}\.[\w-]{0,4096}/, // JWT
];
/** A key starts a word, or follows an escape such as `\n` or `%3D`. */
const KEY_START = /(?<![A-Za-z0-9])|(?<=\\[nrt]|%[0-9A-F]{2})/;

/** A variable, a command's output, a template's hole or a row of stars is not the secret itself. */
const STAND_IN = /^(?:\$[({]|\$[A-Za-z_]\w*$|\$env:|\$\d$|`|\{\{|%\w+%$|<[\w -]+>$|[*.…•]+$)/;
const isLiteral = (value: string): boolean => !STAND_IN.test(value);

const SECRET_WORD =
  /(?:pass(?:word|wd|phrase)|[_-](?:pass|pwd)|secret|token|(?:api|access|account|secret|private|signing|encryption|master)[_-]?key|secret_key_base|_auth)/;
const ASSIGNED_VALUE =
  /(\\?["']?[ \t]{0,32}(?::=|=>|=|:)[ \t]{0,32}|[ \t]{1,32})(?:"((?:[^"\\\n]|\\.){1,4096})"|'([^'\n]{1,4096})'|\\"([^"\\\n]{1,4096})\\"|["']?([^\s"']{1,4096}))/dy;
const NAME_BEFORE = /[\w.-]{0,64}$/;
const NOT_A_VALUE = /^(?:true|false|null|nil|none|undefined|yes|no|string|str|[=>:].*)[,;)]*$/i;
/** A call, a member, an index or the start of a literal: code that yields a value. */
const EXPRESSION = /^(?:[([{!&]|[A-Za-z_$][\w$]*(?:[([<]|(?:\??\.|::|->)[A-Za-z_$])|[\w$]+[,)]+$)/;
const looksRandom = (value: string): boolean => /\d/.test(value) && /[a-z]/i.test(value);

function isSecretValue(name: string, sign: string, value: string, quoted: boolean): boolean {
  if (!isLiteral(value) || NOT_A_VALUE.test(value) || name === 'OLD_PWD') return false;
  const isOption = name.startsWith('--');
  const isVariable = /^[A-Z0-9_]+$/.test(name);
  if (!sign.trim())
    return isOption
      ? /^(?![-<[]|[A-Z_]+$)/.test(value) && sign === ' ' && !/^--(no|ask|with)-/.test(name)
      : /_/.test(name) && /secret_access_key|_authToken$/.test(name);
  // Parsers have tokens too; a credential's name says whose it is, or its value is long.
  if (/^token$/i.test(name) && !isVariable && !(value.length >= 8 && looksRandom(value)))
    return false;
  if (quoted) return true;
  if (sign === '=' && (isVariable || isOption)) return true;
  if (EXPRESSION.test(value)) return false;
  if (sign === '=') return value.toLowerCase() !== name.toLowerCase();
  return looksRandom(value.replace(/^[a-z]+\d{0,2};$/i, '')) || (isVariable && value.length >= 16);
}

/** `NAME=value`, `"name": "value"` and `--name value`, where the name ends in a secret's word. */
function* findAssignments(text: string): Generator<Span> {
  const words = new RegExp(`${SECRET_WORD.source}(?=[\\\\"' \\t=:])`, 'gi');
  for (let word; (word = words.exec(text));) {
    ASSIGNED_VALUE.lastIndex = words.lastIndex;
    const match = ASSIGNED_VALUE.exec(text);
    if (!match) continue;
    const name = NAME_BEFORE.exec(text.slice(Math.max(0, word.index - 64), word.index))![0];
    const [start, end] = match.indices!.findLast(Boolean)!;
    const quoted = match[5] === undefined;
    if (!isSecretValue(name + word[0], match[1], text.slice(start, end), quoted)) continue;
    // The shell's own punctuation after a bare value belongs to the command.
    const tail = quoted ? 0 : /(?:;|&&|\|\|)?$/.exec(match[5])![0].length;
    if (end - tail > start) yield [start, end - tail];
    words.lastIndex = end;
  }
}

/** The largest keys in use, of 16,384 bits, take under 13,000 characters. */
const MAX_KEY_CHARS = 32_768;
const KEY_EDGE = /-----(BEGIN|END) [A-Z0-9 ]{0,32}PRIVATE KEY(?: BLOCK)?-----/g;
const BASE64_LINE = /^[ \t>+-]*[A-Za-z0-9+/=]*\s*$|^[\w-]+: /;
const KEY_MATERIAL = /[A-Za-z0-9+/]{16}/;

function bodyLength(lines: string[]): number {
  const end = lines.findIndex((line) => !BASE64_LINE.test(line));
  const body = end < 0 ? lines : lines.slice(0, end);
  const last = body.findLastIndex((line) => KEY_MATERIAL.test(line) || /=\s*$/.test(line));
  return body.slice(0, last + 1).join('\n').length;
}

/** PEM private keys, also one that has lost its first or last line to `head`, `tail` or a cap. */
function* findPrivateKeys(text: string): Generator<Span> {
  const edges = [...text.matchAll(KEY_EDGE)];
  for (let i = 0; i < edges.length; i++) {
    const [edge, next] = [edges[i], edges.at(i + 1)];
    const after = edge.index + edge[0].length;
    const before = i > 0 ? edges[i - 1].index + edges[i - 1][0].length : 0;
    if (edge[1] === 'END') {
      const lines = text
        .slice(Math.max(before, edge.index - MAX_KEY_CHARS), edge.index)
        .split('\n');
      const length = bodyLength(lines.reverse());
      if (length > 0) yield [edge.index - length, after];
      continue;
    }
    const body = text.slice(after, Math.min(next?.index ?? Infinity, after + MAX_KEY_CHARS));
    if (next?.[1] === 'END' && after + body.length === next.index) {
      if (KEY_MATERIAL.test(body)) yield [edge.index, next.index + next[0].length];
      i++;
    } else {
      const length = bodyLength(body.split('\n')) || /^(?:\\n[\w+/=]+)*/.exec(body)![0].length;
      if (length > 0) yield [edge.index, after + length];
    }
  }
}

export const SECRET_FINDERS: Finder[] = [
  finder(
    new RegExp(`(?:${KEY_START.source})(?:${VENDOR_KEYS.map(({ source }) => source).join('|')})`),
  ),
  finder(/hooks\.slack\.com\/(?:services|workflows|triggers)\/([\w/]{20,256})/),
  finder(/[?&]sig=([\w%+/=]{32,256})/),
  finder(/:\/\/[^\s:/?#"'<>]{0,256}:([^\s/"<>]{1,512})@(?=[\w[$])/, isLiteral),
  finder(
    /authorization\\?["']?[ \t]{0,8}[:=][ \t]{0,8}\\?["']?(?:(?:bearer|basic|token|negotiate|ntlm|apikey|bot)[ \t]{1,8}([^\s"'\\]{1,8192})|(?:digest|oauth|aws4-[\w-]{1,32}) ([^\r\n']{1,8192})|(?=[\w.~+/=-]{0,64}\d)([\w.~+/=-]{8,8192}))/i,
    isLiteral,
  ),
  finder(
    /\bcurl [^\n]{0,512}?(?<= )(?:-u|--user)[ =]?["']?[^\s:"']{1,256}:([^\s"']{1,512})/,
    isLiteral,
  ),
  finder(/\b(?:mysql\w{0,8}|mariadb) [^\n|;&]{0,256}?(?<= )-p["']?([^\s"']{1,512})/, isLiteral),
  finder(/\bsshpass -p ?["']?([^\s"']{1,512})/, isLiteral),
  findAssignments,
  findPrivateKeys,
];
