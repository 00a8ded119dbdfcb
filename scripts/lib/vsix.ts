import { createVSIX } from '@vscode/vsce';
import { cpSync, globSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { version } from '../../package.json';
import { exportTexts } from './bundle';
import { copyNativeFiles, THIS_TARGET } from './native-files';
import { ROOT } from './project';

export { THIS_TARGET };
export const TARGETS = [
  'linux-x64',
  'linux-arm64',
  'darwin-x64',
  'darwin-arm64',
  'win32-x64',
  'win32-arm64',
];

/** Fills `folder` with what .vscodeignore lets through, and the one target's own files. */
function gatherFiles(folder: string, target: string): void {
  const globs = readFileSync(join(ROOT, '.vscodeignore'), 'utf8').match(/(?<=^!)\S+/gm)!;
  if (target.startsWith('darwin')) globs.push('media/macos');
  for (const file of globSync(globs, { cwd: ROOT }))
    cpSync(join(ROOT, file), join(folder, file), { recursive: true });
  copyNativeFiles(folder, target);
  writeFileSync(join(folder, '.vscodeignore'), '.vscodeignore\n');
}

/** Packs the built extension for one target, and returns the file's path. */
export async function writeVsix(target = THIS_TARGET, folder = ROOT): Promise<string> {
  if (!TARGETS.includes(target))
    throw new Error(`No target "${target}". There are: ${TARGETS.join(', ')}.`);
  await exportTexts();
  const scratch = mkdtempSync(join(tmpdir(), 'backtrail-vsix-'));
  const packagePath = join(folder, `backtrail-${target}-${version}.vsix`);
  try {
    // In the project itself, vsce would walk through all of the cache first.
    gatherFiles(scratch, target);
    await createVSIX({
      cwd: scratch,
      target,
      packagePath,
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: false,
    });
  } finally {
    rmSync(scratch, { recursive: true });
  }
  return packagePath;
}
