// Runs each page's commands in order, in a folder of its own and at a small size.
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { publicFile, ROOT, testWith } from '../support/machine.js';
import { penumbra, scratch } from '../support/running.js';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

/** Those of the blocks of shell, and of the gallery's tables. */
function commandsIn(text) {
  const blocks = Array.from(text.matchAll(/```sh\n([^]*?)```/g), ([, block]) => block.replaceAll('\\\n', '').split('\n'));
  const lines = [...blocks.flat(), ...(text.match(/(?<=^\| `)penumbra [^`]*(?=`.*<img)/gm) ?? [])];
  const commands = lines.flatMap((line) => /\bpenumbra (.*?)( +#.*)?$/.exec(line)?.[1] ?? []);
  return commands.map((command) => Array.from(command.matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word));
}

/** Of a flag that is given twice, the last counts. */
function small(words) {
  const given = (flag) => (words.includes(flag) ? words[words.indexOf(flag) + 1] : undefined);
  const years = (usual) => ['--years', String(given('--years') ? given('--years') / 100 : usual)];
  const device = given('--adapter') ? [] : ['--backend', 'simd', '--threads', '1'];
  const flags = {
    map: ['--size', '6x6', '--format', 'svg', ...years(0.5), ...device],
    propagate: [...(given('--sample') ? [] : years(0.5)), ...device],
    lifetime: ['--draws', '16', ...device],
    evolve: ['--runs', '2', '--years', '0.05', ...device],
    bench: given('--compare') ? [] : ['--seconds', '0.01', ...device],
    explore: ['--out', 'site'],
  };
  return [...words, ...(flags[words[0]] ?? [])];
}

for (const page of PAGES.filter((one) => commandsIn(textOf(one)).length > 0)) {
  const text = textOf(page);
  const catalogues = [...new Set(text.match(/\b(spacetrack|satcat|properties)-20[\w.-]*(gz|csv)/g) ?? [])];
  testWith(
    [...(catalogues.length ? ['public files'] : []), ...(text.includes('--adapter 0') ? ['webgpu'] : [])],
    `the commands of ${page} run`,
    async () => {
      const files = Array.from(text.matchAll(/[Ss]ave this as `(.*?)`[^]*?```\w+\n([^]*?)```/g), ([, name, content]) => [
        name,
        content,
      ]);
      const cwd = scratch(Object.fromEntries(files));
      symlinkSync(join(ROOT, 'examples'), join(cwd, 'examples'));
      for (const name of catalogues) symlinkSync(publicFile('catalogues', name), join(cwd, name));
      for (const words of commandsIn(text)) {
        const { status, stderr } = await penumbra(small(words), { cwd });
        expect(status, `penumbra ${words.join(' ')}\n${stderr}`).toBe(0);
      }
    },
  );
}

const anchorsOf = (text) =>
  Array.from(text.matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('the links and pictures of %s exist', (page) => {
  const targets = Array.from(textOf(page).matchAll(/(?:\]\(|src=")(?!https:)([^)"#\s]*)#?([^)"\s]*)[)"]/g));
  const broken = targets.filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(textOf(path)).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
