// A million commands, 200 MB of output and 32,767 clips: import, size, and search beside ripgrep.
import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { which } from '../scripts/lib/project';
import { connectWorker } from '../src/base/worker';
import { insertClip } from '../src/trail/clips/clips';
import { beginCommand, finishCommand } from '../src/trail/commands/record';
import { openStore, type Store } from '../src/trail/store/store';
import type { TrailApi } from '../src/trail/trail-worker';
import { forget } from '../src/trail/upkeep/forget';
import { tidy } from '../src/trail/upkeep/tidy';
import { CLI, tempDir } from '../test/support/sandbox';
import { until } from '../test/support/until';
import { median, percentile, report, time } from './support/report';
import { corpus } from './support/trail-corpus';

const COMMANDS = 1_000_000;
const OUTPUT_BYTES = 200e6;
const CLIPS = 32_767;
const QUERIES = 400;
const PEER_QUERIES = 40;
const YEAR_MS = 365 * 86_400_000;
const START = Date.now() - 3 * YEAR_MS;

type Corpus = ReturnType<typeof corpus>;
/** Called with all text that goes into the store. */
type Keep = (text: string) => void;

async function importCommands(made: Corpus, folder: string, count: number, keep: Keep) {
  const history = join(folder, 'history');
  for (let done = 0; done < count; done += 10_000) {
    const commands = Array.from({ length: 10_000 }, made.command);
    const stamp = (i: number) => Math.floor((START + ((done + i) / count) * 2 * YEAR_MS) / 1000);
    appendFileSync(history, commands.map((command, i) => `#${stamp(i)}\n${command}\n`).join(''));
    keep(commands.join('\n') + '\n');
  }
  const hook = join(folder, 'peak.cjs');
  writeFileSync(
    hook,
    `process.on('exit', () => fs.writeFileSync(__filename + '.kB', '' + process.resourceUsage().maxRSS)); const fs = require('fs');`,
  );
  for (const name of ['import', 'import of the same file again']) {
    // Through a shell, so that the peak is the command's own and not inherited from this process.
    const args = [
      '-c',
      '"$@"; exit $?',
      'sh',
      process.execPath,
      '-r',
      hook,
      CLI,
      'import',
      'bash',
      history,
    ];
    const ms = await time(() => {
      const { status, stderr } = spawnSync('sh', args);
      if (status !== 0) throw new Error(String(stderr));
    });
    report(name, count / (ms / 1000), 'commands/s', { atLeast: 20_000 });
    report('  peak memory', Number(readFileSync(`${hook}.kB`, 'utf8')) / 1024, 'MB');
  }
}

/** Most commands print a few lines; a few print most of the bytes. */
async function recordOutput(made: Corpus, store: Store, bytes: number, keep: Keep) {
  let ms = 0;
  for (let done = 0; done < bytes;) {
    const [command, output] = [made.command(), made.output(2 ** (6 + made.below(110) / 10))];
    const startedAt = START + (2 + done / bytes) * YEAR_MS;
    ms += await time(() => {
      const id = beginCommand(store, { command, cwd: '/home/dev', startedAt, pid: process.pid })!;
      finishCommand(store, id, { exitCode: made.below(10) ? 0 : 1, durationMs: 10, output });
    });
    keep(`${command}\n${output}`);
    done += Buffer.byteLength(output);
  }
  report('recording output: mask, pack and index', bytes / 1e3 / ms, 'MB/s');
}

function addClips(made: Corpus, store: Store, keep: Keep) {
  const texts = Array.from({ length: CLIPS }, made.clip);
  store.write(() =>
    texts.forEach((text, i) => {
      const createdAt = Math.round(START + (2 + i / CLIPS) * YEAR_MS);
      insertClip(store, { unit: 0, type: 'FTXT', text, createdAt });
    }),
  );
  for (const text of texts) keep(`${text}\n`);
}

