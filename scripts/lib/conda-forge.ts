import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';

/** Makes `prefix` anew. `words` are packages, and options such as `--platform`. */
export function installFromCondaForge(prefix: string, ...words: string[]): void {
  rmSync(prefix, { recursive: true, force: true });
  const options = ['--yes', '--quiet', '--override-channels', '--channel', 'conda-forge'];
  execFileSync('micromamba', ['create', ...options, '--prefix', prefix, ...words], {
    stdio: 'pipe',
  });
}
