import { readdirSync, readFileSync } from 'node:fs';

/** The licences of this package and of the libraries in a bundle. */
export function licencesOf(metafile) {
  const libraries = new Set(
    Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = ['.', ...libraries].map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name}\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : license}`;
  });
  return notices.join('\n\n----\n\n');
}
