// Writes src/engine/layouts.ts from the structs and constants of the WGSL, so that no offset is typed by hand.
import { readFileSync, writeFileSync } from 'node:fs';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';

const STRUCTS = {
  RECORD: ['orbit/record', 'Record'],
  SEGMENT: ['ephemeris/segment', 'Segment'],
  JOB: ['kernels/job', 'Job'],
  CONVERSION: ['kernels/short_period', 'Conversion'],
  PARTICLE: ['kernels/close_pairs', 'Particle'],
  SEARCH: ['kernels/close_pairs', 'Search'],
};
const WORD_BYTES = 4;

const sourceOf = (path) => readFileSync(new URL(`../shaders/${path}.wgsl`, import.meta.url), 'utf8');

function structIn(path, name) {
  // The files are WESL. Their structs alone are plain WGSL, but for those that hold another file's types.
  const structs = sourceOf(path)
    .replace(/@if\(\w+\)/g, '')
    .match(/^struct \w+ \{[^}]*\}/gm);
  return new WgslReflect(structs.filter((text) => !/Dual|: Segment/.test(text)).join('\n')).structs.find(
    (struct) => struct.name === name,
  );
}

/** The CPU back end packs words without gaps, so the layout may have none. */
function offsetsOf(struct, start) {
  let end = 0;
  const members = struct.members.map(({ name, offset, size, type }) => {
    if (offset !== end) throw new Error(`${struct.name} has a gap before ${name}`);
    end += size;
    const word = start + offset / WORD_BYTES;
    return `${name}: ${type.isStruct ? offsetsOf(type, word) : word}`;
  });
  if (end !== struct.size) throw new Error(`${struct.name} has a gap at its end`);
  return `{ ${members.join(', ')} }`;
}

const layouts = Object.entries(STRUCTS).map(([constant, [path, name]]) => {
  const struct = structIn(path, name);
  return `/** The word at which each member of \`${name}\` in shaders/${path}.wgsl starts. */
export const ${constant} = ${offsetsOf(struct, 0)} as const;
export const ${constant === 'RECORD' ? 'LONG_' : ''}${constant}_WORDS = ${struct.size / WORD_BYTES};
`;
});
const stages = [...sourceOf('orbit/record').matchAll(/^const (\w+) = (\d+);/gm)].map(([, name, value]) => `${name}: ${value}`);

const { format } = await import('prettier');
const text = `// Written by scripts/reflect-layouts.js at each build.

${layouts.join('\n')}
/** The values of a record's status. */
export const STAGE = { ${stages.join(', ')} } as const;
`;
const target = new URL('../src/engine/layouts.ts', import.meta.url);
const formatted = await format(text, { parser: 'typescript', printWidth: 130 });
// An unchanged file must not wake a watcher.
if (readFileSync(target, 'utf8') !== formatted) writeFileSync(target, formatted);
