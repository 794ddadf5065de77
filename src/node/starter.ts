import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, nearestWord, shown } from '../basics/errors.js';
import { keyDescriptions } from '../input/scenario/schema.js';
import { makeFolder, writeText } from './files.js';
import { presetNames, presetPath } from './load.js';
import { packagePath } from './package-files.js';

/** A relative path still holds when a project is moved with its node_modules. */
function schemaAddressFrom(folder: string): string {
  const schema = packagePath('dist', 'scenario.schema.json');
  const path = relative(folder, schema);
  return /^(\.\.|\w:)|\s/.test(path) ? pathToFileURL(schema).href : `./${path.replaceAll(sep, '/')}`;
}

/** Each key that has no comment gets its description. */
function commented(text: string): string {
  const descriptions = keyDescriptions();
  let table = '';
  return text.replace(/^.*$/gm, (line) => {
    const [, isList, name] = /^\[(\[?)([\w.]+)\]/.exec(line) ?? [];
    if (name) table = isList ? `${name}[0].` : `${name}.`;
    const key = /^(\w+) =[^#]*$/.exec(line)?.[1];
    const description = key && descriptions.get(table + key);
    return description ? `${line} # ${description}` : line;
  });
}

/** Writes a preset as a scenario of the user's own, and returns the command that runs it. */
export function writeStarter(preset: string, path: string, force = false): string {
  if (!presetNames().includes(preset)) {
    const meant = nearestWord(preset, presetNames());
    throw new InputError(
      `there is no preset ${shown(preset)}; ${meant ? `did you mean ${meant}?` : `they are ${presetNames().join(', ')}`}`,
    );
  }
  if (existsSync(path) && !force) throw new InputError(`${path} exists; add --force, or choose another --out`);
  const name = basename(path).replace(/\p{Cc}/gu, '?');
  const text = readFileSync(presetPath(preset), 'utf8').replace(
    /(?<=^# +penumbra (map|propagate|lifetime|evolve) )\S+/gm,
    () => name,
  );
  makeFolder(dirname(path));
  writeText(path, [`#:schema ${schemaAddressFrom(resolve(dirname(path)))}\n\n${commented(text)}`]);
  return `${String(/^# +penumbra (\w+)/m.exec(text)?.[1])} ${path}`;
}
