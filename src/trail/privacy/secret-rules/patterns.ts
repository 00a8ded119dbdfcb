// Secrets known by the text around them: addresses, headers, credential files and SQL.
import { lastGroup, matcherOf, type Rule } from './finder';
import { isLiteral, looksLikePassword, looksRandom } from './values';

interface Pattern extends Omit<Rule, 'find'> {
  /** Tried where a word starts. Its last group that took part is the secret. */
  pattern: RegExp;
  /** Asked of a value that is no placeholder. */
  accept?: (secret: string) => boolean;
}

const PATTERNS: Pattern[] = [
  {
    name: 'a password in a URL',
    words: ['://'],
    pattern: /:\/\/[^\s:/?#"'<>]{0,256}:(?!\d{1,5}[?#,;])([^\s/"<>]{1,512})@(?=[\w[$/])/,
    example: 'postgres://app:⟦p@ss:word⟧@db:5432/app',
    counterExample: 'redis://user:pass@db http://localhost:3000?email=ann@example.org',
  },
  {
    name: "a token as a URL's user",
    words: ['://'],
    pattern: /:\/\/([\w-]{20,256})(?::(?:x-oauth-basic)?)?@/,
    accept: looksRandom,
    example: 'https://⟦{h40}⟧@example.org/a.git',
    counterExample: 'ssh://continuous-integration@example.org',
  },
  {
    name: 'a password in an address with no scheme',
    words: ['@'],
    pattern: /@(?=[a-z\d])(?<=\w:([^\s:/@"'<>]{8,64})@)/,
    accept: (value) => looksLikePassword(value) && /[A-Z]/.test(value),
    example: 'proxy=me:⟦{a14}⟧@proxy:3128',
    counterExample: 'mailto:ann.lee2@example.org node:22-alpine@sha256:{h64}',
  },
  {
    name: "Go's MySQL address",
    words: ['@tcp(', '@unix('],
    pattern: /(?<=\w:([^\s:"'`]{1,128}))@/,
    example: 'app:⟦hunter⟧@tcp(db:3306)/app',
    counterExample: 'user:password@tcp(db:3306)/app',
  },
  {
    name: 'a signed URL',
    words: ['sig=', 'signature=', 'code=', 'hmac='],
    pattern: /(?<=[?&;](?:[\w-]{1,16}[-_])?)\w+=([\w%+/=~.-]{20,2048})/,
    accept: looksRandom,
    example: 'https://example.org/a?Expires=1&X-Amz-Signature=⟦{h64}⟧&b=1',
    counterExample: 'https://example.org/a?code=internal_server_error',
  },
  {
    name: 'a webhook',
    words: [
      'hooks.slack.com/',
      '/api/webhooks/',
      '/webhookb2/',
      'office.com/webhook/',
      'hooks.zapier.com/',
    ],
    pattern:
      /[\w./]{1,16}?\/(?:services|workflows|triggers|webhooks|hooks\/catch)?\/?([\w/@-]{20,256})/,
    accept: (path) => path.split('/').some(looksRandom),
    example: 'https://hooks.slack.com/services/⟦T{U8}/B{U8}/{a24}⟧',
    counterExample: 'https://example.org/api/webhooks/configuration/overview',
  },
  {
    name: 'an Authorization header',
    words: ['authorization'],
    pattern:
      /authorization\\?["']?\]?[ \t]{0,8}(?:=>|[:=,])?[ \t]{0,8}\\?["']?(?:(?:bearer|basic|token|negotiate|ntlm|api-?key|key|bot|ssws|splunk|private-token)[ \t]{1,8}([\w.~+/=|:-]{1,8192})(?![\w{(])|(?:digest|oauth|aws4-[\w-]{1,32}) (?=\w+=)([^\r\n']{1,8192})|(?<=[:=>]\W{0,10})(?=[\w.~+/=-]{0,64}\d)([\w.~+/=-]{16,8192}))/i,
    accept: (value) => !/^[A-Za-z][a-z]{0,13}[.:]?$/.test(value),
    example: 'curl -H "Authorization: Bearer ⟦abc.def⟧" localhost',
    counterExample: 'The Authorization: Bearer header is missing.',
  },
  {
    name: 'a bearer token',
    words: ['bearer'],
    pattern: /bearer:? ([\w.~+/=%-]{20,8192})/i,
    accept: looksRandom,
    example: 'sending Bearer ⟦{a32}⟧',
    counterExample: 'a bearer authentication-scheme-name',
  },
  {
    name: 'a cookie jar',
    words: ['\tTRUE\t', '\tFALSE\t'],
    pattern: /\t\w+\t\d{1,12}\t\S{1,128}\t(\S{12,4096})/,
    accept: looksRandom,
    example: 'example.org\tFALSE\t/\tTRUE\t0\tsid\t⟦{a32}⟧',
    counterExample: 'example.org\tFALSE\t/\tTRUE\t0\ttheme\tsolarized-light',
  },
  {
    name: '.netrc',
    words: ['password'],
    pattern:
      /(?<=(?:machine \S{1,256}|default)\s{1,16}(?:login \S{1,256}\s{1,16})?)password[ \t]{1,8}(\S{1,512})(?=[ \t]*(?:[\r\n]|$| login| account))/,
    example: 'machine example.org\n  login me\n  password ⟦hunter⟧',
    counterExample: 'the machine root password expires today',
  },
  {
    name: '.pgpass',
    words: [':543', ':643', ':*:'],
    pattern:
      /(?<=(?:^|[\s"'])[\w.*-]{1,256}):(?:\d{4}|\*):[A-Za-z_*][\w*-]{0,63}:[A-Za-z_*][\w*@.-]{0,63}:([^\s"']{1,512})(?=[\r\n"']|$)/,
    example: 'db:5432:app:me:⟦hunter⟧',
    counterExample: 'hostname:5432:database:username:password',
  },
  {
    name: 'a password hash',
    words: ['$2a$', '$2b$', '$2y$', '$apr1$', '$argon2', '$6$', '$5$', '$y$'],
    pattern: /\$\w{1,8}\$[\w./$=,+]{28,256}/,
    example: 'me:⟦$2y$05${a53}⟧',
    counterExample: 'echo $5$6$7',
  },
  {
    name: "WordPress's keys and salts",
    words: ["_KEY'", "_SALT'"],
    pattern: /(?<=define\( ?'(?:AUTH|SECURE_AUTH|LOGGED_IN|NONCE))\w+', {0,16}'([^'\n]{32,128})'/,
    example: "define('NONCE_KEY',   '⟦{a20} <|{a20}⟧');",
    counterExample: "define('NONCE_KEY',   'put your unique phrase here');",
  },
  {
    name: 'a value that Terraform, AWS or Azure calls secret',
    words: ['"sensitive"', '"SecureString"', '"keyName"'],
    pattern:
      /(?:"sensitive": ?true|"SecureString"|"keyName": ?"\w{1,32}"),(?:\s{0,40}"(?:type|permissions)": ?"\w{1,16}",)?\s{0,40}"[Vv]alue": ?"((?:[^"\\\n]|\\.){1,8192})"/,
    example: '"sensitive": true,\n"type": "string",\n"value": "⟦hunter⟧"',
    counterExample: '"sensitive": false,\n"type": "string",\n"value": "eu-west"',
  },
  {
    name: "a password in SQL's quotes",
    words: ['identified ', 'password ', 'password('],
    pattern:
      /(?:identified (?:with \w{1,32} )?(?:by|as) (?:password )?|(?<=\b(?:with|encrypted|login|superuser|createdb|(?:user|role) \S{1,64}|=) )password[ (])(?:'([^'\n]{1,512})'|(?<=by )"([^"\n]{1,512})")/i,
    example: "CREATE USER app IDENTIFIED BY '⟦hunter⟧';",
    counterExample: "CREATE USER app WITH PASSWORD '$DB_PASSWORD';",
  },
  {
    name: "MySQL's SET PASSWORD",
    words: ['set password '],
    pattern: /set password (?:for \S{1,128} )?= ?'([^'\n]{1,512})'/i,
    example: "SET PASSWORD FOR 'app'@'%' = '⟦hunter⟧';",
    counterExample: "SET PASSWORD FOR 'app'@'%' = '<password>';",
  },
  {
    name: 'a password piped into a secure string',
    words: ['| ConvertTo-SecureString'],
    pattern: /(?<=(?:"([^"\n]{1,256})"|'([^'\n]{1,256})') ?)\|/,
    example: '"⟦hunter⟧" | ConvertTo-SecureString -AsPlainText',
    counterExample: 'Get-Content saved.txt | ConvertTo-SecureString',
  },
  {
    name: "a password in Oracle's SQL",
    words: ['identified by '],
    pattern:
      /(?<=\b(?:user|role|to) \S{1,64} )identified by ([\w#$]{1,128})(?=;| default| account|$)/im,
    example: 'ALTER USER scott IDENTIFIED BY ⟦tiger⟧;',
    counterExample: 'A user is identified by name;',
  },
  {
    name: "netsh's Wi-Fi key",
    words: ['Key Content'],
    pattern: /Key Content {2,32}: ([^\r\n]{8,64})/,
    example: '    Key Content            : ⟦two words⟧',
    counterExample: '    Security key           : Present',
  },
  {
    name: "Redis's AUTH",
    words: ['> auth '],
    pattern: /(?<=:\d{4,5}(?:\[\d+\])?)> auth (?:\S{1,64} )?(\S{1,512})/i,
    example: '127.0.0.1:6379> AUTH ⟦hunter⟧',
    counterExample: '> auth is required',
  },
  {
    name: 'a password that a server made up',
    words: ['temporary password'],
    pattern: /temporary password is generated for \S{1,128}: (\S{8,64})/,
    example: 'A temporary password is generated for root@localhost: ⟦{a6}(;{a6}⟧',
    counterExample: 'A temporary password is generated for each user',
  },
  {
    name: 'a user and a password in code',
    words: ['auth=(', 'auth(', 'credential(', 'credentials(', 'login('],
    pattern: /\w+=?\(["'][^"'\n]{1,128}["'], ?["']([^"'\n]{1,256})["']/,
    accept: looksLikePassword,
    example: 'smtp.login("me", "⟦{a14}⟧")',
    counterExample: 'get(url, auth=("user", "pass"))',
  },
  {
    name: 'an Azure client secret',
    words: ['7Q~', '8Q~'],
    pattern: /(?=\dQ~)(?<=(?<![\w~.-])(?=([\w~.-]{37,40})(?![\w~.-]))[\w~.-]{3})/,
    example: 'is ⟦{a3}8Q~{a34}⟧',
    counterExample: 'report8Q~1.txt',
  },
  {
    name: "a Telegram bot's token",
    words: [':AA'],
    pattern: /(?<=\d{6}):(AA[\w-]{32,34})(?![\w-])/,
    example: 'bot{d10}:⟦AA{a33}⟧/getMe',
    counterExample: '00:11:22:AA:BB:CC',
  },
  {
    name: 'a Terraform Cloud token',
    words: ['.atlasv1.'],
    pattern: /\.atlasv1\.([\w=-]{60,90})/,
    example: '{a14}.atlasv1.⟦{a67}⟧',
    counterExample: 'xxxxxx.atlasv1.zzzzzzzzzzzzz',
  },
  {
    name: "a PuTTY key's private lines",
    words: ['Private-Lines: '],
    pattern:
      /Private-Lines: \d{1,3}\r?\n([A-Za-z0-9+/=]{4,64}(?:\r?\n[A-Za-z0-9+/=]{4,64}(?![^\r\n])){0,200})/,
    example: 'Private-Lines: 2\n⟦{b64}\n{b24}⟧\nPrivate-MAC: 0',
    counterExample: 'Public-Lines: 2\n{b64}\n{b24}',
  },
];

export const PATTERN_RULES = PATTERNS.map(({ pattern, accept, ...rule }): Rule => {
  const match = matcherOf(pattern);
  return {
    ...rule,
    find(text, at) {
      const found = match(text, at);
      if (!found) return [];
      const span = lastGroup(found);
      const secret = text.slice(...span);
      return isLiteral(secret) && (accept?.(secret) ?? true) ? [span] : [];
    },
  };
});
