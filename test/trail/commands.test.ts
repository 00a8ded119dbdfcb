import assert from 'node:assert/strict';
import { join } from 'node:path';
import { formatDuration, toMarkdown } from '../../src/trail/commands/describe';
import { resolveFileLinks } from '../../src/trail/commands/file-links';
import { commandsOfDay, previousRun, readCommand, recentDays } from '../../src/trail/commands/list';
import { recallCommands } from '../../src/trail/commands/recall';
import { beginCommand } from '../../src/trail/commands/record';
import { tempDir, writeFiles } from '../support/sandbox';
import { trail } from './support';

describe('reading commands back', () => {
  it("lists distinct recent commands, this folder's first", async () => {
    const t = trail();
    for (const [command, cwd] of [
      'a/here',
      'b/there',
      'c/here',
      'a/there',
      'd/there',
      'b/there',
    ].map((each) => each.split('/')))
      t.run(command, '', { cwd });
    const listed = async (folder) =>
      (await recallCommands(t.store, { text: '', folder, withAgents: false }, 10)).map(
        ({ command, cwd }) => `${command}/${cwd}`,
      );
    assert.deepEqual(await listed('here'), ['c/here', 'a/here', 'b/there', 'd/there']);
    assert.deepEqual(await listed(undefined), ['b/there', 'd/there', 'a/there', 'c/here']);
  });

  it('recalls exact matches first, then by folder, frequency and recency', async () => {
    const t = trail();
    for (const command of [
      'git status',
      'git status',
      'git stash',
      'git st',
      'seq 100',
      'git log --stat',
    ])
      t.run(command, '', { cwd: 'there' });
    for (const command of ['git stage x', 'git reset']) t.run(command, '', { cwd: 'here' });
    beginCommand(t.store, { command: 'git stop', source: 'agent', startedAt: Date.now(), pid: 1 });
    const listed = async (text, withAgents = false) =>
      (await recallCommands(t.store, { text, folder: 'here', withAgents }, 10)).map(
        ({ command }) => command,
      );
    assert.deepEqual(await listed('git st'), [
      'git st',
      'git stage x',
      'git status',
      'git stash',
      'git log --stat',
      'git reset',
    ]);
    assert.deepEqual(await listed('GSTSH'), ['git stash']);
    assert.deepEqual(await listed('^stop$'), []);
    assert.deepEqual([await listed('stop'), await listed('stop', true)], [[], ['git stop']]);
  });

  it('groups by local day', () => {
    const t = trail();
    const times = [
      new Date(2024, 2, 9, 23, 59, 59),
      new Date(2024, 2, 10),
      new Date(2024, 2, 10, 23),
      new Date(2024, 5, 1),
    ];
    times.forEach((time, i) => t.run(`c${i}`, '', { at: +time }));
    const days = recentDays(t.store, 10).map((day) =>
      commandsOfDay(t.store, day, 10).map(({ command }) => command),
    );
    assert.deepEqual(days, [['c3'], ['c2', 'c1'], ['c0']]);
  });

  it('takes the previous run from the same folder, else from any', () => {
    const t = trail();
    const ids = ['/a', '/b', '/a'].map((cwd) => t.run('make', '', { cwd }));
    const previous = ids.map((id) => previousRun(t.store, readCommand(t.store, id))?.id);
    assert.deepEqual(previous, [undefined, ids[0], ids[0]]);
  });

  it('writes Markdown that the output cannot break out of', () => {
    assert.equal(
      toMarkdown({ command: 'cat a\nb' }, '```\nx'),
      '````console\n$ cat a\n> b\n```\nx\n````\n',
    );
    assert.equal(toMarkdown({ command: 'true' }, ''), '```console\n$ true\n```\n');
  });

  it('writes durations', () => {
    assert.deepEqual([7, 1540, 59_990, 3_725_000].map(formatDuration), [
      '7 ms',
      '1.5 s',
      '1 m 0 s',
      '1 h 2 m',
    ]);
  });
});

describe('links in output', () => {
  const LINKS = [
    ['⟦src/a.ts:3:7⟧ - error', 'src/a.ts', 3, 7],
    ['⟦src/a.ts(3,7)⟧: error TS1', 'src/a.ts', 3, 7],
    ['  --> ⟦./src/a.ts:12⟧', 'src/a.ts', 12, 1],
    ['make: *** [⟦Makefile:4⟧: all] Error 1', 'Makefile', 4, 1],
    ['    at f (⟦ROOT/src/a.ts:1:2⟧)', 'src/a.ts', 1, 2],
    ['    at ⟦file://ROOT/src/a.ts:1:2⟧', 'src/a.ts', 1, 2],
    ['  File ⟦"my é.py", line 9⟧, in f', 'my é.py', 9, 1],
    ['⟦my é.py:9⟧: warning', 'my é.py', 9, 1],
    ['error in ⟦src/a.ts:5⟧', 'src/a.ts', 5, 1],
    ['missing.ts:3 src:4 12:30:45 localhost:8080'],
  ] as const;
  for (const [marked, path, line, column] of LINKS) {
    it(marked, () => {
      const root = writeFiles(tempDir(), { 'src/a.ts': '', Makefile: '', 'my é.py': '' });
      const text = marked.replace('ROOT', root);
      const place = { row: 1, start: text.indexOf('⟦'), end: text.indexOf('⟧') - 1 };
      const expected = path ? [{ ...place, path: join(root, path), line, column }] : [];
      assert.deepEqual(resolveFileLinks(`first\n${text.replace(/[⟦⟧]/g, '')}\n`, root), expected);
    });
  }
});
