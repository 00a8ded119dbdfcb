// Secrets known by the name they are given: `NAME=value`, `"name": "value"`, `--name value`.
// Source code has the same names, so a value that reads as an expression or a type is left alone.
import { isLiteral, type Span } from './finder';

const NAME_END =
  /(?:pass(?:word|wd|phrase)|[_-](?:pass|pwd)|secret|token|(?:api|access|account|secret|private|signing|encryption|master)[_-]?key|secret_key_base|_auth)(?=[\\"' \t=:])/;
const SIGN = /\\?["']?(?<sign>[ \t]{0,32}(?::=|=>|=|:)[ \t]{0,32})| {1,32}/;
const QUOTED = /"((?:[^"\\\n]|\\.){1,4096})"|'([^'\n]{1,4096})'|\\"([^"\\\n]{1,4096})\\"/;
/** Up to a blank or a quote, or to the next `name=` of a query or a connection string. */
const BARE = /(?:["'](?=\w))?(?<bare>(?:\\ |(?![&;][A-Za-z_]{2,32}=)[^\s"']){1,4096})/;
const ASSIGNMENT = new RegExp(`(?:${SIGN.source})(?:${QUOTED.source}|${BARE.source})`, 'dy');
/** How far before the end of a name its start, and a command that sets it, are looked for. */
const CONTEXT_CHARS = 80;

const NOT_A_VALUE = /^(?:true|false|null|nil|none|undefined|yes|no|string|str|[=>:].*)[,;)]*$/i;
/** A call, a member, an index, an argument or the start of a literal. */
const EXPRESSION =
  /^(?:[([{!&]|[A-Za-z_$][\w$]*(?:[([<]|(?:\??\.|::|->)[A-Za-z_$])|[\w$]+[,)]+[:;]?$)/;
/** Such as `Uint8Array` or `u64;`. */
const TYPE_NAME = /^(?:[A-Za-z]+(?:8|16|32|64|128|256)(?:[A-Z][a-z]+)+;?|\w+;)$/;

interface Assignment {
  name: string;
  /** What comes before the name on its line. */
  before: string;
  /** With the blanks around it; undefined if only blanks part the name from the value. */
  sign?: string;
  value: string;
  quote?: string;
  endsLine: boolean;
}

const letters = (text: string): string => text.replace(/[_-]/g, '').toLowerCase();
const looksRandom = (value: string): boolean =>
  /\d/.test(value) && /[a-z]/i.test(value) && !/(?:Token|Key)\$?\d\W*$/.test(value);

/** `--password x`, fish's `set -x A_TOKEN x`, `npm config set _authToken x`. */
function isSecretArgument({ name, before, value }: Assignment): boolean {
  if (/\b(?:set|setenv|setx)(?: -\w+)* \S*$/.test(before)) return name.includes('_');
  const isOption = name.startsWith('--') && !/^--(?:no|ask|with)-/.test(name);
  return isOption && !/^(?:[-<[|]|[A-Z_]+$|$)/.test(value);
}

function isSecret(assignment: Assignment): boolean {
  const { name, sign, value, quote, endsLine } = assignment;
  const literal = isLiteral(value) || (quote === "'" && /^\$[a-z]/.test(value));
  if (!literal || NOT_A_VALUE.test(value) || name === 'OLD_PWD') return false;
  if (sign === undefined) return isSecretArgument(assignment);
  const isVariable = /^[A-Z0-9_]+$/.test(name);
  if (sign === '=' && (isVariable || name.startsWith('--'))) return true;
  // As in a Compose file, or the listing of a job's environment.
  if (isVariable && sign === ': ' && endsLine && !quote && !/[,;(]/.test(value)) return true;
  if (letters(value) === letters(name)) return false;
  // Parsers have tokens too, and tests pass; a credential's name says so, or its value is random.
  const isVague = /(?:token|pass|pwd|_auth)$/i.test(name);
  const isCredential =
    /(?:access|api|auth|bearer|refresh|session|secret|bot|git\w*|npm|db)[_-]?\w{4,5}$/i.test(name);
  if (isVague && !isCredential && !(value.length >= 8 && looksRandom(value))) return false;
  if (quote) return value === value.trim();
  if (EXPRESSION.test(value)) return false;
  return sign === '=' || (looksRandom(value) && !TYPE_NAME.test(value));
}

export function* findAssignments(text: string): Generator<Span> {
  const ends = new RegExp(NAME_END, 'gi');
  while (ends.test(text)) {
    ASSIGNMENT.lastIndex = ends.lastIndex;
    const match = ASSIGNMENT.exec(text);
    if (!match) continue;
    const context = text.slice(Math.max(0, ends.lastIndex - CONTEXT_CHARS), ends.lastIndex);
    const name = /(?<![\w-])[\w-]+$/.exec(context)![0];
    const { sign, bare } = match.groups!;
    const [start, end] = match.indices!.findLast(Boolean)!;
    const [before, value] = [context.slice(0, -name.length), text.slice(start, end)];
    const quote = bare ? undefined : text[start - 1];
    const endsLine = /^[\r\n]?$/.test(text.charAt(end));
    if (!isSecret({ name, before, sign, value, quote, endsLine })) continue;
    // The shell's own punctuation after a bare value belongs to the command.
    const tail = /(?:;|&&|\|\|)?$/.exec(bare ?? '')![0].length;
    if (end - tail > start) yield [start, end - tail];
    ends.lastIndex = end;
  }
}
