// npm test [-- [--grep TEXT] [--bail] [--jobs N] FILE|FOLDER…]
import { Mocha } from 'mocha';
import { globSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isolateHome } from '../test/support/sandbox';
import { build, exportTexts } from './lib/bundle';
import { installCodeServer } from './lib/code-server';
import { runScript, which } from './lib/project';

/** A bound on hangs, not a measure of speed. */
const TEST_TIMEOUT_MS = 180_000;
const MAX_JOBS = 4;

const needsVsCode = (file: string): boolean => /test.(workbench|host)/.test(file);

runScript(async () => {
  const { values, positionals } = parseArgs({
    options: { grep: { type: 'string' }, bail: { type: 'boolean' }, jobs: { type: 'string' } },
    allowPositionals: true,
  });
  const files = (positionals.length > 0 ? positionals : ['test']).flatMap((path) =>
    statSync(path).isFile() ? [path] : globSync(join(path, '**/*.test.ts')).sort(),
  );
  await build();
  if (files.some(needsVsCode) && which('chromium')) {
    await exportTexts();
    installCodeServer();
  }
  isolateHome();

  const jobs = Math.min(
    files.length,
    Number(values.jobs ?? Math.min(MAX_JOBS, availableParallelism())),
  );
  const mocha = new Mocha({
    timeout: TEST_TIMEOUT_MS,
    slow: 10_000,
    fgrep: values.grep,
    bail: values.bail,
    parallel: jobs > 1,
    jobs,
  });
  // Taking turns keeps two VS Codes from running at once for most of the time.
  const [heavy, light] = [files.filter(needsVsCode), files.filter((file) => !needsVsCode(file))];
  const share = Math.ceil(light.length / (heavy.length + 1));
  for (const file of heavy)
    [file, ...light.splice(0, share)].forEach((next) => mocha.addFile(next));
  for (const file of light) mocha.addFile(file);

  const runner = mocha.run(() => {
    const { passes, failures, pending } = runner.stats!;
    process.stdout.write(`${passes} passed, ${failures} failed, ${pending} skipped\n`, () =>
      process.exit(failures > 0 || passes + pending === 0 ? 1 : 0),
    );
  });
});
