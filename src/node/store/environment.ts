import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Evolution } from '../../analysis/environment/evolution.js';
import { InputError } from '../../basics/errors.js';
import { ENVIRONMENT_TABLES, environmentLines } from '../../output/files/environment-csv.js';
import { readEnvironmentFile, writeEnvironmentFile } from '../../output/files/environment-netcdf.js';
import { drawEnvironment, ENVIRONMENT_FIGURES } from '../../output/plots/environment.js';
import { writeText } from '../files.js';
import { packageVersion } from '../package-files.js';
import { saveWithFigures } from './figure.js';
import { loadHdf5 } from './hdf5.js';

export const ENVIRONMENT_FILE = 'environment.nc';
export const ENVIRONMENT_OUTPUTS = [ENVIRONMENT_FILE, ...ENVIRONMENT_TABLES, ...ENVIRONMENT_FIGURES.map((name) => `${name}.png`)];

const fileAt = (path: string): string =>
  statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, ENVIRONMENT_FILE) : path;

/** Whether a path is the result of `evolve`, or a folder that holds one. */
export async function holdsEvolution(path: string): Promise<boolean> {
  const file = fileAt(path);
  if (basename(file) === ENVIRONMENT_FILE) return existsSync(file);
  return file.endsWith('.nc') && (await loadHdf5()).read(file, ({ attrs }) => 'future_count' in attrs);
}

/** Opens a stored result of `evolve`: its file, or its folder. */
export async function readEvolution(path: string): Promise<Evolution> {
  const file = fileAt(path);
  if (!existsSync(file))
    throw new InputError(`${path}: there is no finished result of penumbra evolve here (${ENVIRONMENT_FILE})`);
  return (await loadHdf5()).read(file, readEnvironmentFile);
}

export async function writeEvolutionFile(evolution: Evolution, path: string): Promise<void> {
  (await loadHdf5()).write(path, (file) => writeEnvironmentFile(file, evolution, packageVersion()));
}

/** Resolves to the paths. A shard has only the NetCDF file, which follows the tables and marks the run as finished. */
export async function writeEvolution(
  evolution: Evolution,
  folder: string,
  onWarning?: (message: string) => void,
): Promise<string[]> {
  const isWhole = evolution.futures.length === evolution.runs;
  const tables = isWhole ? ENVIRONMENT_TABLES : [];
  const writeData = async (): Promise<string[]> => {
    for (const name of tables) writeText(join(folder, name), environmentLines(evolution, name));
    await writeEvolutionFile(evolution, join(folder, ENVIRONMENT_FILE));
    return [...tables, ENVIRONMENT_FILE].map((name) => join(folder, name));
  };
  return saveWithFigures(folder, writeData, () => (isWhole ? drawEnvironment([[folder, evolution]]) : {}), onWarning);
}
