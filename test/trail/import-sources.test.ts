import fc from 'fast-check';
import { Packr } from 'msgpackr';
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { iterateClips } from '../../src/trail/clips/clips';
import { BashSyntax } from '../../src/trail/import/bash-syntax';
import { clipboardManagerIndex } from '../../src/trail/import/clipboard-manager';
import { HistoryDatabase } from '../../src/trail/import/databases';
import { importHistory } from '../../src/trail/import/import';
import { WrongFile } from '../../src/trail/import/lines';
import { findHistoryFiles } from '../../src/trail/import/usual-files';
import { driver } from '../../src/trail/store/sqlite';
import { tempDir, writeFiles } from '../support/sandbox';
import { SEED, trail } from './support';

const T = 1_700_000_000;

function bring(t, format, content) {
  writeFileSync(join(t.home, 'history'), content);
  return importHistory(t.store, format, join(t.home, 'history'));
}

function database(sql) {
  const path = join(tempDir(), 'history.db');
  const db = new (driver().DatabaseSync)(path);
  db.exec(`PRAGMA journal_mode = WAL; ${sql}`);
  db.close();
  return path;
}

const atuin = () =>
  database(`CREATE TABLE history (timestamp, duration, exit, command, cwd, hostname, deleted_at);
    INSERT INTO history VALUES (${T}250999999, 1500000000, 2, 'make é', '/p', 'box:me', NULL),
      (${T + 1}000000000, 5, 0, 'deleted', '/p', 'box:me', 1),
      (${T + 9}000000000, -1, -1, 'ls', 'unknown', 'box:me', NULL),
      (${T + 20}000000000, 5, 0, ' private', '/p', 'box:me', NULL)`);

function clipFiles(clips) {
  const packr = new Packr();
  let values = Buffer.from('left over');
  const listed = clips.map(({ value, ...rest }) => {
    const offset = values.length;
    values = Buffer.concat([values, packr.pack(value)]);
    const checksum = createHash('sha256').update(value).digest('hex');
    return { offset, length: values.length - offset, checksum, ...rest };
  });
  const index = packr.pack({ version: 3, valuesSize: values.length, clips: listed });
  return { 'index.msgpack': Buffer.from(index), 'values.bin': values };
}

