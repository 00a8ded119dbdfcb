// The relay, recording, beside util-linux's `script` and a bare pty.
import * as pty from 'node-pty';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, jsonLines, sandbox } from '../test/support/sandbox';
import { median, report, time } from './support/report';

const MB = 1024 * 1024;
const PROMPT = 'READY> ';
const WAYS = {
  bare: ['bash', []],
  script: ['script', ['-qc', 'bash', '/dev/null']],
  backtrail: [process.execPath, [CLI, 'shell', 'bash']],
} as const;
type Way = keyof typeof WAYS;

class Shell {
  private readonly child: pty.IPty;
  private tail = '';
  private waiting?: [string, () => void];

  constructor(way: Way, user: ReturnType<typeof sandbox>) {
    const [program, args] = WAYS[way];
    this.child = pty.spawn(program, [...args], {
      cols: 120,
      rows: 40,
      cwd: user.home,
      env: user.env,
      encoding: null,
    });
    this.child.onData((bytes) => {
      this.tail =
        this.tail.slice(-100) +
        Buffer.prototype.toString.call(bytes, 'latin1', Math.max(0, bytes.length - 300));
      if (this.waiting && this.tail.includes(this.waiting[0])) this.waiting[1]();
    });
  }

  /** Sends keys, and waits for `text`. */
  ask(keys: string, text = PROMPT): Promise<void> {
    this.tail = '';
    return new Promise((resolve) => {
      this.waiting = [text, resolve];
      this.child.write(keys);
    });
  }

  peakMegabytes(): number {
    return (
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${this.child.pid}/status`, 'utf8'))![1]) /
      1024
    );
  }

  close(): Promise<unknown> {
    this.child.write('\x15exit\r');
    return new Promise((resolve) => this.child.onExit(resolve));
  }
}

function buildLog(bytes: number, line: (n: number) => string): string {
  const lines: string[] = [];
  for (let n = 0, size = 0; size < bytes; n++) size += lines[lines.push(line(n)) - 1].length;
  return lines.join('');
}

export async function run(scale: number): Promise<void> {
  const user = sandbox({ '.bashrc': `PS1='${PROMPT}'` });
  const plain = (n: number): string =>
    `[${n}] compiling src/module_${n % 977}/part_${n % 131}.ts in ${n % 89} ms, no problems found\n`;
  const inputs = {
    text: plain,
    'coloured text': (n: number) => `\x1b[32mok\x1b[0m ${plain(n)}`,
    'progress bars': (n: number) => plain(n).replace('\n', n % 20 ? '\x1b[K\r' : '\n'),
  };

  /** Large output is indexed in the background, which must not slow the next in turn. */
  async function checkAndForget(): Promise<void> {
    const stored = jsonLines((await user.cli(['log', '--json'])).stdout);
    if (!stored.some(({ command }) => command === 'exit'))
      throw new Error('The console was not recording.');
    await user.cli(['forget', '--all']);
  }

  /** Takes turns between the ways, so that a busy moment falls on them all. */
  async function compare(
    rounds: number,
    measure: (shell: Shell) => Promise<number>,
  ): Promise<Record<Way, number>> {
    const figures = { bare: [], script: [], backtrail: [] } as Record<Way, number[]>;
    for (let round = 0; round < rounds; round++) {
      for (const way of Object.keys(WAYS) as Way[]) {
        const shell = new Shell(way, user);
        figures[way].push(await measure(shell));
        await shell.close();
        if (way === 'backtrail') await checkAndForget();
      }
    }
    return {
      bare: median(figures.bare),
      script: median(figures.script),
      backtrail: median(figures.backtrail),
    };
  }

  for (const [name, line] of Object.entries(inputs)) {
    writeFileSync(join(user.home, name), buildLog(30 * MB, line));
    const speed = await compare(scale > 1 ? 3 : 11, async (shell) => {
      await shell.ask('');
      // As when a person types the command, the console's threads have started by then.
      await new Promise((resolve) => setTimeout(resolve, 500));
      return (
        (30 * scale * 1000) / (await time(() => shell.ask(`cat ${`'${name}' `.repeat(scale)}\r`)))
      );
    });
    for (const way of Object.keys(WAYS) as Way[])
      report(`${30 * scale} MB of ${name}: ${way}`, speed[way], 'MB/s');
    report(
      `${30 * scale} MB of ${name}: backtrail / script`,
      speed.backtrail / speed.script,
      '×',
      name === 'text' ? { atLeast: 0.7 } : {},
    );
  }

  const echo = await compare(3, async (shell) => {
    await shell.ask('');
    const times: number[] = [];
    for (let key = 0; key < 300 * scale; key++) {
      times.push(await time(() => shell.ask(key % 2 ? '\x7f' : 'x', key % 2 ? '\b' : 'x')));
      await new Promise((resolve) => setTimeout(resolve, 3));
    }
    return median(times);
  });
  report("added to a key's echo: script", echo.script - echo.bare, 'ms');
  report("added to a key's echo: backtrail", echo.backtrail - echo.bare, 'ms', { atMost: 0.5 });

  const start = await compare(9, (shell) => time(() => shell.ask('')));
  report('added to the first prompt: script', start.script - start.bare, 'ms');
  report('added to the first prompt: backtrail', start.backtrail - start.bare, 'ms', {
    atMost: 200,
  });

  const command = await compare(1, async (shell) => {
    await shell.ask('');
    const times: number[] = [];
    for (let n = 0; n < 100 * scale; n++) times.push(await time(() => shell.ask(`: ${n}\r`)));
    return median(times);
  });
  report('added to a command in bash: backtrail', command.backtrail - command.bare, 'ms');

  const shell = new Shell('backtrail', user);
  await shell.ask('');
  const flood = (files: number): Promise<void> =>
    shell.ask(`for n in $(seq ${files}); do cat text; done\r`);
  await flood(4);
  const early = shell.peakMegabytes();
  await flood(34 * scale);
  await flood(1);
  report('peak memory after 120 MB of output', early, 'MB');
  report(`peak memory after ${scale} GB more`, shell.peakMegabytes(), 'MB', { atMost: 150 });
  await shell.close();
}
