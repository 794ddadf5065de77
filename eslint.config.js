import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of src/ may import only from those before it, types included. */
const LAYERS = ['basics', 'models', 'engine', 'input', 'result', 'analysis', 'output', 'bench', 'web', 'node'];

function forbiddenIn(layer, place) {
  const later = [...LAYERS.slice(place + 1), 'cli', 'explorer'];
  const patterns = [
    {
      regex: `^(\\.\\./)+((${later.join('|')})/|(index|browser|theory|deprecated|internal)\\.js)`,
      message: `${layer} may import only from earlier layers.`,
    },
  ];
  if (layer !== 'node') patterns.push({ regex: '^node:', message: 'This layer must run in a browser too.' });
  if (layer === 'result')
    patterns.push({ regex: '/scenario/(schema|plan)\\.js', message: 'Take plain settings, from input/plan.ts.' });
  return patterns;
}

export default defineConfig(
  { ignores: ['dist/', 'build/', 'out/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**/*.ts'], extends: [typescript.configs.base] },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { property: 'FromTerrestrialTime', message: 'It may never return; use astroTimeOf.' },
      ],
    },
  },
  ...LAYERS.map((layer, place) => ({
    files: [`src/${layer}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: forbiddenIn(layer, place) }] },
  })),
  {
    // The command line and the page use their own entries, internal.ts and browser.ts, and nothing else. What starts the command runs before that can load.
    files: ['src/cli/**/*.ts', 'src/explorer/*.ts'],
    ignores: ['src/cli/main.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex: '^(\\.\\./)+\\w+/' }] }] },
  },
);