describe('importing: which format', () => {
  for (const [format, content] of [
    ['bash', `#${T}\nls\n`],
    ['zsh', `: ${T}:0;ls\n: ${T}:0; echo private\n`],
    ['fish', `- cmd: ls\n  when: ${T}\n`],
    ['backtrail', '{"kind":"command","command":"ls"}\n'],
  ])
    it(`knows ${format}, and refuses it as another`, () => {
      const t = trail();
      for (const other of ['bash', 'zsh', 'powershell', 'atuin'].filter((name) => name !== format))
        assert.throws(() => bring(t, other, content), new RegExp(`looks like ${format} history`));
      bring(t, 'auto', Buffer.from(`\ufeff${content}`, 'utf16le'));
      assert.deepEqual(t.commands(), ['ls']);
    });

  it('takes bare lines by their hints, from standard input too', async () => {
    const t = trail();
    bring(t, 'auto', 'Get-Item `\n  a\n');
    bring(t, 'auto', 'ls |<\\n>first\n');
    await t.cli(['import', 'auto', '-'], { input: 'pwd\n' });
    assert.deepEqual(
      t.log().map(({ shell, command }) => `${shell} ${command}`),
      ['powershell Get-Item \n  a', 'nushell ls |\nfirst', 'bash pwd'],
    );
  });

  it("keeps zsh's private lines out of a file that bash shares", () => {
    const t = trail();
    bring(t, 'bash', `${'a\n'.repeat(20)}: ${T}:0; echo private\n: ${T}:0;b\n`);
    assert.deepEqual([...new Set(t.commands())], ['a', 'b']);
  });

  it('finds the usual files, and tells HISTFILE by its content', () => {
    const { HOME } = process.env;
    const home = writeFiles(tempDir(), {
      '.local/share/atuin/history.db': readFileSync(atuin()),
      '.history': `: ${T}:0;ls\n`,
      '.local/state/zsh/history': 'ls\n',
      'User/clipboard-history/index.msgpack': clipFiles([])['index.msgpack'],
      'User/clipboard.history.json.migrated': '{"clips": []}',
    });
    const before = { HOME, USERPROFILE: process.env.USERPROFILE ?? '', HISTFILE: '' };
    Object.assign(process.env, { HOME: home, USERPROFILE: home, HISTFILE: join(home, '.history') });
    try {
      assert.deepEqual(
        findHistoryFiles(join(home, 'User')).map(({ format }) => format),
        ['atuin', 'zsh', 'zsh', 'clipboard-manager', 'clipboard-manager'],
      );
    } finally {
      Object.assign(process.env, before);
      delete process.env.HISTFILE;
    }
  });

  const WRONG = [
    [
      'bash',
      Buffer.from('SQLite format 3\0\x10\0\x01\x01\0@  \0\0\0\x02\0\0\0\x05\0', 'latin1'),
      /SQLite cannot read it/,
    ],
    ['fish', 'ls\ncd\n', /no entry could be read \(line 1/],
    [
      'backtrail',
      '{"kind":"backtrail","version":2}\n{"kind":"command","command":"a"}\n',
      /newer Backtrail/,
    ],
    ['clipboard-manager', '{"clips": [{"value": "a"}', /not valid JSON/],
    ['auto', '{"name": "app"}', /no format that Backtrail knows/],
    ['bash', '\x01\0\x02\0\0\x03\x04', /not a text file/],
    ['backtrail', '', /it is empty/],
    ['clipboard-manager', '[]', /no list named "clips"/],
  ] as const;
  for (const [format, content, message] of WRONG) {
    it(`refuses a file as ${format}: ${message.source}`, () => {
      const t = trail();
      assert.throws(() => bring(t, format, content), message);
      assert.deepEqual(t.find(''), []);
    });
  }
});

describe("importing: bash's lines", () => {
  for (const commands of [
    ['exit', 'cd /tmp', 'make'],
    ['for a in b\ndo\n echo done\ndone', 'echo if for', 'if a; then b; fi', 'ls'],
    ["cat <<-'E' |\nit's\n\tE\nsort", 'cat <<<x', 'echo $((1<<2))', 'E'],
    ['git commit -m "$(cat <<E\nsay "hi\nE\n)"', 'ls'],
    ['a &&\nb \\\nc', 'a &', "ls # it's", 'echo ${#a} "b"#c', "echo $'\\''", "echo 'a\nb'"],
    ['f()\n{\n echo }\n}', 'case $a in\nb) c;;\nesac', 'a=(\n1\n)', 'find -exec ls {} \\;'],
    ["echo it's", 'ls', 'make'],
  ])
    it(`parts ${JSON.stringify(commands)}`, () => {
      const t = trail();
      bring(t, 'bash', `#${T}\n${commands.join('\n')}\n`);
      assert.deepEqual(
        t.log().map(({ command, timed }) => [command, timed]),
        commands.map((command, n) => [command, n === 0]),
      );
    });

  it('ends any word that is quoted whole, and scans any line', () =>
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...'a \'"`\\$(){}<#|;', 'if') }), (text) => {
        new BashSyntax().continues(text);
        assert.ok(!new BashSyntax().continues(`echo '${text.replaceAll("'", "'\\''")}'`));
      }),
      { ...SEED, numRuns: 2000 },
    ));
});

describe('importing: what is there already', () => {
  it('does not repeat what a console recorded, with or without times', () => {
    const loop = 'for a in b; do c; done';
    for (const content of [
      `make\nmake\n${loop}\n`,
      `#${T - 99}\nmake\n#${T}\nmake\n#${T + 10}\n${loop}\n`,
    ]) {
      const t = trail();
      t.run('make', '', { at: (T + 1) * 1000 + 5 });
      t.run('for a in b\ndo c\ndone', '', { at: (T + 40) * 1000 });
      const counts = ({ commands, known }) => [commands, known];
      assert.deepEqual(counts(bring(t, 'bash', content)), [1, 2]);
      assert.deepEqual(counts(bring(t, 'bash', content)), [0, 3]);
    }
  });

  it("does not repeat Atuin's commands from the shell's file, or the other way round", () => {
    const steps = [
      (t) => importHistory(t.store, 'atuin', atuin()),
      (t) => bring(t, 'zsh', `: ${T}:0;make é\n`),
    ];
    for (const order of [steps, steps.toReversed()]) {
      const t = trail();
      for (const step of [...order, ...order]) step(t);
      assert.deepEqual(t.commands(), ['make é', 'ls']);
    }
  });
});

