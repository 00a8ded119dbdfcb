// npm test [-- [--grep TEXT] [--bail] FILE|FOLDER…]
import { Mocha } from 'mocha';
import { globSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isolateHome } from '../test/support/sandbox';
import { build } from './lib/bundle';
import { runScript } from './lib/project';

/** A bound on hangs, not a measure of speed. */
const TEST_TIMEOUT_MS = 120_000;

runScript(async () => {
  const { values, positionals } = parseArgs({
    options: { grep: { type: 'string' }, bail: { type: 'boolean' } },
    allowPositionals: true,
  });
  await build();
  isolateHome();

  const mocha = new Mocha({
    timeout: TEST_TIMEOUT_MS,
    slow: 10_000,
    fgrep: values.grep,
    bail: values.bail,
  });
  for (const path of positionals.length > 0 ? positionals : ['test']) {
    const files = statSync(path).isFile() ? [path] : globSync(join(path, '**/*.test.ts')).sort();
    for (const file of files) mocha.addFile(file);
  }
  const runner = mocha.run(() => {
    const { passes, failures, pending } = runner.stats!;
    process.stdout.write(`${passes} passed, ${failures} failed, ${pending} skipped\n`, () =>
      process.exit(failures > 0 || passes + pending === 0 ? 1 : 0),
    );
  });
});
