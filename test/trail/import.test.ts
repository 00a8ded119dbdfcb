import fc from 'fast-check';
import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { iterateClips } from '../../src/trail/clips/clips';
import { beginCommand } from '../../src/trail/commands/record';
import { exportTrail } from '../../src/trail/export';
import { FORMATS } from '../../src/trail/import/entry';
import { importHistory } from '../../src/trail/import/import';
import { WrongFile } from '../../src/trail/import/lines';
import { parseHistory } from '../../src/trail/import/source';
import { MASK } from '../../src/trail/privacy/secrets';
import { needs } from '../support/needs';
import { run } from '../support/sandbox';
import { noise, SEED, TOKEN, trail } from './support';

const T = 1_700_000_000;
const raw = (text) => Buffer.from(text, 'latin1');
const many = (count) => Array.from({ length: count }, (_, i) => `echo ${i}`);

function bring(t, format, content, onProgress?) {
  writeFileSync(join(t.home, 'history'), content);
  return importHistory(t.store, format, join(t.home, 'history'), onProgress);
}

/** Each command, with `@N` before it if it ran N seconds after T. */
const listed = (t) =>
  t.log().map(({ command, at, timed }) => (timed ? `@${at / 1000 - T} ` : '') + command);
const clips = (t) => [...iterateClips(t.store)].map(({ id: _id, ...clip }) => clip);

/** Format, name, file, commands, bad entries. */
const FILES: [string, string, string | Buffer, string[], number?][] = [
  ['bash', 'no times', 'ls\n\nls\n#1 note\ncd é', ['ls', 'ls', '#1 note', 'cd é']],
  [
    'bash',
    'times',
    `#${T}\nfor a in b\ndo é\n\ndone\n#${T}\n#${T + 1}\nls\n  \n`,
    ['@0 for a in b\ndo é\n\ndone', '@1 ls'],
  ],
  ['bash', 'times from some day on', `a\nb\n#${T}\nc\n`, ['a', 'b', '@0 c']],
  [
    'bash',
    'times until some day',
    `#${T}\na\n${many(60).join('\n')}\n#${T + 1}\nb\n`,
    ['@0 a', ...many(60), '@1 b'],
  ],
  [
    'bash',
    'a long here-document',
    `#${T}\ncat <<E\n${many(60).join('\n')}\nE\n`,
    [`@0 cat <<E\n${many(60).join('\n')}\nE`],
  ],
  [
    'bash',
    'sessions out of order',
    `#${T + 9}\nb\n#${T}\na\n#${T + 9}\nc\n`,
    ['@0 a', '@9 b', '@9 c'],
  ],
  [
    'bash',
    'mixed encodings',
    raw('caf\xc3\xa9\ncaf\xe9 \x80\n\xc3\xa9\xc3\xa9\xff\n'),
    ['café', 'café €', 'éé\ufffd'],
  ],
  ['bash', 'NULs from a crash', raw('a\n\0\0\0\0b\nc\0d\ne\n'), ['a', 'b', 'e'], 1],
  ['bash', 'an overlong command', Buffer.from(`a\n${'x'.repeat(2 ** 20 + 1)}\nb\n`), ['a', 'b'], 1],
  [
    'zsh',
    'extended and bare',
    `: ${T}:3;a; é\nbare\n: > file\n\\: x\n`,
    ['@0 a; é', 'bare', ': > file', ': x'],
  ],
  [
    'zsh',
    'continued',
    `: ${T}:0;a \\\\\nb\\\n\\\nc\n: ${T + 1}:0;d\\ \n: ${T + 2}:0;e\\`,
    ['@0 a \\\nb\n\nc', '@1 d\\', '@2 e'],
  ],
  ['zsh', 'escaped bytes', raw(`: ${T}:0;\xe6\x83\xb7\xa5 \xe3\x83\xa3\x83\xa3\n`), ['@0 日 ッ']],
  ['zsh', 'saved by an editor', 'echo ッ у\n', ['echo ッ у']],
  ['zsh', 'a cut entry', `: ${T}:\nls\n`, ['ls'], 1],
  [
    'fish',
    'escapes and paths',
    `- cmd: a\\nb \\\\n é: x\n  when: ${T}\n  paths:\n    - cmd: no\n- cmd: c\n  when: ${T + 1}\n`,
    ['@0 a\nb \\n é: x', '@1 c'],
  ],
  [
    'fish',
    'absurd times',
    `- cmd: a\n  when: ${T}\n- cmd: b\n  when: 99999999999999999999\n- cmd: c\n  when: -5\n- cmd: d\n  when: soon\n`,
    ['@0 a', 'b', 'c', 'd'],
  ],
  ['fish', 'a stray line', `- cmd: a\nrubbish\n  when: ${T}\n- cmd: b\n`, ['a', 'b'], 1],
  [
    'powershell',
    'continued',
    'if ($é) {`\n  a ``\n}\ndir C:\\\n',
    ['if ($é) {\n  a `\n}', 'dir C:\\'],
  ],
  [
    'backtrail',
    'a bad line',
    `{"kind":"command","command":"é"}\n{"kind":\n[]\n{"kind":"clip","unit":999}\n`,
    ['é'],
    3,
  ],
];

