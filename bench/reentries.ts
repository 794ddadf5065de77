import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { objectsOf, run, saveFigure, type Device, type ScenarioInput } from 'penumbra-orbits';
import { drawChart, type Point, type Series } from 'penumbra-orbits/theory';
import { short, type Devices, type Row } from './measure.js';

const YEAR_MS = 365.25 * 86_400_000;
const START = Date.parse('2022-01-22');

/** The real and the predicted lifetime of each object, in years. One that is still up has an infinite prediction. */
async function lifetimesOf(scenario: ScenarioInput, decays: string[][], device: Device): Promise<Point[]> {
  const objects = [...objectsOf(await run({ years: 6.5, ...scenario }, { device }))];
  return decays.map(([id, date]) => {
    const object = objects.find((one) => one.id === id);
    const end = object?.status === 'reentered' ? Date.parse(object.end_date ?? '') : Infinity;
    return [(Date.parse(`${date}T12:00Z`) - START) / YEAR_MS, (end - START) / YEAR_MS];
  });
}

function rowOf(trial: string, device: Device, lifetimes: Point[]): Row {
  const ratios = Float64Array.from(lifetimes, ([real, predicted]) => predicted / real).sort();
  const shareWithin = (least: number, greatest: number): number =>
    ratios.filter((ratio) => ratio >= least && ratio <= greatest).length / ratios.length;
  return {
    trial,
    adapter: device.info.adapter,
    median: short(ratios[ratios.length >> 1]),
    within_20_percent: shareWithin(0.8, 1.2),
    within_factor_2: shareWithin(0.5, 2),
  };
}

/** A hindcast of real re-entries. `data` is the folder of public files that docs/accuracy.md describes. */
export async function reentries({ gpu, f64 }: Devices, data: string): Promise<Row[]> {
  const truth = readFileSync(join(data, 'reentries', 'A-truth.csv'), 'utf8');
  const decays = truth
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(','));
  const oneSet = join(data, 'reentries', 'A.3le');
  const trials: Record<string, ScenarioInput> = {
    'one set, built-in flux': { catalogue: oneSet },
    'one set, daily flux': { catalogue: oneSet, forces: { space_weather: join(data, 'space-weather', 'sw19571001.txt.gz') } },
    'a year of sets, built-in flux': { catalogue: join(data, 'reentries', 'A-history.3le.gz') },
  };
  const rows: Row[] = [];
  const series: Series[] = [];
  for (const [name, scenario] of Object.entries(trials)) {
    const points = await lifetimesOf(scenario, decays, gpu);
    series.push({ name, points, style: 'dots' });
    rows.push(rowOf(name, gpu, points), rowOf(name, f64, await lifetimesOf(scenario, decays, f64)));
  }
  const diagonal: Point[] = [0.4, 3.4].map((years) => [years, years]);
  const chart = drawChart({
    title: `Predicted against real lifetime of ${decays.length} objects`,
    caption: 'A hindcast from element sets of January 2022, under the space weather that was observed afterwards.',
    x: { title: 'real lifetime (years)' },
    y: { title: 'predicted lifetime (years)' },
    series: [...series, { name: 'equal', points: diagonal }],
  });
  await saveFigure(join('docs', 'pictures', 'reentries.png'), chart);
  return rows;
}
