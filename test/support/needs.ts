import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { writesLogs } from '../../scripts/lib/code-server';
import { which } from '../../scripts/lib/project';
import { isTestShell, testShell } from '../../scripts/lib/test-shells';
import { NO_RELEASE, releasedBuild } from './released';

function skip(context, reason) {
  if (process.env.CI === 'true') throw new Error(reason);
  console.log(`      skipped: ${reason}`);
  context.skip();
}

/** Skips the test or suite unless `program` is on PATH; with CI=true it fails. Returns the path. */
export function needs(context, program, debianPackage = program) {
  return (
    which(program) ?? skip(context, `${program} is missing; install the package "${debianPackage}"`)
  );
}

export function needsLogs(context) {
  if (!writesLogs())
    skip(context, 'code-server was set up without its logger, which needs the package "g++"');
}

/** Skips on Windows, for a test of file modes, symbolic links, signals or Unix programs. */
export function needsUnix(context) {
  if (process.platform === 'win32') context.skip();
}

/** As `needs`, for a name such as `zsh` or `bash 4.4`. */
export function needsShell(context, name) {
  if (!isTestShell(name)) return needs(context, name);
  return testShell(name) ?? skip(context, `${name} is missing; the tests get it with micromamba`);
}

/** The folder of the last release, built. Skips in a clone without its commit, which CI may well be. */
export function needsRelease(context) {
  const folder = releasedBuild();
  if (folder) return folder;
  console.log(`      skipped: ${NO_RELEASE}`);
  context.skip();
}

/** Skips where a process may not have mounts of its own, as in most containers. No package mends that. */
export function needsOwnMounts(context) {
  if (spawnSync('unshare', ['-rm', 'true']).status === 0) return;
  console.log('      skipped: "unshare -rm" is not allowed here');
  context.skip();
}

/** The path of a public reference file. Skips where BACKTRAIL_TEST_DATA is unset. */
export function referenceData(context, path) {
  if (process.env.BACKTRAIL_TEST_DATA) return join(process.env.BACKTRAIL_TEST_DATA, path);
  console.log('      skipped: BACKTRAIL_TEST_DATA does not name the folder of reference data');
  context.skip();
}
