// Years of shell history and 32,767 clips: importing them, and searching them.
import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../scripts/lib/project';
import { insertClip } from '../src/trail/clips/clips';
import { openStore, type Store } from '../src/trail/store/store';
import { forget } from '../src/trail/upkeep/forget';
import { tidy } from '../src/trail/upkeep/tidy';
import { CLI, tempDir } from '../test/support/sandbox';
import { percentile, report, time } from './support/report';
import { makeQueries, openSearcher } from './support/searching';
import { corpus } from './support/trail-corpus';

const COMMANDS = 200_000;
const CLIPS = 32_767;
const QUERIES = 180;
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

export async function run(scale: number) {
  const folder = tempDir('history');
  process.env.BACKTRAIL_HOME = folder;
  writeFileSync(join(folder, 'settings.json'), '{"backtrail.trail.maxSizeMB": 0}');
  const made = corpus(scale);
  const lines: string[] = [];
  const keep: Keep = (text) => lines.push(made.pick(text.split('\n')));

  await importCommands(made, folder, COMMANDS * scale, keep);
  const store = openStore();
  addClips(made, store, keep);
  tidy(store);

  const searcher = openSearcher(ROOT, folder);
  const times = [];
  for (const { text } of makeQueries(lines, QUERIES, made.pick))
    times.push(await searcher.timeSearch(text));
  await searcher.close();
  for (const percent of [50, 95])
    report(`search, first 50 results, ${percent}th percentile`, percentile(times, percent), 'ms');
  report(
    'forgetting one command',
    await time(() => forget(store, [Math.ceil((COMMANDS * scale) / 2)])),
    'ms',
  );
  store.close();
  rmSync(folder, { recursive: true });
}