describe('importing: databases and indexes', () => {
  const facts = (t) =>
    t.log().map((c) => [c.command, c.at - T * 1000, c.durationMs, c.cwd, c.exitCode, c.host]);

  it("reads Atuin's history without its deleted rows, and leaves it as it was", async () => {
    const [t, piped, path] = [trail(), trail(), atuin()];
    const bytes = readFileSync(path);
    assert.throws(() => importHistory(t.store, 'bash', path), /looks like atuin history/);
    assert.equal(importHistory(t.store, 'auto', path).private, 1);
    assert.deepEqual(facts(t), [
      ['make é', 250, 1500, '/p', 2, 'box'],
      ['ls', 9000, null, null, null, 'box'],
    ]);
    assert.deepEqual([readFileSync(path), readdirSync(join(path, '..'))], [bytes, ['history.db']]);
    await piped.cli(['import', 'auto', '-'], { input: bytes });
    assert.deepEqual(facts(piped), facts(t));
  });

  it('throws for a damaged or cut database only to refuse it', () => {
    const [whole, path] = [readFileSync(atuin()), join(tempDir(), 'history.db')];
    // The rest of a page is empty.
    const used = [...whole.keys()].filter((at) => whole[at] !== 0);
    fc.assert(
      fc.property(fc.constantFrom(...used), fc.nat(255), fc.boolean(), (at, byte, isCut) => {
        const bytes = Buffer.from(whole);
        bytes[at] = byte;
        writeFileSync(path, isCut ? bytes.subarray(0, at) : bytes);
        let history;
        try {
          history = new HistoryDatabase(path, []);
          Array.from(history.entries());
        } catch (error) {
          assert.ok(error instanceof WrongFile, error);
        } finally {
          history?.close();
        }
      }),
      { ...SEED, numRuns: 1000 },
    );
  });

  it("reads nushell's database, and refuses any other", () => {
    const t = trail();
    const path = database(`
      CREATE TABLE history (command_line, start_timestamp, hostname, cwd, duration_ms, exit_status);
      INSERT INTO history VALUES ('ls', ${T}007, 'box', '/p', 12, 1)`);
    importHistory(t.store, 'nushell', path);
    assert.deepEqual(facts(t), [['ls', 7, 12, '/p', 1, 'box']]);
    assert.throws(() => importHistory(t.store, 'auto', database('CREATE TABLE a (b)')), /neither/);
  });

  it("reads Clipboard Manager's index with its pins, by either file or their folder", () => {
    const files = clipFiles([
      { value: 'new é', createdAt: 3000, pinned: true },
      { value: 'moved', createdAt: 2000, checksum: 'of another value' },
      { value: 'old', createdAt: 1000 },
    ]);
    const folder = writeFiles(tempDir(), files);
    for (const name of ['', ...Object.keys(files)]) {
      const t = trail();
      assert.equal(importHistory(t.store, 'auto', join(folder, name)).bad, 1);
      assert.deepEqual(
        [...iterateClips(t.store)].map(({ text, pinned }) => `${text} ${pinned}`).sort(),
        ['new é true', 'old false'],
      );
    }
  });

  it('throws for a damaged index only to refuse it', () => {
    const files = clipFiles([{ value: 'a', createdAt: 1 }]);
    const folder = writeFiles(tempDir(), files);
    fc.assert(
      fc.property(fc.nat(), fc.nat(255), (at, byte) => {
        const index = Buffer.from(files['index.msgpack']);
        index[at % index.length] = byte;
        try {
          Array.from(clipboardManagerIndex([index], folder));
        } catch (error) {
          assert.ok(error instanceof WrongFile, error);
        }
      }),
      { ...SEED, numRuns: 1000 },
    );
  });
});
