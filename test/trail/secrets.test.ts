import fc from 'fast-check';
import assert from 'node:assert/strict';
import { generateKeyPairSync } from 'node:crypto';
import { MASK, secretsIn } from '../../src/trail/privacy/secrets';
import { maskSecrets, SEED, TOKEN, trail } from './support';

const body = (length, letters = 'aB3dE5gH7j') => letters.repeat(20).slice(0, length);
const jwtPart = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

const KEYS = {
  AWS: 'AKIA' + body(16, 'Q7ZX'),
  Google: 'AIza' + body(35),
  GitHub: TOKEN,
  'GitHub, fine-grained': ['github', 'pat', body(22), body(59)].join('_'),
  GitLab: ['glpat', body(20)].join('-'),
  npm: ['npm', body(36)].join('_'),
  Slack: ['xoxb', '1234567890', '1234567890', body(24)].join('-'),
  Stripe: ['sk', 'live', body(24)].join('_'),
  OpenAI: ['sk', 'proj', body(48)].join('-'),
  'OpenAI, old': ['sk', body(48)].join('-'),
  Anthropic: ['sk', 'ant', 'api03', body(90)].join('-'),
  'Hugging Face': ['hf', body(34)].join('_'),
  JWT: [jwtPart({ alg: 'HS256' }), jwtPart({ sub: '1' }), body(43)].join('.'),
};

/** The secret is between ⟦ and ⟧. */
const MASKED = [
  'git clone https://me:⟦s3cret⟧@example.com/a.git',
  'postgres://app:⟦p@ss:word⟧@db:5432/app',
  'redis://:⟦hunter2⟧@localhost',
  'curl -H "Authorization: Bearer ⟦abc.def⟧" localhost',
  '> authorization: Basic ⟦dXNlcjpwYXNz⟧',
  '{"Authorization": "⟦0123456789abcdef⟧"}',
  'Authorization: SSWS ⟦00aBcDeFgH12345⟧',
  'export GITHUB_TOKEN=⟦abc⟧',
  'PASSWORD=⟦hunter2⟧ ./run',
  'PGPASSWORD="⟦two words⟧" psql',
  "DB_PASS='⟦it is⟧'; ls",
  'API_KEY=⟦abc⟧; ls',
  'PASSWORD=⟦a;b&c⟧',
  'PASSWORD=⟦$2b$10$abcdefgh⟧',
  'PASSWORD=⟦my\\ pass⟧ run',
  "PASSWORD='⟦$ecret⟧'",
  'AWS_SECRET_ACCESS_KEY=⟦wJal/rXUt+nFEMI⟧',
  'aws_secret_access_key = ⟦wJal/rXUt+nFEMI7⟧',
  'aws configure set aws_secret_access_key ⟦wJalrXUt⟧',
  'set -gx NPM_TOKEN ⟦abc⟧',
  '$env:API_TOKEN = "⟦abc⟧"',
  '{"password": "⟦hunter⟧", "user": "me"}',
  '{\\"client_secret\\":\\"⟦hunter⟧\\"}',
  '  password: ⟦hunter2⟧',
  '  POSTGRES_PASSWORD: ⟦postgres⟧',
  'login --password ⟦hunter⟧ --user me',
  'login --token=⟦abc⟧',
  'GET /cb?access_token=⟦abc123⟧&state=1',
  'Server=db;Password=⟦hunter⟧;Database=app',
  '//registry.example/:_authToken=⟦abc⟧',
  'curl -u me:⟦hunter⟧ localhost',
  'mysql -u root -p⟦hunter⟧ app',
  'sshpass -p ⟦hunter⟧ ssh box',
];

