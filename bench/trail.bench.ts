// 200 MB of real output: what it costs to store, search, forget, prune and upgrade, beside gzip,
// ripgrep and the last release.
import { spawnSync } from 'node:child_process';
import { appendFileSync, createReadStream, statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ROOT, which } from '../scripts/lib/project';
import { plainOutput } from '../src/console/record/raw-output';
import type { RecordApi } from '../src/console/record/record-worker';
import { insertClip } from '../src/trail/clips/clips';
import { TIME } from '../src/trail/output/rich-text';
import { openStore } from '../src/trail/store/store';
import type { TrailApi } from '../src/trail/trail-worker';
import { NO_RELEASE, releasedBuild } from '../test/support/released';
import { tempDir } from '../test/support/sandbox';
import { BuiltTrail, programSeconds } from './support/built-trail';
import { realOutput } from './support/real-output';
import {
  median,
  type Peer,
  percentile,
  processorTime,
  report,
  reportBeside,
  reportRatio,
  time,
} from './support/report';
import { makeQueries, newFlag, openSearcher } from './support/searching';
import { corpus } from './support/trail-corpus';

const OUTPUT_BYTES = 200e6;
const QUERIES = 720;
const RG_QUERIES = 27;
const FORGOTTEN = 7;
const DAY_MS = 86_400_000;
/** The commands are spread evenly, by their bytes, over so many days up to now. */
const DAYS = 1000;

interface Corpus {
  /** The file with all output as plain text. */
  text: string;
  /** Two exports: the first tenth, and the rest. */
  exports: [string, string];
  /** A line of each output, to make queries from. */
  lines: string[];
}

async function writeCorpus(bytes: number): Promise<Corpus> {
  const [text, ...exports] = ['all.txt', 'tenth', 'rest'].map((name) => join(tempDir(), name));
  const { random, pick } = corpus(1);
  const lines: string[] = [];
  let done = 0;
  for await (const { command, output } of realOutput(bytes, random)) {
    const startedAt = new Date(Date.now() - DAYS * DAY_MS * (1 - done / bytes));
    const entry = { kind: 'command', command, cwd: '/home/dev/project', exitCode: 0, startedAt };
    const file = exports[done < bytes / 10 ? 0 : 1];
    appendFileSync(file, `${JSON.stringify({ ...entry, output })}\n`);
    appendFileSync(text, output);
    // Copied, since a slice would keep its whole output in memory.
    lines.push(Buffer.from(pick(output.slice(0, 4096).split('\n'))).toString());
    done += output.length;
  }
  return { text, exports: exports as Corpus['exports'], lines };
}

/** The processor time for a console's thread to store the commands one by one, and to index them. */
async function recordingSeconds({ exports }: Corpus): Promise<number> {
  const trail = new BuiltTrail(ROOT);
  const { api, close } = trail.thread<RecordApi>('record-worker');
  let ms = 0;
  await trail.withoutUpkeep(async () => {
    for (const file of exports) {
      for await (const line of createInterface(createReadStream(file))) {
        const { command, cwd, output } = JSON.parse(line);
        const start = { command, cwd, startedAt: Date.now(), pid: process.pid, source: 'console' };
        const raw = { ...plainOutput(output), changes: Int32Array.of(0, TIME, 1) };
        ms += await processorTime(() =>
          Promise.all([
            api.begin(start, Infinity),
            api.add(raw),
            api.finish({ exitCode: 0, durationMs: 100 }),
          ]),
        );
      }
    }
  });
  await close();
  return ms / 1000 + (await trail.seconds('tidy'));
}

/** Forgets a few commands, spread over the store, and a few clips. Indexing anew is not waited for. */
async function timeForgetting(trail: BuiltTrail): Promise<{ command: number; clip: number }> {
  const [commands, clips] = [[] as number[], [] as number[]];
  const store = openStore({ home: trail.home });
  const { api, close } = trail.thread<TrailApi>('trail-worker');
  const last = store.counter('id');
  await trail.withoutUpkeep(async () => {
    for (let n = 1; n <= FORGOTTEN; n++) {
      commands.push(await time(() => api.forget([Math.floor((last * n) / (FORGOTTEN + 1))])));
      const id = insertClip(store, { unit: 0, type: 'FTXT', text: `clip ${n}`, createdAt: n });
      clips.push(await time(() => api.forget([id])));
    }
  });
  await close();
  store.close();
  await trail.seconds('tidy');
  return { command: median(commands), clip: median(clips) };
}

/** The newest hits are at the file's end, so rg reads all of it. It gets only the longest word. */
async function timeRipgrep(queries: string[], file: string): Promise<number> {
  const times = [];
  for (const query of queries.slice(0, RG_QUERIES)) {
    const [word] = query.split(' ').sort((a, b) => b.length - a.length);
    times.push(await time(() => spawnSync('rg', ['--count', '-iF', '--', word, file])));
  }
  return median(times);
}

