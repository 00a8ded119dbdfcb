// npm installs native packages for this platform only. These are the other platforms'.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isWindows } from '../../src/base/system';
import { CACHE, ROOT } from './project';

/** The folder of a package of the lock file, fetched into the cache if npm has left it out. */
export function packageFolder(name: string): string {
  const installed = join(ROOT, 'node_modules', name);
  if (existsSync(installed)) return installed;
  const lock = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const { version, integrity } = lock.packages[`node_modules/${name}`];
  const folder = join(CACHE, 'packages', `${name}@${version}`);
  if (existsSync(folder)) return folder;

  const cwd = `${folder}.partial`;
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  execFileSync('npm', ['pack', `${name}@${version}`, '--pack-destination=.'], {
    cwd,
    stdio: 'pipe',
    shell: isWindows,
  });
  const [archive] = readdirSync(cwd);
  const digest = createHash('sha512')
    .update(readFileSync(join(cwd, archive)))
    .digest('base64');
  if (`sha512-${digest}` !== integrity)
    throw new Error(`${name} ${version} is not the package that the lock file names.`);
  execFileSync('tar', ['xzf', archive], { cwd });
  renameSync(join(cwd, 'package'), folder);
  rmSync(cwd, { recursive: true });
  return folder;
}
