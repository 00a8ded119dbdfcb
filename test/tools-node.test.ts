import assert from 'node:assert/strict';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../scripts/lib/project';
import { run, tempDir, writeFiles } from './support/sandbox';

const CHOOSE = `const { toolsNode } = await import(process.argv[1]);
toolsNode(process.argv[2], (...words) => console.log('npm', ...words));`;
const INSTALLS = `all="$*"; while [ "$1" != --prefix ]; do shift; done
/bin/mkdir -p "$2/bin"; echo "$all" > "$2/bin/node"`;
const FALLBACK = 'npm rebuild node --ignore-scripts=false\n';

/** Chooses a Node with only a stand-in for micromamba on PATH, or nothing at all. */
async function choose(micromamba, files = { '.bin/tsc': '' }) {
  const modules = writeFiles(tempDir("it's modules"), files);
  const PATH = tempDir('bin');
  if (micromamba) {
    writeFiles(PATH, { micromamba: `#!/bin/sh\n${micromamba}\n` });
    chmodSync(join(PATH, 'micromamba'), 0o755);
  }
  const source = join(ROOT, 'scripts/lib/tools-node.mjs');
  const args = ['--input-type=module', '--eval', CHOOSE, source, modules];
  const { stdout, stderr } = await run(process.execPath, args, { env: { PATH } });
  return { stdout, stderr, node: () => readFileSync(join(modules, '.bin/node'), 'utf8') };
}

describe("the tools' Node", () => {
  it('comes from conda-forge and no other channel, where there is micromamba', async () => {
    const { stdout, node } = await choose(INSTALLS);
    assert.match(node(), / --override-channels --channel conda-forge nodejs=24\n$/);
    assert.equal(stdout, '');
  });

  it('comes from npm where there is no micromamba', async () => {
    const { stdout, stderr } = await choose(undefined);
    assert.deepEqual([stdout, stderr], [FALLBACK, '']);
  });

  it('comes from npm where micromamba fails, and says so', async () => {
    const { stdout, stderr } = await choose('exit 1');
    assert.equal(stdout, FALLBACK);
    assert.match(stderr, /^micromamba could not install Node 24/);
  });

  it('is installed once', async () => {
    const { stdout, node } = await choose(INSTALLS, { '.bin/node': 'the first' });
    assert.deepEqual([stdout, node()], ['', 'the first']);
  });
});
