import { Mocha } from 'mocha';
import { globSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isolateHome } from '../../test/support/sandbox';

/** A bound on hangs, not a measure of speed. */
const TEST_TIMEOUT_MS = 180_000;

export interface TestRun {
  files: string[];
  grep?: string;
  bail?: boolean;
  jobs?: number;
}

/** `[--grep TEXT] [--bail] [--jobs N] FILE|FOLDER…`, with `usual` where no file is named. */
export function readTestArguments(usual: string[]): TestRun {
  const { values, positionals } = parseArgs({
    options: { grep: { type: 'string' }, bail: { type: 'boolean' }, jobs: { type: 'string' } },
    allowPositionals: true,
  });
  const files = (positionals.length > 0 ? positionals : usual).flatMap((path) =>
    statSync(path).isFile() ? [path] : globSync(join(path, '**/*.test.ts')).sort(),
  );
  return { ...values, files, jobs: values.jobs ? Number(values.jobs) : undefined };
}

/** Runs the tests away from the user's files, and ends this process with their result. */
export function runMocha({ files, grep, bail, jobs = 1 }: TestRun): void {
  isolateHome();
  const parallel = Math.min(jobs, files.length) > 1;
  const mocha = new Mocha({
    timeout: TEST_TIMEOUT_MS,
    slow: 10_000,
    fgrep: grep,
    bail,
    parallel,
    jobs,
  });
  for (const file of files) mocha.addFile(file);
  const runner = mocha.run(() => {
    const { passes, failures, pending } = runner.stats!;
    process.stdout.write(`${passes} passed, ${failures} failed, ${pending} skipped\n`, () =>
      process.exit(failures > 0 || passes + pending === 0 ? 1 : 0),
    );
  });
}
