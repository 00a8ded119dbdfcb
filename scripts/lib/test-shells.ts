// The shells and versions that Debian lacks, from conda-forge, each in a folder of the cache.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installFromCondaForge } from './conda-forge';
import { CACHE, which } from './project';

const PACKAGES = {
  'bash 4.4': { spec: 'bash=4.4.18', program: 'bash' },
  'bash 5.0': { spec: 'bash=5.0.018', program: 'bash' },
  'fish 4': { spec: 'fish=4.6.0', program: 'fish' },
  starship: { spec: 'starship=1.24.2', program: 'starship' },
  pwsh: { spec: 'powershell=7.6.6', program: 'pwsh' },
  nu: { spec: 'nushell=0.111.0', program: 'nu' },
};

export type TestShell = keyof typeof PACKAGES;

export const isTestShell = (name: string): name is TestShell => name in PACKAGES;

const prefixOf = (name: TestShell): string =>
  join(CACHE, 'shells', PACKAGES[name].spec.replace('=', '-'));

/** The program's path, if it has been installed. */
export function testShell(name: TestShell): string | undefined {
  const isInstalled = existsSync(join(prefixOf(name), '.installed'));
  return isInstalled ? join(prefixOf(name), 'bin', PACKAGES[name].program) : undefined;
}

/** Does nothing without micromamba; the suites that need these programs are then skipped. */
export function installTestShells(): void {
  if (process.platform !== 'linux' || !which('micromamba')) return;
  for (const name of Object.keys(PACKAGES).filter(isTestShell)) {
    if (testShell(name)) continue;
    const prefix = prefixOf(name);
    console.log(`Installing ${PACKAGES[name].spec} in ${prefix}, once.`);
    try {
      installFromCondaForge(prefix, PACKAGES[name].spec);
      writeFileSync(join(prefix, '.installed'), '');
    } catch (error) {
      console.log(`That failed, and its tests cannot run. ${(error as Error).message}`);
    }
  }
}