/** What people type: words, their starts, ids, numbers and parts of lines that they have seen. */
function queryMakers(made: Corpus, lines: string[]): Record<string, () => string> {
  const seen = (pattern: RegExp) => {
    const found = lines.flatMap((line) => pattern.exec(line)?.[0] ?? []);
    return () => made.pick(found);
  };
  const pair = seen(/[a-z]{4,} [a-z]{4,}/);
  return {
    'a word': made.word,
    'the first 1 to 3 letters': () => made.word().slice(0, 1 + made.below(3)),
    'two words of one line': () => pair().split(' ').reverse().join(' '),
    'two unrelated words': () => `${made.word()} ${made.word()}`,
    'a path': seen(/src\/\w+\/\w+\.\w+/),
    'a hash': seen(/\b[0-9a-f]{7,32}\b/),
    'a number': seen(/\b\d{6}\b/),
    'two Chinese characters': seen(/\p{Script=Han}{2}/u),
    'absent text': () => `${made.word()}_${made.hex(4)}`,
  };
}

async function measureSearch(makers: Record<string, () => string>, textFile: string) {
  const worker = connectWorker<TrailApi>('trail-worker');
  const flag = () => new Int32Array(new SharedArrayBuffer(4));
  const search = (text: string) => time(() => worker.api.search({ text }, 50, flag()));
  report('first search, with the start of its thread', await search('git'), 'ms');

  const names = Object.keys(makers);
  const runs = [];
  for (let i = 0; i < QUERIES; i++) {
    const name = names[i % names.length];
    const text = makers[name]();
    runs.push({ name, text, ms: await search(text) });
  }
  const times = (name?: string) =>
    runs.filter((run) => (name ?? run.name) === run.name).map(({ ms }) => ms);
  report('search, first 50 results, median', median(times()), 'ms');
  report('search, first 50 results, 95th percentile', percentile(times(), 95), 'ms', {
    atMost: 20,
  });
  for (const name of names) report(`  ${name}, 95th percentile`, percentile(times(name), 95), 'ms');

  const dropped = flag();
  const slow = worker.api.search({ text: 'e' }, Infinity, dropped);
  await new Promise((resolve) => setTimeout(resolve, 50));
  report('dropping a slow search', await time(() => (Atomics.store(dropped, 0, 1), slow)), 'ms');
  worker.dispose();

  if (!which('rg')) return console.log('  skipped: rg is missing; install the package "ripgrep"');
  // The newest hits are at the file's end, so rg reads all of it. It gets only the longest word.
  const sample = runs.slice(0, PEER_QUERIES);
  const peer = [];
  for (const { text } of sample) {
    const [word] = text.split(' ').sort((a, b) => b.length - a.length);
    peer.push(await time(() => spawnSync('rg', ['--count', '-iF', '--', word, textFile])));
  }
  const ours = sample.map(({ ms }) => ms);
  const sum = (values: number[]) => values.reduce((a, b) => a + b);
  report('rg on the same text, median', median(peer), 'ms');
  report('search against rg, by total time', sum(peer) / sum(ours), 'times as fast', {
    atLeast: 5,
  });
}

export async function run(scale: number) {
  const folder = tempDir('trail');
  process.env.BACKTRAIL_HOME = folder;
  writeFileSync(join(folder, 'settings.json'), '{"backtrail.trail.maxSizeMB": 0}');
  const made = corpus(scale);
  const textFile = join(folder, 'all.txt');
  const lines: string[] = [];
  const keep: Keep = (text) => {
    appendFileSync(textFile, text);
    // Copied, since a slice would keep its whole output in memory.
    lines.push(Buffer.from(made.pick(text.slice(0, 4096).split('\n'))).toString());
  };

  await importCommands(made, folder, COMMANDS * scale, keep);
  const store = openStore();
  await recordOutput(made, store, OUTPUT_BYTES * scale, keep);
  addClips(made, store, keep);
  // Years of use were recorded in minutes, so the upkeep that goes with them has yet to catch up.
  await until(() => store.counter('tidying_at') === 0, 'tidying to end', Infinity);
  report('tidying the rest', (await time(() => tidy(store))) / 1000, 's');
  report('text', statSync(textFile).size / 1e6, 'MB');
  report('store against its text', statSync(store.path).size / statSync(textFile).size, 'times', {
    atMost: 2,
  });

  await measureSearch(queryMakers(made, lines), textFile);
  report('forgetting one command', await time(() => forget(store, [COMMANDS / 2])), 'ms');
  store.close();
  rmSync(folder, { recursive: true });
}
