// Finds the Node 24 that the tools run on. It is loaded by whichever Node the user has.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

/** False where micromamba is missing or cannot fetch Node. */
function linkCondaForge(modules, link) {
  if (process.platform === 'win32') return false;
  const prefix = join(modules, '.conda-node');
  rmSync(prefix, { recursive: true, force: true });
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  const { status, error } = spawnSync(
    'micromamba',
    ['create', '--yes', '--quiet', '--prefix', prefix, ...channel, 'nodejs=24'],
    { stdio: ['ignore', 2, 2] },
  );
  if (status !== 0) {
    if (!error) console.error("micromamba could not install Node 24; taking npm's `node` package.");
    return false;
  }
  // Only the link goes on PATH: the build's own folder would shadow the user's npm and openssl.
  rmSync(link, { force: true });
  symlinkSync('../.conda-node/bin/node', link);
  return true;
}

/**
 * npm's `node` package is not from Node's makers, so it is the second choice.
 * Either way `.bin/node` leads to the choice, which gives it to every npm script.
 */
export function toolsNode(modules, npm) {
  const node = join(modules, process.platform === 'win32' ? 'node/bin/node.exe' : '.bin/node');
  if (!existsSync(node) && !linkCondaForge(modules, node))
    npm('rebuild', 'node', '--ignore-scripts=false');
  return node;
}
