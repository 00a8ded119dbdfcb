// npm run bench [-- [--scale N] NAME…]: each bench/NAME.bench.ts, at the usual size and ten times it.
import { globSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { cpus } from 'node:os';
import { isolateHome } from '../test/support/sandbox';
import { build } from './lib/bundle';
import { ROOT, runScript } from './lib/project';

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
  await build();
  isolateHome();

  console.log(
    `${cpus().length} × ${cpus()[0]?.model}, ${process.platform}, Node ${process.version}`,
  );
  for (const scale of values.scale ? [Number(values.scale)] : [1, 10]) {
    for (const name of positionals.length > 0 ? positionals : all.sort()) {
      console.log(`\n${name}, at ${scale} times the usual size`);
      const { run } = await import(join(ROOT, 'bench', `${name}.bench.ts`));
      await run(scale);
    }
  }
  process.exit(0);
});
