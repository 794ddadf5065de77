import imports, { createNodeResolver } from 'eslint-plugin-import-x';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist/', 'build/', 'out/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { imports },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: { 'imports/no-cycle': ['error', { ignoreExternal: true }] },
  },
  {
    // From scenario to result, the code must run in a browser too.
    files: ['src/**/*.ts'],
    ignores: ['src/node/**', 'src/cli/**', 'src/index.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*', '**/node/*', '**/cli/*'] }] },
  },
  {
    // The command line and the page use the public API and nothing else.
    files: ['src/cli/**/*.ts', 'src/explorer/*.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex: '^(\\.\\./)+\\w+/' }] }] },
  },
);
