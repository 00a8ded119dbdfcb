import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as pause } from 'node:timers/promises';
import { which } from '../scripts/lib/project';
import { connectWorker } from '../src/base/worker';
import { readPage, searchClips } from '../src/clips/history/browse';
import { recordCopy } from '../src/clips/capture/capture';
import type { ClipsWorker } from '../src/clips/clips-worker';
import { textContent } from '../src/clips/content';
import { eraseHistory } from '../src/clips/history/history';
import { insertClip } from '../src/trail/clips/clips';
import { readUnit } from '../src/trail/clips/units';
import { user } from '../test/clips/support';
import { startDisplay } from '../test/support/display';
import { CLI, tempDir } from '../test/support/sandbox';
import { median, percentile, report, time } from './support/report';

const FULL = 32_767;
const SMALL = 100;
const ROUNDS = 600;
const IDLE_MS = 3000;
/** Clipboard Manager's interval. */
const PEER_POLL_MS = 500;

const WORDS = 'const return await import value index result error config user file path'.split(' ');
const line = (n: number): string =>
  `${WORDS[n % 12]} ${WORDS[(n >> 2) % 12]}${n % 977} = load("${(n * 2654435761).toString(36)}", ${n});`;

/** A history that is full, so that each new clip also drops the oldest. */
function filled(count: number) {
  const me = user({ maxClips: count });
  me.store.write(() => {
    for (let n = 0; n < count; n++)
      insertClip(me.store, { unit: 0, ...textContent(line(n)), createdAt: n });
  });
  return me;
}

/** Runs each piece of work in turn, so that both meet the same noise. */
async function medians(rounds: number, ...works: ((round: number) => unknown)[]) {
  const times = works.map((): number[] => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, work] of works.entries()) times[index].push(await time(() => work(round)));
  return times.map(median);
}

async function history(count: number): Promise<void> {
  const [small, full] = [filled(SMALL), filled(count)];
  let added = count;
  const adders = [small, full].map(({ store }) => () => {
    const content = textContent(line(added++));
    recordCopy(store, { source: 'editor', stamp: String(added), at: Date.now(), content });
  });
  // The index erases the first clips that it drops in place, and only marks the later ones.
  const [firstSmall, firstFull] = await medians(SMALL, ...adders);
  const [addSmall, addFull] = await medians(ROUNDS, ...adders);
  report(`add a clip to ${count}`, addFull, 'ms');
  report(`  over adding one to ${SMALL}`, addFull / addSmall, '×', { atMost: 2 });
  report('  the same for the first that drop a clip', firstFull / firstSmall, '×', { atMost: 2 });

  const clips = Array.from({ length: count }, (_, n) => ({ value: line(n), createdAt: n }));
  const file = join(tempDir(), 'history.json');
  const [rewrite] = await medians(5, () => writeFileSync(file, JSON.stringify(clips)));
  report('  rewriting them as one JSON file, over that', rewrite / addFull, '×');

  const [pageSmall, pageFull] = await medians(
    ROUNDS / 6,
    ...[small, full].map(
      ({ store }) =>
        () =>
          [true, false].map((pin) => readPage(store, 0, pin, SMALL)),
    ),
  );
  report(`read the view's page of ${count}`, pageFull, 'ms');
  report(`  over that of ${SMALL}`, pageFull / pageSmall, '×', { atMost: 1.5 });

  const queries = ['', 'l', 'load', 'config user', '12345', 'no such words'];
  const searches = await medians(
    9,
    ...queries.map((q) => () => searchClips(full.store, 0, q, SMALL)),
  );
  report("the picker's slowest search", Math.max(...searches), 'ms');
  report(
    'delete them all, leaving no trace',
    await time(() => eraseHistory(full.store, 0, true)),
    'ms',
  );
}

async function window(display: string | undefined): Promise<void> {
  if (display) process.env.DISPLAY = display;
  const me = filled(SMALL);
  process.env.BACKTRAIL_HOME = me.data;
  let onStatus = (): void => {};
  const host = { onStatus: () => onStatus(), onEvents() {} };
  const worker = connectWorker<ClipsWorker>('clips-worker', host);
  await worker.api.start();
  const watching = worker.api.watchClipboard(!!display);
  const state = (): string[] =>
    readdirSync(me.data).map((name) => `${name} ${statSync(join(me.data, name)).mtimeMs}`);
  const before = state();
  await pause(IDLE_MS);
  const written = state().filter((file) => !before.includes(file));
  report('files written by an idle window', written.length, '', { atMost: 0 });

  const delays: number[] = [];
  for (let n = 0; n < 8; n++) {
    await me.run(`PutText from a script ${n}`);
    delays.push(await time(() => new Promise<void>((resolve) => (onStatus = resolve))));
  }
  report("a window hears of another process's clip, at worst", Math.max(...delays), 'ms', {
    atMost: 1000,
  });
  await Promise.all([worker.api.watchClipboard(false), watching]);
  worker.dispose();
}

async function x11(
  display: Awaited<ReturnType<typeof startDisplay>>,
  copies: number,
): Promise<void> {
  const me = filled(FULL);
  const env = { ...me.env, DISPLAY: display.name };
  const watcher = spawn(process.execPath, [CLI, 'clip', '--json', 'watch'], { env });
  await once(watcher.stderr, 'data');
  const lines = createInterface({ input: watcher.stdout });
  const stored = (data: string | Buffer): Promise<number> =>
    time(() => {
      display.copy(data);
      return once(lines, 'line');
    });

  const delays: number[] = [];
  for (let n = 0; n < copies; n++) delays.push(await stored(`one by one ${n}`));
  report('from starting xclip to the store, median', median(delays), 'ms');
  report('  95th percentile', percentile(delays, 95), 'ms', { atMost: 100 });
  report("  a poll's mean wait alone, over the median", PEER_POLL_MS / 2 / median(delays), '×');

  const before = readUnit(me.store, 0).revision;
  for (let n = 0; n < copies; n++) {
    display.copy(`in a burst ${n}`);
    await pause(50);
  }
  await pause(PEER_POLL_MS);
  // Each copy adds a clip and drops one.
  const caught = (readUnit(me.store, 0).revision - before) / 2;
  report(`caught of ${copies} copies 50 ms apart`, caught, '', { atLeast: copies });

  report('skip a 100 MB copy', await stored(Buffer.alloc(100 * 1024 * 1024, 'x')), 'ms');
  report('  the next copy', await stored('after it'), 'ms', { atMost: 100 });
  watcher.kill();
}

export async function run(scale: number): Promise<void> {
  await history(Math.round(FULL * scale));
  const display = which('Xvfb') && which('xclip') ? await startDisplay() : undefined;
  const home = process.env.BACKTRAIL_HOME;
  await window(display?.name).finally(() => (process.env.BACKTRAIL_HOME = home));
  if (!display) return console.log('  X11 skipped: install the packages "xvfb" and "xclip"');
  await x11(display, Math.ceil(50 * scale)).finally(display.stop);
}
