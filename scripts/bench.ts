// npm run bench [-- [--scale N] NAME…]: each bench/NAME.bench.ts, at the usual size or N times it.
import { spawnSync } from 'node:child_process';
import { globSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { cpus } from 'node:os';
import { isolateHome } from '../test/support/sandbox';
import { build } from './lib/bundle';
import { ROOT, runScript } from './lib/project';

/** In a process of its own: one benchmark's heap and compiled code would slow the next. */
function runAlone(name: string, scale: number): boolean {
  const file = JSON.stringify(join(ROOT, 'bench', `${name}.bench.ts`));
  const code = `require(${file}).run(${scale}).then(() => process.exit(0))`;
  const { status } = spawnSync(process.execPath, ['--import', 'tsx', '--eval', code], {
    cwd: ROOT,
    stdio: 'inherit',
  });
  return status === 0;
}

runScript(async () => {
  const { values, positionals } = parseArgs({
    options: { scale: { type: 'string' } },
    allowPositionals: true,
  });
  const all = globSync('bench/*.bench.ts', { cwd: ROOT }).map((file) =>
    basename(file, '.bench.ts'),
  );
  const unknown = positionals.find((name) => !all.includes(name));
  if (unknown) throw new Error(`No benchmark "${unknown}". There are: ${all.join(', ')}.`);
  const scale = Number(values.scale ?? 1);
  if (!(scale > 0)) throw new Error('--scale takes a number above 0, such as 0.1 or 10.');
  await build();
  isolateHome();

  console.log(
    `${cpus().length} × ${cpus()[0]?.model}, ${process.platform}, Node ${process.version}`,
  );
  const failed: string[] = [];
  for (const name of positionals.length > 0 ? positionals : all.sort()) {
    console.log(`\n${name}, at ${scale} times the usual size`);
    const start = performance.now();
    if (!runAlone(name, scale)) failed.push(name);
    console.log(`  (${Math.round((performance.now() - start) / 1000)} s)`);
  }
  if (failed.length > 0) throw new Error(`These benchmarks failed: ${failed.join(', ')}.`);
});
