import { createVSIX } from '@vscode/vsce';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { version } from '../../package.json';
import { exportTexts } from './bundle';
import { ROOT } from './project';

export const TARGETS = [
  'linux-x64',
  'linux-arm64',
  'darwin-x64',
  'darwin-arm64',
  'win32-x64',
  'win32-arm64',
];
export const THIS_TARGET = `${process.platform}-${process.arch}`;

function nativeFiles(target: string): string[] {
  const sqlite = `dist/node_modules/@photostructure/sqlite/prebuilds/${target}/*.glibc.node`;
  // There is no console on Windows, so no pty either.
  return target.startsWith('win32')
    ? [sqlite]
    : [sqlite, `dist/node_modules/node-pty/prebuilds/${target}/*`];
}

/** Packs the built extension for one target, and returns the file's path. */
export async function writeVsix(target = THIS_TARGET, folder = ROOT): Promise<string> {
  if (!TARGETS.includes(target))
    throw new Error(`No target "${target}". There are: ${TARGETS.join(', ')}.`);
  await exportTexts();
  const scratch = mkdtempSync(join(tmpdir(), 'backtrail-vsix-'));
  const ignoreFile = join(scratch, 'ignore');
  const packagePath = join(folder, `backtrail-${target}-${version}.vsix`);
  try {
    const included = nativeFiles(target).map((glob) => `!${glob}\n`);
    writeFileSync(
      ignoreFile,
      readFileSync(join(ROOT, '.vscodeignore'), 'utf8') + included.join(''),
    );
    await createVSIX({
      cwd: ROOT,
      target,
      packagePath,
      ignoreFile,
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: false,
    });
  } finally {
    rmSync(scratch, { recursive: true });
  }
  return packagePath;
}
