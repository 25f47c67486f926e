import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

// A folder may import only from those before it.
const layers = [
  'support',
  'kernels',
  'bytes',
  'text',
  'notation',
  'storage',
  'analysis',
  'grid',
  'formats',
  'structure',
  'images',
  'patches',
  'code',
  'editor',
  'terminal',
  'ui',
  'cli',
];

function importRules(layer, index) {
  const patterns = layers.slice(index + 1).map((later) => ({
    regex: `^(\\.\\./)+${later}/`,
    message: `${layer}/ comes before ${later}/: see docs/architecture.md.`,
  }));
  if (layer !== 'ui')
    patterns.push({ regex: '^(ink|ink-text-input|react)$', message: 'Only ui/ uses Ink and React.' });
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function editorCoreRules() {
  const { rules } = importRules('editor', layers.indexOf('editor'));
  rules['no-restricted-imports'][1].patterns.push({
    regex: '/features/',
    message: 'The core names no feature.',
  });
  return { files: ['src/editor/core/**'], rules };
}

// Node would mangle a name that is not UTF-8, so calls that take a path go through support/fs.ts.
const pathCalls = {
  regex: '^(node:)?fs(/promises)?$',
  allowImportNamePattern: '^(constants|createReadStream|(close|readv?|writev?|f[a-z]+)(Sync)?)$',
  allowTypeImports: true,
  message: 'Import calls that take a path from support/fs.ts.',
};

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { process: 'readonly', URL: 'readonly', console: 'readonly' } },
    // Matching control characters is much of what this program does.
    rules: { 'no-control-regex': 'off', eqeqeq: 'error' },
  },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs', globals: { __dirname: 'readonly', setImmediate: 'readonly' } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['src/**'],
    ignores: ['src/support/fs.ts', 'src/support/packages.ts'],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [pathCalls] }] },
  },
  layers.map(importRules),
  editorCoreRules(),
);
