// What `npm run test:windows` runs. Tests of pure computation are left out, since Wine is slow.

export const WINDOWS_SUITES = [
  'test/base',
  'test/windows',
  'test/console/detached.test.ts',
  ...['capture', 'cli', 'script'].map((name) => `test/clips/${name}.test.ts`),
  ...['cli', 'commands', 'import', 'privacy', 'store'].map((name) => `test/trail/${name}.test.ts`),
  ...['cli', 'journal'].map((name) => `test/translate/${name}.test.ts`),
];
