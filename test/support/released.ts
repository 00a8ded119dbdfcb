// The last release, built from git's history: what upgrades start from, and the benchmarks' peer.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, ROOT } from '../../scripts/lib/project';

/** The release that writes store format 1. */
const COMMIT = 'b9e63c1';
export const NO_RELEASE = `git's history lacks the release ${COMMIT}; run "git fetch --unshallow"`;

/** The folder of the built release, or undefined where the history does not reach back to it. */
export function releasedBuild(): string | undefined {
  const folder = join(CACHE, `release-${COMMIT}`);
  if (existsSync(folder)) return folder;
  const archive = spawnSync('git', ['archive', COMMIT], { cwd: ROOT, maxBuffer: Infinity });
  if (archive.status !== 0) return undefined;
  mkdirSync(CACHE, { recursive: true });
  const cwd = mkdtempSync(`${folder}-`);
  try {
    execFileSync('tar', ['-x'], { cwd, input: archive.stdout });
    // Today's packages include all of its own, and the build copies those that it needs to run.
    symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'), 'junction');
    execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts'], { cwd });
    rmSync(join(cwd, 'node_modules'));
    // Another test may have been quicker.
    if (!existsSync(folder)) renameSync(cwd, folder);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
  return folder;
}
