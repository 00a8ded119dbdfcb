// Whether the value that a secret's name is given is a secret. Source code, translations and help
// texts have the same names, so it depends on how the two are written.
import type { NameKind } from './names';
import type { Value } from './read-value';
import { isHex, isLocation, isPlaceholder, looksLikePassword, looksRandom } from './values';

/**
 * - `shell`: only data is written so, as in `NAME=value` or `--name value`.
 * - `setting`: a configuration file or source code, as in `name: value`.
 * - `loose`: prose is written so too, as in `name value`.
 */
export type Setting = 'shell' | 'setting' | 'loose';

const MENTIONS_SECRET = /pass|pwd|secret|token|key|auth|cred/i;
const CALL_OR_INDEX =
  /^[&*!@$]*[A-Za-z_][\w$]*(?:(?:[?!]?\.|::|->|\\)[\w$]*)*!?[([<{]|^[([{!&*=>:|~+-]/;
/** As in `filter(token=old_token).first()`. */
const LAST_ARGUMENT = /^[a-z_.]+\)+\.[a-z_]{3,}\(/;
const MEMBER = /^[@$]?[A-Za-z_][\w$]*(?:(?:[?!]?\.|::|->)[A-Za-z_$][\w$]*)+[!?]?$/;
const OBJECTS =
  /^(?:this|self|process|os|env|var|local|module|data|config|settings|opt\w*|args|params|props|req\w*|form|user|[a-z])\W/i;
const TYPE_NAME =
  /^(?:[A-Za-z]+(?:8|16|32|64|128|256)(?:[A-Z][a-z]+)*|\w+\?|\?\w+|(?:nil|null|None)\).*)$/;
const IDENTIFIER = /^[@$]?[A-Za-z_][\w$]*$/;
const OTHER_VARIABLE = /^[A-Z]+(?:_[A-Z]+\d?)+$/;
/** A label in any language, or words joined into a name. */
const WORDS = /^_?[\p{L}\p{M}]+(?:[_./:'’-][\p{L}\p{M}]+)*[.:!?]?$/u;
const PASSPHRASE = /^[a-z]{3,}(?: [a-z]{4,}){3,}$/;

const endsLine = ({ rest }: Value): boolean => /^\s*$|^\s+#/.test(rest);

function isExpression(value: Value): boolean {
  const { text } = value;
  // Code does not leave a bracket open in mid-word at the end of a line.
  if (/[([{<][^)\]}>]*\w$/.test(text) && value.rest === '') return false;
  if (LAST_ARGUMENT.test(text)) return true;
  const code = CALL_OR_INDEX.exec(text)?.[0] ?? MEMBER.exec(text)?.[0];
  if (code === undefined) return false;
  // Generated passwords have brackets and dots too, but no words between them.
  const runs = text.split(/[^A-Za-z0-9]+/);
  return (
    /[a-z]{4}.*\(\)|["']/.test(text) ||
    !(
      looksRandom(text) &&
      runs.some((run) => /\d[a-z]|[a-z][A-Z]{2}|[A-Z]\d[A-Z]/.test(run) || looksRandom(run))
    )
  );
}

function isSecretInShell(kind: NameKind, value: Value): boolean {
  const { text, quote, rest } = value;
  if (/^\d+$/.test(text)) return text.length >= (kind === 'password' ? 4 : 8);
  if (quote) return true;
  if (OTHER_VARIABLE.test(text) || text.startsWith('-')) return false;
  // A keyword argument in source code has no blanks either.
  if (/^[,)]/.test(rest) && (IDENTIFIER.test(text) || MEMBER.test(text)))
    return !MENTIONS_SECRET.test(text) && /\d/.test(text);
  if (MEMBER.test(text)) return !OBJECTS.test(text);
  return !(isExpression(value) && /[)\]([]$/.test(text));
}

function isSecretInSetting(kind: NameKind, value: Value, startsLine: boolean): boolean {
  const { text, quote, rest } = value;
  if (/\s/.test(text)) return PASSPHRASE.test(text) && kind === 'password';
  if (/^\d+$/.test(text)) return kind === 'password' && text.length >= 6;
  if (OTHER_VARIABLE.test(text) || !/[A-Za-z]/.test(text)) return false;
  const isPlainWord = /^[a-z]{4,}$/.test(text) && !MENTIONS_SECRET.test(text);
  if (quote) {
    if (/^\s*(?:\+|\.\s)/.test(rest) || (/[^ -~]/.test(text) && !/\d/.test(text))) return false;
    if (!WORDS.test(text)) return !/^[[#.]|[({<].*[)}>]$/.test(text);
    // As people make up a passphrase, unless it is a name or a label.
    return (
      isPlainWord ||
      (kind === 'password' &&
        /^[a-z]+(?:[.-][a-z]+){2,}$/.test(text) &&
        !MENTIONS_SECRET.test(text))
    );
  }
  const isAlone = startsLine && endsLine(value);
  if (/[^ -~]/.test(text)) return false;
  if (MEMBER.test(text))
    return (
      isAlone &&
      kind === 'password' &&
      !OBJECTS.test(text) &&
      !MENTIONS_SECRET.test(text) &&
      !/[A-Z_]/.test(text.slice(1))
    );
  if (isExpression(value) || TYPE_NAME.test(text)) return false;
  if (WORDS.test(text)) {
    const isJoined = kind === 'password' && /^[a-z]+(?:-[a-z]+)+$/.test(text);
    return (isPlainWord || isJoined) && (isAlone || /^[;&]\w/.test(rest));
  }
  if (IDENTIFIER.test(text) && MENTIONS_SECRET.test(text)) return isAlone && /\d\d/.test(text);
  return !IDENTIFIER.test(text) || !/^[,;)]\s*$/.test(rest) || looksLikePassword(text);
}

export function isSecretValue(
  kind: NameKind,
  setting: Setting,
  value: Value,
  startsLine: boolean,
): boolean {
  const { text, quote } = value;
  // No shell expands what stands in single quotes.
  const isDollarWord = quote === "'" && /^\$[a-z]\w*$/.test(text) && setting === 'shell';
  if ((isPlaceholder(text) && !isDollarWord) || isLocation(text) || text !== text.trim())
    return false;
  const isRandom = looksRandom(text) && (quote !== undefined || !isExpression(value));
  // Small letters alone may be a word of another language.
  const isSurelyRandom = isRandom && /.[A-Z\d]/.test(text);
  if (kind === 'bareKey') return isSurelyRandom && /^[\w+/=-]{20,}$/.test(text) && !isHex(text);
  if (kind === 'vague') return isSurelyRandom && text.length >= 12 && !/[({<].*[)}>]|\{/.test(text);
  if (isSurelyRandom) return true;
  if (setting === 'loose')
    return (
      kind === 'password' &&
      looksLikePassword(text) &&
      !isExpression(value) &&
      (quote !== undefined || !MENTIONS_SECRET.test(text))
    );
  return setting === 'shell'
    ? isSecretInShell(kind, value)
    : isSecretInSetting(kind, value, startsLine);
}
