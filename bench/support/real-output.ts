// Output of real programs on this machine. Made-up logs pack and index quite unlike real ones.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

const PROGRAMS = [
  'find /usr -ls',
  'apt-cache dumpavail',
  'grep -rnI . /usr/include',
  "grep -rnI --include='*.py' --include='*.pm' --include='*.js' . /usr/lib /usr/share | cut -c-300",
  "find /usr/share/doc -name '*.gz' -exec zcat {} + | tr -d '\\0'",
  "find /usr/lib -type f -name '*.so*' -exec nm -DC {} +",
  'find /usr/bin /usr/lib -type f -size +200k -exec objdump -d {} +',
];
const MAX_OUTPUT_BYTES = 4e6;

class Program {
  private readonly child;
  private readonly blocks: AsyncIterator<Buffer>;
  private rest = Buffer.alloc(0);

  constructor(readonly command: string) {
    this.child = spawn(command, {
      shell: true,
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    this.blocks = this.child.stdout[Symbol.asyncIterator]();
  }

  /** Whole lines of at least `bytes`, or nothing once the program has run dry. */
  async read(bytes: number): Promise<string> {
    let end;
    while ((end = this.rest.indexOf('\n', bytes) + 1) === 0) {
      const { value, done } = await this.blocks.next();
      if (done) return '';
      this.rest = Buffer.concat([this.rest, value]);
    }
    const text = this.rest.toString('utf8', 0, end);
    this.rest = this.rest.subarray(end);
    return text;
  }

  async stop(): Promise<void> {
    if (this.child.exitCode !== null) return;
    process.kill(-this.child.pid!);
    await once(this.child, 'exit');
  }
}

/** Commands with their output, about `bytes` in all. Most print little; a few print most of the bytes. */
export async function* realOutput(
  bytes: number,
  random: () => number,
): AsyncGenerator<{ command: string; output: string }> {
  const all = PROGRAMS.map((command) => new Program(command));
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  try {
    for (let running = all, count = 0; bytes > 0 && running.length > 0;) {
      const program = running[Math.floor(random() * running.length)];
      const output = await program.read(
        Math.min(MAX_OUTPUT_BYTES, Math.floor(Math.exp(6.5 + 2.4 * normal()))),
      );
      bytes -= output.length;
      if (output) yield { command: `${program.command} # ${++count}`, output };
      else running = running.filter((each) => each !== program);
    }
  } finally {
    await Promise.all(all.map((program) => program.stop()));
  }
}
