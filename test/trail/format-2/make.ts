// Made the store and the export beside it: `node --import tsx test/trail/format-2/make.ts`, after a
// build. They are what a release of format 2 wrote, so they are never made again.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { insertClip } from '../../../src/trail/clips/clips';
import { beginCommand, finishCommand } from '../../../src/trail/commands/record';
import { exportTrail } from '../../../src/trail/export';
import { plainText, TIME } from '../../../src/trail/output/rich-text';
import { BOLD, RGB, UNDERLINE } from '../../../src/trail/output/style';
import { OutputWriter } from '../../../src/trail/output/writer';
import { indexSomeOutput } from '../../../src/trail/search-index/build-segments';
import { openStore } from '../../../src/trail/store/store';
import { tempDir } from '../../support/sandbox';

const store = openStore({ home: tempDir() });
const origin = { console: '4242-abc', host: 'laptop', branch: 'main', source: 'console' };
let clock = Date.UTC(2025, 0, 2, 3, 4, 5);

function record(command, output, { cap = Infinity, exitCode = 0 } = {}) {
  const startedAt = (clock += 60_000);
  const start = { command, cwd: '/project', shell: 'zsh', startedAt, pid: process.pid };
  const id = beginCommand(store, { ...start, ...origin });
  const writer = new OutputWriter(store, id, cap);
  writer.add(output);
  writer.end(startedAt + 1500);
  finishCommand(store, id, { exitCode, durationMs: 1500 });
}

const styled = Array.from({ length: 30 }, (_, i) => [i * 8, (i + 1) | BOLD, i, i * 8, TIME, i]);
record('colours', { text: 'fixture\n'.repeat(30), changes: styled.flat() });
record('echo fixture ẞ 日本 x', {
  text: 'fixture ẞ 日本 x',
  changes: [0, TIME, 3, 8, RGB | 0x123456 | UNDERLINE, 0],
});
const numbers = Array.from({ length: 400 }, (_, i) => `line ${i}.\n`).join('');
record('capped', plainText(numbers), { cap: 1000, exitCode: 2 });
while (indexSomeOutput(store));
record('not indexed', plainText('fixture\n'));
insertClip(store, { unit: 0, type: 'FTXT', text: 'fixture ẞ 日本 x', createdAt: clock + 60_000 });

void exportTrail(store, join(__dirname, 'export.jsonl')).then(() => {
  store.close();
  writeFileSync(join(__dirname, 'trail.db.gz'), gzipSync(readFileSync(store.path)));
});
