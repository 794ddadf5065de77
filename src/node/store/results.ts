import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Result } from '../../analysis/result.js';
import { InputError } from '../../basics/errors.js';
import { canonicalId } from '../../input/readers/tle.js';
import { FIGURE_FORMATS } from '../../input/scenario/style-schema.js';
import { readHistoryFile, writeHistoryFile } from '../../output/files/history-netcdf.js';
import { oemLines } from '../../output/files/oem.js';
import { csvLines } from '../../output/files/result-csv.js';
import { readResultFile, writeResultFile } from '../../output/files/result-netcdf.js';
import { drawFigures, FIGURE_NAMES } from '../../output/plots/figures.js';
import { drawStatement } from '../../output/plots/statement.js';
import { apsidesPlot } from '../../output/plots/study.js';
import { SAMPLE_WORDS } from '../../result/result.js';
import { writeText } from '../files.js';
import { packageVersion } from '../package-files.js';
import { saveWithFigures } from './figure.js';
import { loadHdf5 } from './hdf5.js';

const RESULT_FILES = ['map.nc', 'objects.nc', 'shard.nc'];
const FIGURE_FILES = FIGURE_NAMES.flatMap((figure) => FIGURE_FORMATS.map((format) => `${figure}.${format}`));
const HISTORY_FILE = 'history.nc';
const STATEMENT_FILE = 'disposal.pdf';

/** Whether a file in a run's folder is one that writeResult makes. */
export const isOutputName = (name: string): boolean =>
  [...RESULT_FILES, HISTORY_FILE, STATEMENT_FILE, 'objects.csv', 'study.json', ...FIGURE_FILES].includes(name);

export const resultFileIn = (folder: string): string | undefined =>
  RESULT_FILES.map((name) => join(folder, name)).find((path) => existsSync(path));

/** Writes a result's data and then its figures into a folder, and resolves to their paths. */
export async function writeResult(result: Result, folder: string, onWarning?: (message: string) => void): Promise<string[]> {
  const hasFigures = !result.part && (result.grid ?? result.history ?? result.study);
  const draw = (): Record<string, string> => (hasFigures ? { ...drawFigures(result), ...statementOf(result) } : {});
  return saveWithFigures(folder, () => writeResultData(result, folder), draw, onWarning, result.scenario.output.format);
}

function statementOf(result: Result): Record<string, string> {
  const { disposal, years = [], bands } = result.study ?? {};
  if (!disposal?.object) return {};
  const isFlagged = 'averaging_limit' in result.columns && result.columns.averaging_limit.some((limit) => limit > 0);
  const cautions = isFlagged ? ['Averaging fails for some draws; see averaging_limit in the result.'] : [];
  const plot = bands && apsidesPlot(result, years, bands);
  return { [STATEMENT_FILE]: drawStatement({ ...result, disposal, cautions, plot }, packageVersion()) };
}

/** The result's own file comes last, and marks the run as finished. */
export async function writeResultData(result: Result, folder: string): Promise<string[]> {
  const { grid, part, history } = result;
  const hdf5 = await loadHdf5();
  const paths: string[] = [];
  const next = (name: string): string => paths[paths.push(join(folder, name)) - 1];

  if (!grid) writeText(next('objects.csv'), csvLines(result));
  if (history && result.status.length) {
    hdf5.write(next(HISTORY_FILE), (file) => writeHistoryFile(file, result, history, packageVersion()));
    const chosen = new Set(result.scenario.output.oem?.map(canonicalId));
    for (const [i, label] of (result.labels ?? []).entries()) {
      if (!chosen.has(canonicalId(label.id)) || history.read(0)[SAMPLE_WORDS * i] !== 0) continue;
      writeText(next(`${safeName(label.id)}.oem`), oemLines(history, result.epoch, i, label, new Date()));
    }
  }
  if (!part && result.study) writeText(next('study.json'), [`${JSON.stringify(result.study)}\n`]);
  hdf5.write(next(part ? 'shard.nc' : grid ? 'map.nc' : 'objects.nc'), (file) => writeResultFile(file, result, packageVersion()));
  return paths;
}

/** An id cannot leave the folder, and two ids never share a name. */
const safeName = (id: string): string =>
  id.replace(/[^A-Za-z0-9-]/gu, (character) => `_${String(character.codePointAt(0)?.toString(16))}_`);

/** Opens a stored result: its file, its folder, or any other file of that run. A history is read as it is used. */
export async function readResult(path: string): Promise<Result> {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const isSibling = isOutputName(basename(path)) && !RESULT_FILES.includes(basename(path)) && existsSync(path);
  const file = isFolder ? resultFileIn(path) : isSibling ? resultFileIn(dirname(path)) : path;
  if (file === undefined) throw new InputError(`${path}: there is no finished result here (${RESULT_FILES.join(', ')})`);
  const hdf5 = await loadHdf5();
  const result = hdf5.read(file, readResultFile);
  const historyPath = join(dirname(file), HISTORY_FILE);
  if (!result.scenario.output.history || !existsSync(historyPath)) return result;
  return { ...result, history: readHistoryFile((use) => hdf5.read(historyPath, use)) };
}
