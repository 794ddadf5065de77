// Fails if any files of src/ or shaders/ import each other in a circle. Imports of types count too.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const LANGUAGES = [
  {
    folder: 'src',
    ending: '.ts',
    pattern: /(?:from |import\()'(\.[^']*)\.js'/g,
    resolve: (file, path) => join(dirname(file), path),
  },
  {
    folder: 'shaders',
    ending: '.wgsl',
    pattern: /package::(\w+::\w+)/g,
    resolve: (_, path) => join('shaders', ...path.split('::')),
  },
];

const importsOf = new Map();
for (const { folder, ending, pattern, resolve } of LANGUAGES) {
  for (const name of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(ending))) {
    const file = join(folder, name);
    const paths = Array.from(readFileSync(file, 'utf8').matchAll(pattern), ([, path]) => resolve(file, path) + ending);
    importsOf.set(file, new Set(paths));
  }
}

const checked = new Set();
function check(file, importers) {
  if (importers.includes(file)) {
    console.error(`A circle of imports: ${[...importers.slice(importers.indexOf(file)), file].join(' -> ')}`);
    process.exitCode = 1;
  } else if (!checked.has(file)) {
    for (const imported of importsOf.get(file) ?? []) check(imported, [...importers, file]);
    checked.add(file);
  }
}
for (const file of importsOf.keys()) check(file, []);
