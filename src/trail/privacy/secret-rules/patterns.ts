// Secrets with a shape of their own. Every pattern starts at a fixed word and is bounded, so that
// the time stays linear on megabytes of output.
import { type Finder, isLiteral } from './finder';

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
  /eyJ[\w-]{8,2048}\.[\w-]{2,65536}\.[\w-]{0,4096}/, // JWT
];
/** A key starts a word, or follows an escape such as `\n` or `%3D`. */
const KEY_START = /(?<![A-Za-z0-9])|(?<=\\[nrt]|%[0-9A-F]{2})/;

export const PATTERN_FINDERS: Finder[] = [
  finder(
    new RegExp(`(?:${KEY_START.source})(?:${VENDOR_KEYS.map(({ source }) => source).join('|')})`),
  ),
  finder(/hooks\.slack\.com\/(?:services|workflows|triggers)\/([\w/]{20,256})/),
  finder(/[?&]sig=([\w%+/=]{32,256})/),
  finder(/:\/\/[^\s:/?#"'<>]{0,256}:([^\s/"<>]{1,512})@(?=[\w[$])/, isLiteral),
  finder(
    /authorization\\?["']?[ \t]{0,8}[:=][ \t]{0,8}\\?["']?(?:(?:bearer|basic|token|negotiate|ntlm|api-?key|key|bot|ssws|splunk|private-token)[ \t]{1,8}([^\s"'\\]{1,8192})|(?:digest|oauth|aws4-[\w-]{1,32}) ([^\r\n']{1,8192})|(?=[\w.~+/=-]{0,64}\d)([\w.~+/=-]{16,8192}))/i,
    isLiteral,
  ),
  finder(
    /\bcurl [^\n]{0,512}?(?<= )(?:-u|--user)[ =]?["']?[^\s:"']{1,256}:([^\s"']{1,512})/,
    isLiteral,
  ),
  finder(/\b(?:mysql\w{0,8}|mariadb) [^\n|;&]{0,256}?(?<= )-p["']?([^\s"']{1,512})/, isLiteral),
  finder(/\bsshpass -p ?["']?([^\s"']{1,512})/, isLiteral),
];
