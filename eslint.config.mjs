import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { noImportCircles } from './scripts/lib/no-import-circles.mjs';

/** Each folder of src/, and the other folders that it may import. */
const FOUNDATIONS = ['trail', 'iff', 'readargs', 'base'];
const FEATURES = ['console', 'clips', 'translate'];
const LAYERS = {
  vscode: [...FEATURES, ...FOUNDATIONS],
  cli: [...FEATURES, ...FOUNDATIONS],
  console: FOUNDATIONS,
  clips: FOUNDATIONS,
  translate: FOUNDATIONS,
  trail: ['base'],
  iff: ['base'],
  readargs: ['base'],
  base: [],
};

function layerRule(layer, depth) {
  const allowed = LAYERS[layer];
  const barred = Object.keys(LAYERS).filter((name) => name !== layer && !allowed.includes(name));
  const source = `^(\\.\\.\\x2f){${depth}}(${barred.join('|')})(\\x2f|$)${layer === 'vscode' ? '' : '|^vscode$'}`;
  const message = `src/${layer} may import only: ${allowed.join(', ') || 'itself'}.`;
  return {
    files: [`src/${layer}/${'*/'.repeat(depth - 1)}*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: source, message }] }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${source}/]`, message },
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist/', '.cache/'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.mocha } },
    plugins: { backtrail: { rules: { 'no-import-circles': noImportCircles } } },
    rules: {
      'backtrail/no-import-circles': 'error',
      eqeqeq: 'error',
      // Escape sequences are this project's subject.
      'no-control-regex': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['src/trail/store/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ regex: '/search', message: 'The store knows nothing of its index.' }] },
      ],
    },
  },
  Object.keys(LAYERS).flatMap((layer) => [1, 2, 3, 4].map((depth) => layerRule(layer, depth))),
);
