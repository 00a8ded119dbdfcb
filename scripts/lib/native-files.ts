// Packages with native files are copied into dist/node_modules rather than bundled. The npm package
// then has no dependencies, which `npm install -g GIT_URL` would lose.
import { cpSync, globSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from './foreign-package';
import { ROOT } from './project';

export const THIS_TARGET = `${process.platform}-${process.arch}`;

/** Each package's files for one target. A target of `*` takes all that the package itself holds. */
function filesOf(target: string): Record<string, string[]> {
  const ptyOnWindows = ['lib/{shared,worker}/*.js', `prebuilds/${target}/conpty/*`];
  return {
    'node-pty': [
      'lib/*.js',
      `prebuilds/${target}/{*.node,spawn-helper}`,
      ...(/^(win32|\*)/.test(target) ? ptyOnWindows : []),
    ],
    '@photostructure/sqlite': ['dist/index.cjs', `prebuilds/${target}/*.node`],
    'node-gyp-build': ['{index,node-gyp-build}.js'],
    // macOS needs no native calls.
    ...(!target.startsWith('darwin') && {
      koffi: ['index.cjs', 'src/koffi/index.cjs', 'src/koffi/src/static.cjs'],
      [`@koromix/koffi-${target === '*' ? THIS_TARGET : target}`]: ['index.js', '*/koffi.node'],
    }),
  };
}

export const NATIVE_PACKAGES = Object.keys(filesOf('*'));

/** Fills `dist/node_modules` in `root`. */
export function copyNativeFiles(root = ROOT, target = '*'): void {
  // VS Code's Linux targets are glibc's; Alpine is a target of its own.
  const isWanted = (file: string): boolean => target === '*' || !file.includes('musl');
  for (const [name, globs] of Object.entries(filesOf(target))) {
    const cwd = packageFolder(name);
    for (const file of globSync(['package.json', 'LICENSE*', ...globs], { cwd }).filter(isWanted))
      cpSync(join(cwd, file), join(root, 'dist/node_modules', name, file));
  }
}