const LEFT_ALONE = [
  'commit 9fceb02d0ae598e95dc970b74767f19372d61af8',
  'id 123e4567-e89b-12d3-a456-426614174000',
  'sha512-' + body(86) + '==',
  'const token = await getToken();',
  'const password = form.password;',
  'this.token = token;',
  'token = next_token',
  'connect(password=password, token=token)',
  'API_TOKEN = os.environ["API_TOKEN"]',
  'if (password === other) return;',
  'password: string;',
  'const { contextToken: contextToken2 } = tokens;',
  'ACCESS_TOKEN: "AccessToken",',
  'pass: 12, token = "("',
  'secret: Uint8Array',
  'SyntaxError: Unexpected token: "}"',
  'max_tokens=4096 TOKEN_FILE=/run/token',
  'export NPM_TOKEN=$(cat token) GH_TOKEN="$OTHER" PASSWORD=${PW}',
  'GITHUB_TOKEN: ${{ secrets.GITHUB_TOKEN }}',
  'curl -H "Authorization: Bearer $TOKEN" https://me:$PW@example.com',
  'Password: \nEnter password: ****',
  'error: invalid password: try again',
  'docker login --password-stdin; psql --no-password app',
  '  --token TOKEN   the token to use',
  'PWD=/home/me OLDPWD=/tmp',
  'http://localhost:8080/@scope/name ssh://git@example.com:22/a',
  'task-0123456789abcdefghijklmn sk-learn',
  'grep -r "-----BEGIN RSA PRIVATE KEY-----" .',
  'mysql -u root -p app',
];

describe('masking secrets', () => {
  for (const [vendor, key] of Object.entries(KEYS)) {
    it(`masks a key of ${vendor} wherever it stands`, () => {
      for (const around of [
        '%',
        'use % now',
        '"%"',
        'x=%\n',
        'a\\n%',
        'https://%@host/',
        'my_% 日本',
      ])
        assert.equal(maskSecrets(around.replace('%', key)), around.replace('%', MASK));
    });
  }

  for (const text of MASKED) {
    it(text, () =>
      assert.equal(maskSecrets(text.replace(/[⟦⟧]/g, '')), text.replace(/⟦.*⟧/, MASK)),
    );
  }

  for (const text of LEFT_ALONE)
    it(`leaves ${JSON.stringify(text)}`, () => assert.equal(maskSecrets(text), text));

  describe('a private key', () => {
    const pem = generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey.export({
      type: 'pkcs8',
      format: 'pem',
    }) as string;
    const lines = pem.trimEnd().split('\n');
    const forms = {
      whole: lines.join('\n'),
      'with CRLF': lines.join('\r\n'),
      'in JSON': lines.join('\\n'),
      'on one line': lines.join(' '),
      indented: lines.join('\n    '),
      'without its end': lines.slice(0, 6).join('\n'),
      'without its start': lines.slice(-6).join('\n'),
      'in JSON, without its end': lines.slice(0, 6).join('\\n'),
    };
    for (const [name, form] of Object.entries(forms))
      it(name, () =>
        assert.equal(
          maskSecrets(`$ cat key\n${form}\n[cut here]\n`),
          `$ cat key\n${MASK}\n[cut here]\n`,
        ),
      );
  });

  it("adds the user's patterns, for clips too", () => {
    const { data } = trail({ secretPatterns: ['ACME-\\d+', 'x*'] });
    assert.equal(maskSecrets('a ACME-12 b', [/ACME-\d+/g, /x*/g]), `a ${MASK} b`);
    assert.deepEqual(
      ['ACME-12', TOKEN, 'plain', `PASSWORD=${MASK}`].map(
        (text) => secretsIn(text, data).length > 0,
      ),
      [true, true, false, false],
    );
  });

  it('never lets a key through, whatever surrounds it', () => {
    const piece = fc.constantFrom(
      ...'PASSWORD = : " \' \\ ; @ :// token --token Authorization: Bearer é'.split(' '),
      ' ',
      '\n',
    );
    const text = fc.array(piece, { maxLength: 12 }).map((parts) => parts.join(''));
    fc.assert(
      fc.property(
        text,
        text,
        (before, after) => !maskSecrets(`${before} ${TOKEN} ${after}`).includes(TOKEN.slice(4, 12)),
      ),
      { ...SEED, numRuns: 3000 },
    );
  });

  it('ends on long runs of near misses', () => {
    for (const miss of [
      'eyJaaaaaaaa-',
      'a://b:',
      'curl ',
      'mysql ',
      'token=$a ',
      'token="',
      'password:',
      'password=aaa(',
      'docker ',
      'key=a/',
      'Authorization: ',
      '-----END PRIVATE KEY-----\n',
      '-----BEGIN PRIVATE KEY-----',
      'a',
      ' ',
    ])
      assert.ok(maskSecrets(miss.repeat(60_000 / miss.length)).length > 0);
  });
});
