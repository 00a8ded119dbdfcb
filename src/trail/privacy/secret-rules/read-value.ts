import { matcherOf, type Span } from './finder';

export interface Value {
  /** Of a long value, only the start. */
  text: string;
  span: Span;
  quote?: string;
  /** The start of the rest of its line, after a closing quote. */
  rest: string;
}

/** Such as a certificate's key in base64. Of a longer bare value, the rest is stored. */
const MAX_VALUE_CHARS = 16_384;
/** A value is judged by this much of its start, which keeps long ones cheap. */
const JUDGED_CHARS = 128;
const REST_CHARS = 40;

const matchQuoted = matcherOf(
  new RegExp(
    String.raw`(?:[bNru@$](?=["']))?(?:"((?:[^"\\\n]|\\.){0,${MAX_VALUE_CHARS}})"|'((?:\\'(?=\w)|[^'\n]){0,${MAX_VALUE_CHARS}})'|\\"([^"\\\n]{0,${MAX_VALUE_CHARS}})\\")`,
  ),
);
/** Up to a blank, a quote or a tag, or to the next `name=` of a query, a list or a connection string. */
const bareMatcher = (most: number): ReturnType<typeof matcherOf> =>
  matcherOf(
    new RegExp(
      String.raw`(?:["'](?=\w))?((?:\\ |(?![&;,](?:amp;)?[A-Za-z_][\w.-]{0,32}=|&&|\\[nr"]|<\/)[^\s"'\x60]){1,${most}})`,
    ),
  );
const matchBareStart = bareMatcher(JUDGED_CHARS);
const matchBare = bareMatcher(MAX_VALUE_CHARS);
const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

/** Without the punctuation of the command, the code or the sentence around it. */
function bareLength(value: string): number {
  let end = value.length;
  for (; end > Math.max(0, value.length - 8); end--) {
    const last = value[end - 1];
    const isOutside =
      last in OPENERS
        ? !value.includes(OPENERS[last])
        : ';,|\\'.includes(last) || value.endsWith('):', end);
    if (!isOutside) break;
  }
  return end;
}

/** The quoted or bare value that starts at `at`. */
export function readValue(text: string, at: number): Value | undefined {
  const quoted = matchQuoted(text, at);
  const match = quoted ?? matchBareStart(text, at);
  if (!match) return undefined;
  const [start, matchEnd] = match.indices!.findLast(Boolean)!;
  const end = quoted ? matchEnd : start + bareLength(match[1]);
  if (end === start) return undefined;
  const after = quoted ? at + match[0].length : end;
  return {
    text:
      end - start > JUDGED_CHARS
        ? text.slice(start, start + JUDGED_CHARS).trimEnd()
        : text.slice(start, end),
    span: [start, end],
    quote: quoted ? text[start - 1] : undefined,
    rest: /^[^\r\n]*/.exec(text.slice(after, after + REST_CHARS))![0],
  };
}

/** All of a value that has been found to be a secret. */
export function wholeSpan(text: string, { span, quote }: Value): Span {
  return quote ? span : [span[0], span[0] + bareLength(matchBare(text, span[0])![1])];
}
