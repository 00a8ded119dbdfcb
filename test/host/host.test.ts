// Starts the suite that runs inside a real extension host, and repeats its results here.
// HOST_TEST_GREP=TEXT runs only the tests whose titles hold TEXT.
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import * as esbuild from 'esbuild';
import { Test } from 'mocha';
import assert from 'node:assert/strict';
import { existsSync, globSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CACHE, ROOT, which } from '../../scripts/lib/project';
import { needs } from '../support/needs';
import { REAL_ENV, sandbox, tempDir } from '../support/sandbox';
import { until } from '../support/until';
import { SETUP_TIMEOUT_MS, Workbench } from '../support/workbench';

/** An installed desktop VS Code that can open a window. */
function installedCode() {
  const command = which('code');
  if (!command || (process.platform === 'linux' && !REAL_ENV.DISPLAY)) return undefined;
  const bin = dirname(realpathSync(command));
  return ['../code', '../Code.exe', '../../../MacOS/Code', '../../../MacOS/Electron']
    .map((path) => join(bin, path))
    .find((path) => existsSync(path));
}

/** BACKTRAIL_DESKTOP_VSCODE names a version to download, such as `stable`. Without it nothing is. */
function desktopCode() {
  const version = process.env.BACKTRAIL_DESKTOP_VSCODE;
  const cachePath = join(CACHE, 'desktop-vscode');
  return version ? downloadAndUnzipVSCode({ version, cachePath }) : installedCode();
}

async function bundleSuites() {
  const outdir = tempDir('host');
  symlinkSync(join(ROOT, 'node_modules'), join(outdir, 'node_modules'), 'junction');
  await esbuild.build({
    entryPoints: [join(__dirname, 'index.ts'), ...globSync(join(__dirname, '*.host.ts'))],
    outdir,
    bundle: true,
    platform: 'node',
    packages: 'external',
    // The helpers find the project from their own folder, two levels below it.
    define: { __dirname: JSON.stringify(__dirname), OUTDIR: JSON.stringify(outdir) },
  });
  return outdir;
}

describe('inside the extension host', function () {
  const reported = describe('the suite reports', () => {});

  it('runs the suite to its end', async function () {
    this.timeout(SETUP_TIMEOUT_MS);
    const outdir = await bundleSuites();
    const [tests, resultFile] = [join(outdir, 'index.js'), join(outdir, 'results.json')];
    const desktop = await desktopCode();
    if (desktop) {
      await runTests({
        vscodeExecutablePath: desktop,
        extensionDevelopmentPath: ROOT,
        extensionTestsPath: tests,
        extensionTestsEnv: {
          ...sandbox().env,
          DISPLAY: REAL_ENV.DISPLAY,
          XAUTHORITY: REAL_ENV.XAUTHORITY,
        },
        launchArgs: [
          tempDir('project'),
          '--user-data-dir',
          tempDir(),
          '--extensions-dir',
          tempDir(),
        ],
      });
    } else {
      needs(this, 'chromium');
      const code = new Workbench();
      try {
        await code.start({ hostTests: { extension: ROOT, tests } });
        await until(() => existsSync(resultFile), 'the result file', 240_000);
      } finally {
        await code.stop();
      }
    }

    const results = JSON.parse(readFileSync(resultFile, 'utf8'));
    assert.ok(results.length > 0);
    for (const { title, state, stack } of results) {
      const body = () => assert.equal(state, 'pass', stack);
      reported.addTest(new Test(title, state === 'skip' ? undefined : body));
    }
  });
});