async function measureSearch(trail: BuiltTrail, { lines, text }: Corpus, release?: BuiltTrail) {
  const ours = openSearcher(trail.build, trail.home);
  report('first search, with the start of its thread', await ours.timeSearch('git'), 'ms');
  const peer = release && openSearcher(release.build, release.home);
  await peer?.timeSearch('git');
  const queries = makeQueries(lines, QUERIES, corpus(2).pick);
  const [ms, peerMs] = [[] as number[], [] as number[]];
  for (const query of queries) {
    if (peer) peerMs.push(await peer.timeSearch(query.text));
    ms.push(await ours.timeSearch(query.text));
  }
  for (const percent of [50, 95]) {
    const ourMs = percentile(ms, percent);
    report(`search, first 50 results, ${percent}th percentile`, ourMs, 'ms');
    if (peer) reportRatio(ourMs, 'ms', ['the release', percentile(peerMs, percent)], { atMost: 1 });
  }
  if (which('rg')) {
    const texts = queries.map((query) => query.text);
    const target = statSync(text).size > 5 * OUTPUT_BYTES ? { atMost: 0.2 } : {};
    reportRatio(percentile(ms, 95), 'ms', ["rg's median", await timeRipgrep(texts, text)], target);
  } else {
    console.log('    skipped: rg is missing; install the package "ripgrep"');
  }
  for (const kind of new Set(queries.map((query) => query.kind))) {
    const [own, theirs] = [ms, peerMs].map((all) => all.filter((_, i) => queries[i].kind === kind));
    const beside = peer ? ` (the release: ${percentile(theirs, 95).toPrecision(3)} ms)` : '';
    report(`  ${kind}${beside}`, percentile(own, 95), 'ms');
  }

  const dropped = newFlag();
  const slow = ours.api.search({ text: 'e' }, Infinity, dropped);
  await new Promise((resolve) => setTimeout(resolve, 50));
  Atomics.store(dropped, 0, 1);
  report('dropping a slow search', await time(() => slow), 'ms');
  await Promise.all([ours.close(), peer?.close()]);
}

async function measureUpgrade({ home }: BuiltTrail, gzip: Peer) {
  const openingMs = await time(() => openStore({ home }).close());
  report("upgrade: the first opening of the release's store", openingMs, 'ms');
  const seconds = await new BuiltTrail(ROOT, home).seconds('tidy');
  reportBeside('upgrade: processor time to index it anew', seconds, 's', gzip);
}

export async function run(scale: number) {
  const made = await writeCorpus(OUTPUT_BYTES * scale);
  const text: Peer = ['its text', statSync(made.text).size / 1e6];
  const gzip: Peer = ['gzip -4', await programSeconds('gzip -4 <"$1"', [made.text])];
  // The release would take a quarter of an hour to store the larger size.
  const build = scale <= 1 ? releasedBuild() : undefined;
  if (scale <= 1 && !build) console.log(`  skipped in part: ${NO_RELEASE}`);
  const [trail, release] = [new BuiltTrail(ROOT), build ? new BuiltTrail(build) : undefined];

  let seconds = await trail.importSeconds(made.exports[0]);
  const early = await timeForgetting(trail);
  seconds += await trail.importSeconds(made.exports[1]);
  reportBeside('processor time to mask, store and index', seconds, 's', gzip, { atMost: 10 });
  if (release) {
    let theirs = 0;
    for (const file of made.exports) theirs += await release.importSeconds(file);
    reportRatio(seconds, 's', ['the release', theirs]);
  }
  reportBeside('the store', trail.megabytes, 'MB', text, { atMost: 0.55 });
  if (release) reportRatio(trail.megabytes, 'MB', ['the release', release.megabytes]);
  if (scale <= 1) {
    const name = 'processor time, one command at a time as in a console';
    reportBeside(name, await recordingSeconds(made), 's', gzip, { atMost: 10 });
  }

  await measureSearch(trail, made, release);
  if (release) await measureUpgrade(release, gzip);

  const late = await timeForgetting(trail);
  for (const kind of ['command', 'clip'] as const) {
    const tenth: Peer = ['that in a tenth of the store', early[kind]];
    reportBeside(`forgetting one ${kind}`, late[kind], 'ms', tenth, { atMost: 2 });
  }

  trail.writeSettings({ 'backtrail.trail.keepOutputDays': DAYS * 0.8 });
  const pruning = await trail.seconds('tidy');
  reportBeside('processor time to prune a fifth', pruning, 's', gzip, { atMost: 1 });
  reportBeside('the store that is left', trail.megabytes, 'MB', [text[0], text[1] * 0.8]);
}
