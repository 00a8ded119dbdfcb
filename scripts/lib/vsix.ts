import { createVSIX } from '@vscode/vsce';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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

/** What a target's VSIX holds beyond the list in .vscodeignore. */
function filesOfTarget(target: string): string[] {
  // VS Code's Linux targets are glibc's; Alpine is a target of its own.
  const native = copyNativeFiles(ROOT, target).filter((file) => !file.includes('musl'));
  return target.startsWith('darwin') ? [...native, 'media/macos/**'] : native;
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
    const included = filesOfTarget(target).map((glob) => `!${glob}\n`);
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
