// npm test [-- [--grep TEXT] [--bail] [--jobs N] FILE|FOLDER…]
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { build, exportTexts } from './lib/bundle';
import { installCodeServer } from './lib/code-server';
import { packageFolder } from './lib/foreign-package';
import { readTestArguments, runMocha } from './lib/mocha';
import { runScript, which } from './lib/project';
import { installTestShells } from './lib/test-shells';

const MAX_JOBS = 4;

const needsVsCode = (file: string): boolean => /test.(workbench|host)/.test(file);

/** Taking turns keeps two VS Codes from running at once for most of the time. */
function inTurns(files: string[]): string[] {
  const [heavy, light] = [files.filter(needsVsCode), files.filter((file) => !needsVsCode(file))];
  const share = Math.ceil(light.length / (heavy.length + 1));
  return [...heavy.flatMap((file) => [file, ...light.splice(0, share)]), ...light];
}

runScript(async () => {
  const {
    files,
    jobs = Math.min(MAX_JOBS, availableParallelism()),
    ...options
  } = readTestArguments(['test']);
  await build();
  if (files.some(needsVsCode)) {
    await exportTexts();
    if (which('chromium') && !process.env.BACKTRAIL_DESKTOP_VSCODE) installCodeServer();
  }
  // The test of the VSIX needs it, and only here does npm still see the user's settings.
  if (files.includes(join('test', 'install.test.ts'))) packageFolder('@koromix/koffi-win32-x64');
  if (files.some((file) => /test.(console|workbench)/.test(file))) installTestShells();
  runMocha({ ...options, files: inTurns(files), jobs });
});
