// npm run test:windows [-- [--grep TEXT] [--bail] FILE|FOLDER…]: on Windows itself, or under Wine.
import { isWindows } from '../src/base/system';
import { isolateHome, tempDir } from '../test/support/sandbox';
import { WINDOWS_SUITES } from '../test/windows/suites';
import { build } from './lib/bundle';
import { readTestArguments, runMocha, type TestRun } from './lib/mocha';
import { runScript, which } from './lib/project';
import { copyProject, installWindowsNode, startWine } from './lib/wine';

async function runUnderWine(tests: TestRun): Promise<number> {
  const missing = ['wine', 'micromamba'].filter((program) => !which(program));
  if (missing.length > 0)
    throw new Error(`Install ${missing.join(' and ')} to test for Windows here.`);
  installWindowsNode();
  const project = tempDir('windows');
  await copyProject(project);
  isolateHome();
  // The run inside makes its own folders, on drive C:.
  const env = Object.entries(process.env).filter(
    ([name]) => !/^(BACKTRAIL_(HOME|TEST_(TEMP|REAL_ENV|DATA))|TMPDIR|SHELL|CI)$/.test(name),
  );
  const wine = startWine({ ...Object.fromEntries(env), BACKTRAIL_TEST_WINE: '1' });
  const files = tests.files.map((file) => file.replace(/\.ts$/, '.js'));
  // The first window starts Wine's desktop, which would keep a tested program's pipes open.
  const main = `const { loadWin32, createMessageWindow } = require('./src/clips/sources/windows/win32');
    loadWin32().then(createMessageWindow)
      .then(() => require('./scripts/lib/mocha').runMocha(JSON.parse(process.argv[1])))`;
  try {
    return await wine.node(project, ['-e', main, JSON.stringify({ ...tests, files })]);
  } finally {
    wine.stop();
  }
}

runScript(async () => {
  const tests = readTestArguments(WINDOWS_SUITES);
  await build();
  if (isWindows) runMocha(tests);
  else process.exitCode = await runUnderWine(tests);
});
