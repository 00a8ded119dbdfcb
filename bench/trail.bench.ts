// 200 MB of real output: what it costs to store, search, forget and prune, beside gzip and ripgrep.
// With BACKTRAIL_PEER naming the folder of another build, its searches are timed in turns with ours.
import { spawnSync } from 'node:child_process';
import { appendFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, which } from '../scripts/lib/project';
import { beginCommand, finishCommand } from '../src/trail/commands/record';
import { insertClip } from '../src/trail/clips/clips';
import { TIME } from '../src/trail/output/rich-text';
import { OutputWriter } from '../src/trail/output/writer';
import { KnownSecrets } from '../src/trail/privacy/known-secrets';
import { openStore, type Store } from '../src/trail/store/store';
import { forget } from '../src/trail/upkeep/forget';
import { tidy } from '../src/trail/upkeep/tidy';
import { noteTidying } from '../src/trail/upkeep/tidy-due';
import { tempDir } from '../test/support/sandbox';
import { until } from '../test/support/until';
import { realOutput } from './support/real-output';
import { median, percentile, processorTime, report, time } from './support/report';
import { makeQueries, newFlag, openSearcher } from './support/searching';
import { corpus } from './support/trail-corpus';

const OUTPUT_BYTES = 200e6;
const QUERIES = 360;
const RG_QUERIES = 27;
const FORGOTTEN = 5;
const DAY_MS = 86_400_000;
/** The commands are spread evenly, by their bytes, over so many days up to now. */
const DAYS = 1000;
const NO_SIZE_LIMIT = { 'backtrail.trail.maxSizeMB': 0 };

/** The processor time of a program, in milliseconds, as the shell's `times` gives it. */
function programTime(script: string, ...args: string[]): number {
  const { stdout } = spawnSync('sh', ['-c', `${script} >/dev/null; times`, 'sh', ...args]);
  const times = [...String(stdout).matchAll(/(\d+)m([\d.]+)s/g)];
  return times.reduce((sum, [, min, s]) => sum + (Number(min) * 60 + Number(s)) * 1000, 0);
}

/** Forgets a few commands, spread over the store, and a few clips. Indexing anew is not waited for. */
async function timeForgetting(store: Store): Promise<{ command: number; clip: number }> {
  const [commands, clips] = [[] as number[], [] as number[]];
  const last = store.counter('id');
  for (let n = 1; n <= FORGOTTEN; n++) {
    noteTidying(store);
    commands.push(await time(() => forget(store, [Math.floor((last * n) / (FORGOTTEN + 1))])));
    const id = insertClip(store, { unit: 0, type: 'FTXT', text: `clip ${n}`, createdAt: n });
    clips.push(await time(() => forget(store, [id])));
  }
  tidy(store);
  return { command: median(commands), clip: median(clips) };
}

/** Records as a console does. Returns the processor time, some lines, and forgetting at a tenth. */
async function fill(store: Store, bytes: number, files: { text: string; peer?: string }) {
  const made = corpus(1);
  const known = new KnownSecrets(process.env);
  const lines: string[] = [];
  let [ms, done] = [0, 0];
  let early;
  for await (const { command, output } of realOutput(bytes, made.random)) {
    const startedAt = Math.round(Date.now() - DAYS * DAY_MS * (1 - done / bytes));
    // This keeps the background process away, whose time could not be counted.
    noteTidying(store);
    ms += processorTime(() => {
      const origin = { console: '1-a', host: 'laptop', branch: 'main', source: 'console' };
      const start = { command, cwd: '/home/dev/project', startedAt, pid: process.pid, ...origin };
      const id = beginCommand(store, start, known)!;
      const writer = new OutputWriter(store, id, Infinity, known);
      writer.add({ text: output, changes: [0, TIME, 1] });
      writer.end(startedAt + 100);
      finishCommand(store, id, { exitCode: 0, durationMs: 100 });
    });
    appendFileSync(files.text, output);
    const entry = { kind: 'command', command, startedAt: new Date(startedAt), output };
    if (files.peer) appendFileSync(files.peer, `${JSON.stringify(entry)}\n`);
    // Copied, since a slice would keep its whole output in memory.
    lines.push(Buffer.from(made.pick(output.slice(0, 4096).split('\n'))).toString());
    done += output.length;
    if (early || done < bytes / 10) continue;
    ms += processorTime(() => tidy(store));
    early = await timeForgetting(store);
  }
  ms += processorTime(() => tidy(store));
  return { ms, lines, early: early! };
}

