// The relay, recording, beside the last release, util-linux's `script` and a bare pty.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { NO_RELEASE, releasedBuild } from '../test/support/released';
import { CLI, jsonLines, run as runProgram, sandbox, tempDir } from '../test/support/sandbox';
import { median, report, reportBeside, reportRatio, time } from './support/report';
import { PROMPT, TimedShell } from './support/timed-shell';

const MB = 1024 * 1024;
const FLOOD_MB = 30;
/** For the peak of memory, each kind of flood is printed so many times by one command. */
const MEMORY_FLOODS = 6;

const plain = (n: number): string =>
  `[${n}] compiling src/module_${n % 977}/part_${n % 131}.ts in ${n % 89} ms, no problems found\n`;
const FLOODS = {
  text: plain,
  'coloured text': (n: number) => `\x1b[32mok\x1b[0m ${plain(n)}`,
  'progress bars': (n: number) => plain(n).replace('\n', n % 20 ? '\x1b[K\r' : '\n'),
};

/** One way to start bash. Each has a user of its own, since the release cannot open our store. */
class Way {
  private readonly user = sandbox({ '.bashrc': `PS1='${PROMPT}'` });

  constructor(
    private readonly command: string[],
    private readonly cli?: string,
  ) {}

  static console(cli: string): Way {
    return new Way([process.execPath, cli, 'shell', 'bash'], cli);
  }

  async measure(work: (shell: TimedShell) => Promise<number>): Promise<number> {
    const shell = new TimedShell(this.command, this.user);
    const figure = await work(shell);
    await shell.close();
    if (this.cli) await this.checkAndForget(this.cli);
    return figure;
  }

  /** Large output is indexed in the background, which must not slow the next in turn. */
  private async checkAndForget(cli: string): Promise<void> {
    const backtrail = (...args: string[]) =>
      runProgram(process.execPath, [cli, ...args], { env: this.user.env });
    const stored = jsonLines((await backtrail('log', '--json')).stdout);
    if (!stored.some(({ command }) => command === 'exit'))
      throw new Error('The console was not recording.');
    await backtrail('forget', '--all');
  }
}

type Ways = Partial<Record<'bare' | 'script' | 'release' | 'ours', Way>>;

/** The median for each way. They take turns, so that a busy moment falls on them all. */
async function inTurns(ways: Ways, rounds: number, work: (shell: TimedShell) => Promise<number>) {
  const runs = Object.entries(ways).flatMap(([name, way]) =>
    way ? [{ name, way, figures: [] as number[] }] : [],
  );
  for (let round = 0; round < rounds; round++)
    for (const { way, figures } of runs) figures.push(await way.measure(work));
  return Object.fromEntries(runs.map(({ name, figures }) => [name, median(figures)]));
}

/** As when a person types a command, the console's threads have started by then. */
async function settle(shell: TimedShell): Promise<void> {
  await shell.ask('');
  await pause(500);
}

function buildLog(bytes: number, line: (n: number) => string): string {
  const lines: string[] = [];
  for (let n = 0, size = 0; size < bytes; n++) size += lines[lines.push(line(n)) - 1].length;
  return lines.join('');
}

async function measureFloods({ script, release, ours }: Ways, scale: number): Promise<void> {
  const [folder, copies] = [tempDir('floods'), Math.ceil(scale)];
  const cat = (name: string, count: number): string =>
    `(cd '${folder}'; for n in $(seq ${count}); do cat '${name}'; done)\r`;
  for (const [name, line] of Object.entries(FLOODS)) {
    writeFileSync(join(folder, name), buildLog((FLOOD_MB * MB * scale) / copies, line));
    const hasTarget = name !== 'progress bars';
    const rounds = scale === 1 && hasTarget ? 9 : 3;
    const speed = await inTurns({ script, release, ours }, rounds, async (shell) => {
      await settle(shell);
      return (FLOOD_MB * scale * 1000) / (await time(() => shell.ask(cat(name, copies))));
    });
    const title = `${FLOOD_MB * scale} MB of ${name}`;
    const target = hasTarget ? { atLeast: 0.8 } : {};
    reportBeside(title, speed.ours, 'MB/s', ['script', speed.script], target);
    if (release) reportRatio(speed.ours, 'MB/s', ['the release', speed.release], { atLeast: 1 });
  }

  const peak = await inTurns({ release, ours }, 1, async (shell) => {
    await shell.ask('');
    for (const name of Object.keys(FLOODS)) await shell.ask(cat(name, MEMORY_FLOODS * copies));
    // The last flood's tail has been stored by the end of the next command.
    await shell.ask(cat('coloured text', 1));
    await shell.ask('sleep 1\r');
    return shell.peakMegabytes();
  });
  const megabytes = Math.round(FLOOD_MB * scale * MEMORY_FLOODS);
  report(`peak memory, after ${megabytes} MB of each kind`, peak.ours, 'MB', { atMost: 150 });
  if (release) reportRatio(peak.ours, 'MB', ['the release', peak.release]);
}

function reportDelay(name: string, ms: Record<string, number>, atMost?: number): void {
  report(name, ms.ours, 'ms');
  if (ms.release) reportRatio(ms.ours, 'ms', ['the release', ms.release], { atMost: 1 });
  report('  more than in a bare pty', ms.ours - ms.bare, 'ms', { atMost });
  report('  the same for script', ms.script - ms.bare, 'ms');
}

async function measureDelays(ways: Ways, scale: number): Promise<void> {
  const rounds = (usual: number): number => (scale < 1 ? 1 : usual);
  const echo = await inTurns(ways, rounds(5), async (shell) => {
    await settle(shell);
    const times: number[] = [];
    for (let key = 0; key < 200 * scale; key++) {
      times.push(await time(() => shell.ask(key % 2 ? '\x7f' : 'x', key % 2 ? '\b' : 'x')));
      await pause(3);
    }
    return median(times);
  });
  reportDelay("a key's echo", echo, 0.5);

  const start = await inTurns(ways, rounds(11), (shell) => time(() => shell.ask('')));
  reportDelay('the first prompt', start, 200);

  const command = await inTurns(ways, rounds(3), async (shell) => {
    await settle(shell);
    const times: number[] = [];
    for (let n = 0; n < 100 * scale; n++) times.push(await time(() => shell.ask(`: ${n}\r`)));
    return median(times);
  });
  reportDelay('a command that does nothing', command);
}

export async function run(scale: number): Promise<void> {
  const release = releasedBuild();
  if (!release) console.log(`  skipped in part: ${NO_RELEASE}`);
  const ways = {
    bare: new Way(['bash']),
    script: new Way(['script', '-qc', 'bash', '/dev/null']),
    release: release ? Way.console(join(release, 'dist/cli.js')) : undefined,
    ours: Way.console(CLI),
  };
  await measureFloods(ways, scale);
  await measureDelays(ways, scale);
}