const SAVED_AS = {
  'as it is': (text) => text,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  BOM: (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16 BE, no BOM': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Latin-1': (text) => (/[^\0-\xff]/.test(text) ? text : raw(text)),
};

describe('importing history', () => {
  for (const [format, name, content, expected, bad = 0] of FILES) {
    it(`${format}: ${name}`, () => {
      for (const [how, save] of Object.entries(SAVED_AS).slice(
        0,
        typeof content === 'string' ? undefined : 1,
      )) {
        const t = trail();
        const report = bring(t, format, save(content));
        assert.deepEqual(
          [listed(t), report.commands, report.bad],
          [expected, expected.length, bad],
          how,
        );
        const again = bring(t, format, content);
        assert.deepEqual([again.commands, again.known], [0, expected.length], how);
      }
    });
  }

  const TYPED = ['echo 日本語 ッ', "echo 'a\nb' \\\\n"];
  const WRITERS = {
    bash: [
      '-c',
      'HISTTIMEFORMAT=x; for c; do history -s "$c"; done; history -w ~/written',
      'bash',
      ...TYPED,
    ],
    zsh: [
      '-fic',
      'setopt extendedhistory; SAVEHIST=9; for c; do print -rs -- "$c"; done; fc -W ~/written',
      'zsh',
      ...TYPED,
    ],
  };
  for (const [shell, args] of Object.entries(WRITERS)) {
    it(`reads what ${shell} itself writes`, async function () {
      const t = trail();
      await run(needs(this, shell), args, { env: t.env, detached: true });
      bring(t, shell, readFileSync(join(t.home, 'written')));
      assert.deepEqual(t.commands(), TYPED);
      assert.ok(t.log().every(({ timed }) => timed));
    });
  }

  it('adds only what is new in a file that has grown, or lost its start', () => {
    const t = trail();
    bring(t, 'bash', 'ls\nmake\nls\n');
    assert.equal(bring(t, 'bash', 'ls\nmake\nls\nls\npwd\n').commands, 2);
    assert.equal(bring(t, 'bash', 'ls\npwd\ntop\n').commands, 1);
    assert.deepEqual(listed(t), ['ls', 'make', 'ls', 'ls', 'pwd', 'top']);
  });

  it('passes over what a console has recorded, and sorts older commands before it', () => {
    const t = trail();
    t.run('make new', '', { at: (T + 60) * 1000 + 250 });
    assert.equal(bring(t, 'bash', `#${T}\nmake old\n#${T + 60}\nmake new\n`).known, 1);
    assert.deepEqual(
      t.find('make').map(({ text }) => text),
      ['make new', 'make old'],
    );
  });

  it('goes on where a cancelled import stopped', () => {
    const t = trail();
    const content = many(5000).join('\n');
    assert.throws(() => bring(t, 'bash', content, ({ commands }) => assert.equal(commands, 0)));
    assert.ok(bring(t, 'bash', content).known > 0);
    assert.deepEqual(t.commands(), many(5000));
  });

  it('masks secrets and leaves private commands out', () => {
    const t = trail({ ignoreCommands: ['^pass '] });
    assert.equal(bring(t, 'bash', `gh ${TOKEN}\n hidden\npass show\n`).private, 2);
    bring(t, 'clipboard-manager', JSON.stringify({ clips: [{ value: `key ${TOKEN}` }] }));
    assert.deepEqual([t.commands(), clips(t)[0].text], [[`gh ${MASK}`], `key ${MASK}`]);
    assert.ok(!t.disk().includes(TOKEN));
  });

  it("keeps Clipboard Manager's order, times and languages", () => {
    const list = [
      { value: 'used again é', createdAt: 1000 },
      { value: 7 },
      { value: 'b', createdAt: 3000, language: 'go' },
      { value: 'a', createdAt: 2000 },
    ];
    for (const save of Object.values(SAVED_AS)) {
      const t = trail();
      const content = save(JSON.stringify({ version: 2, clips: list }, null, 2));
      assert.deepEqual(bring(t, 'clipboard-manager', content).problems, [
        'clip 2: it has no text as its "value"',
      ]);
      assert.equal(bring(t, 'clipboard-manager', content).known, 3);
      assert.deepEqual(
        clips(t).map(({ text, createdAt, origin }) => [text, createdAt, origin]),
        [
          ['a', 2000, undefined],
          ['b', 3000, { language: 'go' }],
          ['used again é', 1000, undefined],
        ],
      );
    }
  });

  it('carries a whole trail over, and merges it with another', async () => {
    const [from, to, other] = [trail(), trail(), trail()];
    bring(from, 'bash', 'undated\n');
    bring(from, 'fish', `- cmd: dated\n  when: ${T}\n- cmd: after it\n`);
    from.run('make\né', `a\0b\n${noise(40_000)}the end`, { exitCode: 2 });
    beginCommand(from.store, { command: 'killed', startedAt: Date.now(), pid: 2 ** 22 + 1 });
    for (const text of ['twice\r\n', 'twice\r\n'])
      from.clip(text, { unit: 3, pinned: true, origin: { language: 'c' } });
    from.clip(undefined, { type: 'PNG', bytes: new Uint8Array([0, 255]) });
    const exported = async (t) => (
      await exportTrail(t.store, join(t.home, 'out')),
      readFileSync(join(t.home, 'out'), 'utf8')
    );

    const file = await exported(from);
    bring(to, 'backtrail', file);
    assert.equal(await exported(to), file);
    assert.deepEqual(clips(to), clips(from));
    assert.equal(bring(to, 'backtrail', file).known, 8);
    assert.equal(await exported(to), file);

    other.run('newer', 'the end', { at: Date.now() });
    bring(other, 'backtrail', file);
    assert.deepEqual(
      other.find('the end').map(({ command }) => command.command),
      ['newer', 'make\né'],
    );
  });

  it('refuses an endless file without holding it', async () => {
    const t = trail();
    const file = join(t.home, 'big');
    for (let i = 0; i < 9; i++) appendFileSync(file, Buffer.alloc(2 ** 23, 'x'));
    const env = { ...t.env, NODE_OPTIONS: '--max-old-space-size=128' };
    assert.match(
      (await t.cli(['import', 'clipboard-manager', file], { env })).stderr,
      /over the limit of 64 MB/,
    );
    assert.match(
      (await t.cli(['import', 'zsh', file], { env })).stderr,
      /line 1: a command is over/,
    );
  });

  it('reads any bytes the same however they are cut, and throws only to refuse the file', () => {
    const piece = fc.constantFrom(
      '\n',
      '\r\n',
      '\\',
      '`',
      `#${T}`,
      `: ${T}:0;`,
      '- cmd: ',
      '  when: ',
      '9e99',
      '\x83',
      '\xe6',
      '\0',
      'a',
      ' ',
      '{"kind":"command","command":"a","durationMs":1e999}',
      '{"clips":[',
      'null',
      ']}',
      '{"value":"a"}',
    );
    const parse = (format, blocks) => {
      try {
        return [...parseHistory(format, blocks)];
      } catch (error) {
        assert.ok(error instanceof WrongFile, error);
        return error.message;
      }
    };
    fc.assert(
      fc.property(
        fc.constantFrom(...FORMATS),
        fc.array(piece, { maxLength: 30 }),
        fc.nat(),
        (format, parts, cut) => {
          const [head, rest] = [raw('\xef\xbb\xbf\n'), raw(parts.join(''))];
          const at = cut % (rest.length + 1);
          parse(format, [rest]);
          assert.deepEqual(
            parse(format, [head, rest.subarray(0, at), rest.subarray(at)]),
            parse(format, [head, rest]),
          );
        },
      ),
      { ...SEED, numRuns: 3000 },
    );
  });
});