async function fillPeer(build: string, exported: string): Promise<string> {
  const home = tempDir('peer');
  writeFileSync(join(home, 'settings.json'), JSON.stringify(NO_SIZE_LIMIT));
  const env = { ...process.env, BACKTRAIL_HOME: home };
  const cli = (...args: string[]) =>
    spawnSync(process.execPath, [join(build, 'dist/cli.js'), ...args], { env });
  if (cli('import', 'backtrail', exported).status !== 0) throw new Error(`${build} cannot import.`);
  const { DatabaseSync } = await import('node:sqlite');
  const db = new DatabaseSync(join(home, 'trail.db'), { timeout: 10_000 });
  const tidying = db.prepare("SELECT 1 FROM counters WHERE name = 'tidying_at' AND value > 0");
  await until(() => !tidying.get(), 'the other build to index', Infinity);
  db.close();
  return home;
}

async function measureSearch(home: string, lines: string[], text: string, peerHome?: string) {
  const ours = openSearcher(ROOT, home);
  const peer = peerHome && openSearcher(process.env.BACKTRAIL_PEER!, peerHome);
  report('first search, with the start of its thread', await ours.timeSearch('git'), 'ms');
  const runs = [];
  for (const query of makeQueries(lines, QUERIES, corpus(2).pick)) {
    const peerMs = peer ? await peer.timeSearch(query.text) : 0;
    runs.push({ ...query, ms: await ours.timeSearch(query.text), peerMs });
  }
  for (const percent of [50, 95]) {
    const [ms, peerMs] = (['ms', 'peerMs'] as const).map((name) =>
      percentile(
        runs.map((run) => run[name]),
        percent,
      ),
    );
    report(`search, first 50 results, ${percent}th percentile`, ms, 'ms');
    if (peer) report('  over the other build', ms / peerMs, '×', { atMost: 1 });
  }
  for (const kind of new Set(runs.map((run) => run.kind))) {
    const times = runs.filter((run) => run.kind === kind).map(({ ms }) => ms);
    report(`  ${kind}, 95th percentile`, percentile(times, 95), 'ms');
  }

  const dropped = newFlag();
  const slow = ours.api.search({ text: 'e' }, Infinity, dropped);
  await new Promise((resolve) => setTimeout(resolve, 50));
  Atomics.store(dropped, 0, 1);
  report('dropping a slow search', await time(() => slow), 'ms');
  await Promise.all([ours.close(), peer && peer.close()]);

  if (!which('rg')) return console.log('  skipped: rg is missing; install the package "ripgrep"');
  // The newest hits are at the file's end, so rg reads all of it. It gets only the longest word.
  const rg = [];
  for (const run of runs.slice(0, RG_QUERIES)) {
    const [word] = run.text.split(' ').sort((a, b) => b.length - a.length);
    rg.push(await time(() => spawnSync('rg', ['--count', '-iF', '--', word, text])));
  }
  report('rg on the same text, median', median(rg), 'ms');
  const target = statSync(text).size > 5 * OUTPUT_BYTES ? { atLeast: 5 } : {};
  report(
    '  over our 95th percentile',
    median(rg) /
      percentile(
        runs.map(({ ms }) => ms),
        95,
      ),
    '×',
    target,
  );
}

export async function run(scale: number) {
  const home = tempDir('trail');
  const settle = (more = {}) =>
    writeFileSync(join(home, 'settings.json'), JSON.stringify({ ...NO_SIZE_LIMIT, ...more }));
  settle();
  const store = openStore({ home });
  const peer = scale <= 1 ? process.env.BACKTRAIL_PEER : undefined;
  const files = { text: join(home, 'all.txt'), peer: peer && join(home, 'all.jsonl') };
  const { ms, lines, early } = await fill(store, OUTPUT_BYTES * scale, files);
  const [textBytes, gzipMs] = [statSync(files.text).size, programTime('gzip -4 <"$1"', files.text)];
  report('text', textBytes / 1e6, 'MB');
  report('processor time to mask, store and index', ms / 1000, 's');
  report('  over gzip -4', ms / gzipMs, '×', { atMost: 10 });
  report('the store over its text', statSync(store.path).size / textBytes, '×', { atMost: 0.55 });

  await measureSearch(home, lines, files.text, peer && (await fillPeer(peer, files.peer!)));

  const late = await timeForgetting(store);
  for (const kind of ['command', 'clip'] as const) {
    report(`forgetting one ${kind}`, late[kind], 'ms');
    report('  over that in a tenth of the store', late[kind] / early[kind], '×', { atMost: 2 });
  }

  settle({ 'backtrail.trail.keepOutputDays': DAYS * 0.8 });
  const pruneMs = programTime(
    'BACKTRAIL_HOME="$1" "$2" "$3" tidy',
    home,
    process.execPath,
    join(ROOT, 'dist/cli.js'),
  );
  report('processor time to prune a fifth', pruneMs / 1000, 's');
  report('  over gzip -4 on the whole', pruneMs / gzipMs, '×', { atMost: 1 });
  report(
    '  the store that is left over its text',
    statSync(store.path).size / (textBytes * 0.8),
    '×',
  );
  store.close();
  rmSync(home, { recursive: true });
}
