import assert from 'node:assert/strict';
import { maskInPieces, maskSecrets } from '../../src/trail/privacy/secrets';

describe('masking long output in pieces', () => {
  const edge = (word) => `-----${word} ${'PRIVATE'} KEY-----\n`;
  const body = `${'Ab1+'.repeat(16)}\n`.repeat(60);
  const secrets = {
    'a key': edge('BEGIN') + body + edge('END'),
    'a key with no start': body + edge('END'),
    'a key with no end': edge('BEGIN') + body,
    'a token': `${['NPM', 'TOKEN'].join('_')}=s3cr3tVa1ue99\n`,
  };
  const filler = (bytes) => 'é, some text.\n'.repeat(Math.floor(bytes / 15));

  for (const [name, secret] of Object.entries(secrets)) {
    it(`equals masking it whole, wherever ${name} falls`, () => {
      for (let at = 24_000; at < 72_000; at += 1013) {
        const text = filler(at) + secret + filler(100_000) + secret.trimEnd();
        const masked = [...maskInPieces(Buffer.from(text))].join('');
        assert.ok(masked === maskSecrets(text) && masked !== text, `at byte ${at}`);
      }
    });
  }
});
