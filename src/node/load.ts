import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { at, InputError } from '../basics/errors.js';
import { isScenario } from '../input/readers/catalogue.js';
import { isNpy } from '../input/readers/npy.js';
import { decodeText } from '../input/readers/text.js';
import type { ScenarioInput } from '../input/scenario/schema.js';
import { parseScenarioText, withOverrides } from '../input/scenario/source.js';
import { readInput, unzipped } from './files.js';
import { packagePath } from './package-files.js';

export function presetNames(): string[] {
  return readdirSync(packagePath('examples')).flatMap((file) => (file.endsWith('.toml') ? [file.slice(0, -5)] : []));
}

export const presetPath = (name: string): string => packagePath('examples', `${name}.toml`);

/**
 * Reads a preset, a scenario file or a catalogue, which it tells apart by content. `-` is standard input.
 * The scenario is checked when it is run.
 * @example withOverrides(loadScenario('geo'), [['years', 10]])
 */
export function loadScenario(source: string, onWarning?: (message: string) => void): ScenarioInput {
  const isFile = source === '-' || (existsSync(source) && !statSync(source).isDirectory());
  if (!isFile && /^[\w-]+$/.test(source) && !presetNames().includes(source)) {
    throw new InputError(`${source} is neither a file nor a preset; the presets are ${presetNames().join(', ')}`);
  }
  const path = !isFile && presetNames().includes(source) ? presetPath(source) : source;
  const name = source === '-' ? 'standard input' : source;
  const bytes = unzipped(readInput(path), name);
  if (isNpy(bytes)) return { catalogue: path };
  return at(name, () => {
    const warnings: string[] = [];
    const text = decodeText(bytes, (message) => warnings.push(message));
    // A catalogue gives its warnings when it is read for the run.
    if (!isScenario(text)) return { catalogue: path };
    for (const message of warnings) onWarning?.(`${source}: ${message}`);
    return withPaths(parseScenarioText(text), (file) => (isAbsolute(file) || file === '-' ? file : join(dirname(path), file)));
  });
}

/** A copy of a scenario with the paths of its files changed. */
export function withPaths(scenario: ScenarioInput, change: (path: string) => string): ScenarioInput {
  const paths = {
    catalogue: scenario.catalogue,
    properties: scenario.properties,
    'forces.gravity_file': scenario.forces?.gravity_file,
    'forces.space_weather': scenario.forces?.space_weather,
    'forces.ephemeris_file': scenario.forces?.ephemeris_file,
    'environment.launches.table': (scenario.environment?.launches as { table?: string } | undefined)?.table,
  };
  // The scenario has not been checked yet.
  const changed = (path: unknown): unknown =>
    Array.isArray(path) ? path.map(changed) : typeof path === 'string' ? change(path) : path;
  return withOverrides(
    scenario,
    Object.entries(paths).flatMap(([key, path]): [string, unknown][] => (path === undefined ? [] : [[key, changed(path)]])),
  );
}
