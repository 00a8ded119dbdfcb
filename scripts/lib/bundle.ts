import { getL10nJson } from '@vscode/l10n-dev';
import * as esbuild from 'esbuild';
import {
  chmodSync,
  existsSync,
  globSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { generateManifest } from './manifest';
import { copyNativeFiles, NATIVE_PACKAGES } from './native-files';
import { ROOT } from './project';

/**
 * Large and seldom needed, so each gets a file of its own, which is not even read until an
 * `await import()` reaches it. So does each `NAME-library.ts`.
 */
const LAZY_PACKAGES = [
  'x11',
  'iconv-lite',
  'chardet',
  'csv-parse',
  'csv-parse/sync',
  'file-type',
  'fzf',
  'ignore',
  'msgpackr',
  'msgpackr/unpack',
];

const lazyName = (path: string): string =>
  path.startsWith('.') ? basename(path) : path.replace('/', '-');

/** Leaves lazy imports out of a bundle, and notes in `found` the entry point of each. */
function lazyImports(found: Record<string, string>): esbuild.Plugin {
  const filter = new RegExp(`^(${LAZY_PACKAGES.join('|')}|\\..*-library)$`);
  return {
    name: 'lazy-imports',
    setup(build) {
      build.onResolve({ filter }, ({ path, resolveDir, importer, kind }) => {
        if (kind === 'entry-point' || importer.includes('node_modules')) return undefined;
        found[lazyName(path)] = path.startsWith('.') ? join(resolveDir, `${path}.ts`) : path;
        return { path: `./${lazyName(path)}.js`, external: true };
      });
    },
  };
}

/** Otherwise each file's `import * as vscode` would copy the whole API. */
const oneVscode: esbuild.Plugin = {
  name: 'one-vscode',
  setup(build) {
    build.onResolve({ filter: /^vscode$/ }, ({ path, namespace }) =>
      namespace === 'shared' ? { path, external: true } : { path, namespace: 'shared' },
    );
    build.onLoad({ filter: /^vscode$/, namespace: 'shared' }, () => ({
      contents: "export * from 'vscode'",
    }));
  },
};

/** The licences of the packages that the bundles hold. */
function thirdPartyNotices(inputs: string[]): string {
  const folders = inputs.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const notice = (folder: string): string => {
    const { name, version, license } = JSON.parse(
      readFileSync(join(ROOT, folder, 'package.json'), 'utf8'),
    );
    const file = readdirSync(join(ROOT, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? readFileSync(join(ROOT, folder, file), 'utf8') : `Licence: ${license}\n`;
    return `== ${name} ${version} ==\n\n${text}`;
  };
  return [...new Set(folders)].sort().map(notice).join('\n');
}

function writeIfChanged(file: string, text: string): void {
  const path = join(ROOT, file);
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Returns the files that went into the bundles. */
async function bundle(
  entryPoints: Record<string, string>,
  plugins: esbuild.Plugin[],
): Promise<string[]> {
  const { metafile } = await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints,
    outdir: 'dist',
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    // A lazy import() of a native package must become require(), which the extension host hooks.
    supported: { 'dynamic-import': false },
    external: NATIVE_PACKAGES,
    sourcemap: 'linked',
    logLevel: 'warning',
    plugins,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

/** Writes the manifest and dist/: the extension, the command, each `NAME-worker.ts`, and what they load lazily. */
export async function build(): Promise<void> {
  for (const [file, text] of Object.entries(generateManifest())) writeIfChanged(file, text);
  rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
  const workers = globSync('src/**/*-worker.ts', { cwd: ROOT });
  const entryPoints = {
    extension: 'src/extension.ts',
    cli: 'src/cli/main.ts',
    ...Object.fromEntries(workers.map((file) => [basename(file, '.ts'), file])),
  };
  const inputs: string[] = [];
  const built = new Set<string>();
  // A library has lazy imports of its own.
  for (let next: Record<string, string> = entryPoints; Object.keys(next).length > 0;) {
    const lazy: Record<string, string> = {};
    inputs.push(...(await bundle(next, [lazyImports(lazy), oneVscode])));
    for (const name of Object.keys(next)) built.add(name);
    next = Object.fromEntries(Object.entries(lazy).filter(([name]) => !built.has(name)));
  }
  writeIfChanged('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices(inputs));
  copyNativeFiles();
  chmodSync(join(ROOT, 'dist/cli.js'), 0o755);
}

/** Writes the English bundle of every `vscode.l10n.t` text, which translations start from. */
export async function exportTexts(): Promise<void> {
  const sources = globSync('src/**/*.ts', { cwd: ROOT }).sort();
  const texts = await getL10nJson(
    sources.map((file) => ({ extension: '.ts', contents: readFileSync(join(ROOT, file), 'utf8') })),
  );
  writeIfChanged('l10n/bundle.l10n.json', JSON.stringify(texts, null, 2) + '\n');
}
