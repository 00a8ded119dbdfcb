import fc from 'fast-check';
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { RULES } from '../../src/trail/privacy/secret-rules/all-rules';
import { FORMS } from '../../src/trail/privacy/secret-rules/assignments';
import { MASK, secretSpans } from '../../src/trail/privacy/secrets';
import { maskSecrets, SEED } from './support';

const [small, digits] = ['abcdefghijklmnopqrstuvwxyz', '0123456789'];
const capitals = small.toUpperCase();
const ALPHABETS = {
  a: small + capitals + digits,
  b: `${small}${capitals}${digits}+/`,
  d: digits,
  h: `${digits}abcdef`,
  l: small,
  U: capitals + digits,
};

/** Puts random text, the same on each run, in place of `{a20}` and its like. */
const fill = (text) =>
  text.replace(/\{([abdhlU])(\d+)\}/g, (_, kind, length, at) => {
    const bytes = createHash('shake256', { outputLength: Number(length) })
      .update(`${at}`)
      .digest();
    return [...bytes].map((byte) => ALPHABETS[kind][byte % ALPHABETS[kind].length]).join('');
  });

const unmarked = (example) => fill(example).replace(/[⟦⟧]/g, '');

function check(example) {
  assert.equal(maskSecrets(unmarked(example)), fill(example).replace(/⟦[^⟧]*⟧/g, MASK));
}

describe("each masking rule's example and counter-example", () => {
  for (const { name, example, counterExample } of [...RULES, ...FORMS]) {
    it(name, () => {
      assert.ok(example.includes('⟦') && !counterExample.includes('⟦'));
      for (const text of [example, counterExample]) {
        check(text);
        check(`before\n${text}\nafter, and more\n`);
        check(`before\n${text}\nafter, and more\n`.replaceAll('\n', '\r\n'));
      }
    });
  }
});

describe('masking by name', () => {
  for (const text of [
    'STRIPE_KEY_LIVE=⟦{a24}⟧ GITHUB_TOKEN_ANN=⟦{a24}⟧',
    '  password: ⟦{a5}.{a4}({a5}⟧',
    'DB_PASSWORD=⟦pa(ss.word⟧',
    'mount -o username=me,password=⟦{a12}⟧,vers=3',
    'run(password=⟦{a12}⟧), then more',
    '{"log":"password=⟦{a12}⟧\\nnext line"}',
    'Use `DB_PASSWORD=⟦hunter2⟧`, then start it',
    'curl -b "sid=⟦{h32}⟧" localhost/?api_key=⟦{a20}⟧&groups',
    "'token_secret' => 'Mae\\'r gyfrinach yn anghywir',",
    'Unseal Key 1: ⟦{b44}⟧',
    'Driver={ODBC};Uid=sa;Pwd=⟦hunter⟧;',
    'pw = getpass("Password: ") or die("nothing typed")',
    'label={visible ? "Hide password" : "Show password"}',
    '"password": "Passwort", "newPassword": "新しいパスワード",',
    "errors.password = 'Must be at least 8 characters';",
    "  resetPassword: '/account/reset',",
    '  GITHUB_TOKEN: {\n    required: true,\n  },',
    'let token = random_text::<32>();',
    'mysqladmin ping --password="$$(cat /run/secrets/db)"',
    '  existingSecret: "postgres-credentials"',
    'gcloud secrets versions access latest --secret=db-url',
    'API_KEY=your-api-key PASSWORD=<password> NEXT_PAGE_TOKEN={a40}',
    '|  SecretAccessKey |  ⟦{b40}⟧  |',
    'ansible-playbook site.yml -e "ansible_become_pass=⟦{l12}⟧" -e first_pass=quick',
    'Token.objects.filter(access_token=previous_token).first().token',
    'request.access_token = instance',
    '<Input v-model="hook.apiKey" :required="true"></Input>',
    '  --password string   the password to log in with',
  ])
    it(JSON.stringify(text), () => check(text));
});

describe('the masking rules on any text', () => {
  const fragments = [...RULES, ...FORMS].flatMap(({ example }) => unmarked(example).split(/\b/));

  it('give ordered spans inside the text', () => {
    const texts = fc.array(fc.oneof(fc.constantFrom(...fragments), fc.string()), { maxLength: 40 });
    fc.assert(
      fc.property(texts, (parts) => {
        const text = parts.join('');
        const edges = [0, ...secretSpans(text, []).flat(), text.length];
        assert.deepEqual(
          edges,
          edges.toSorted((a, b) => a - b),
        );
      }),
      { ...SEED, numRuns: 2000 },
    );
  });
});
