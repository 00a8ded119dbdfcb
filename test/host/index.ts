// Runs inside the extension host. The suites, test/host/*.host.ts, are bundled beside this file.
import { Mocha } from 'mocha';
import { readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The folder of the bundles; the bundler fills it in. */
declare const OUTDIR: string;

export async function run() {
  const mocha = new Mocha({ timeout: 60_000, reporter: 'min', fgrep: process.env.HOST_TEST_GREP });
  for (const file of readdirSync(OUTDIR).sort()) {
    if (file.endsWith('.host.js')) mocha.addFile(join(OUTDIR, file));
  }
  const results = [];
  const note = (state) => (test, error?) =>
    results.push({ title: test.fullTitle(), state, stack: error?.stack });
  await new Promise((resolve) => {
    mocha
      .run(resolve)
      .on('pass', note('pass'))
      .on('fail', note('fail'))
      .on('pending', note('skip'));
  }).catch((error) =>
    results.push({ title: 'loading the suites', state: 'fail', stack: error.stack }),
  );
  writeFileSync(join(OUTDIR, 'partial.json'), JSON.stringify(results));
  renameSync(join(OUTDIR, 'partial.json'), join(OUTDIR, 'results.json'));
}
