import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as deprecated from '../src/deprecated.js';
import * as library from '../src/index.js';
import * as theory from '../src/theory.js';
import { ROOT } from './support/machine.js';
import { scratch, start } from './support/running.js';

const PAGE = readFileSync(join(ROOT, 'docs', 'library.md'), 'utf8');
const EXAMPLES = Array.from(PAGE.matchAll(/```js\n([^]*?)```/g), ([, code]) => code);

test.each(EXAMPLES)('example %# of docs/library.md prints what it says', async (code) => {
  const cwd = scratch({ 'main.mjs': code });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules', 'penumbra-orbits'), 'junction');
  const { stdout, stderr } = await start(process.execPath, ['main.mjs'], { cwd });
  expect([stdout.trim(), stderr]).toEqual([/\/\/ (.*)\n$/.exec(code)[1], '']);
});

test('every export is in the docs, and few are not deprecated', () => {
  const pages = PAGE + readFileSync(join(ROOT, 'docs', 'upgrading.md'), 'utf8');
  expect(Object.keys({ ...library, ...theory }).filter((name) => !new RegExp(`\`${name}[(\`]`).test(pages))).toEqual([]);
  expect(Object.keys(library).filter((name) => !(name in deprecated))).toHaveLength(17);
});

test('every released export is still there', () => {
  const released = readFileSync(join(ROOT, 'test', 'fixtures', 'format-2', 'exports.txt'), 'utf8')
    .trim()
    .split('\n');
  expect(Object.keys(library)).toEqual(expect.arrayContaining(released));
});
