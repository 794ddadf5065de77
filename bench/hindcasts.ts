// Real objects from six dates, followed to March 2025. docs/accuracy.md describes the files.
import { TRACKED_AIR, useTrackedAir } from '#dist/internal.js';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { lifetime, objectsOf, run, saveFigure, type Device } from 'penumbra-orbits';
import { drawChart, type Series } from 'penumbra-orbits/theory';
import { short, type Row } from './measure.js';

const YEAR_MS = 365.25 * 86_400_000;
const END = '2025-03-01';
const INPUTS = { 'one set': '.3le.gz', 'a year of sets': '-history.3le.gz' };
const RANGES_OF_A_CLASS = 50;

const dateOf = (start: string): string => start.replace(/(....)(..)(..)/, '$1-$2-$3');

interface Outcome {
  id: string;
  orbit: 'low' | 'transfer' | 'Molniya';
  /** In years from the start. One that is still up has Infinity. */
  real: number;
  predicted: number;
  /** Whether both dates could have been seen had they agreed to 20%. That favours neither. */
  isScored: boolean;
  isInRange?: boolean;
}

async function hindcast(folder: string, start: string, catalogue: string, device: Device): Promise<Outcome[]> {
  const epoch = dateOf(start);
  const yearsTo = (date: string | null | undefined): number =>
    date ? (Date.parse(date) - Date.parse(epoch)) / YEAR_MS : Infinity;
  const years = yearsTo(END);
  const result = await run({ catalogue, epoch, years, regions: false, integrator: { method: 'averaged' } }, { device });
  const objects = new Map(Array.from(objectsOf(result), (object) => [object.id, object]));
  const fates = gunzipSync(readFileSync(join(folder, `${start}-truth.csv.gz`)))
    .toString()
    .trim()
    .split('\n')
    .slice(1);
  const outcomes = fates.flatMap((line): Outcome[] => {
    const [id, group, , fate, decay] = line.split(',');
    const object = objects.get(id);
    if (fate === 'lost' || !object || object.status === 'invalid') return [];
    const real = yearsTo(fate === 'down' ? `${decay}T12:00Z` : null);
    const predicted = yearsTo(object.status === 'reentered' ? object.end_date : null);
    const isMolniya = Number(object.start_a_km) > 20_000 && Math.abs(Number(object.start_i_deg) - 63.4) < 8;
    const orbit = group !== 'eccentric' ? 'low' : isMolniya ? 'Molniya' : 'transfer';
    return [
      { id, orbit, real, predicted, isScored: Math.min(real, predicted) <= years / 1.25 && Math.max(real, predicted) >= 1 },
    ];
  });

  const due = outcomes.filter(({ predicted }) => predicted > 0.5 && predicted < years / 2);
  const chosen = due.filter((one, k) => due.slice(0, k).filter(({ orbit }) => orbit === one.orbit).length < RANGES_OF_A_CLASS);
  const { lifetimes } = await lifetime({ catalogue, years, select: { id: chosen.map(({ id }) => id) } }, { draws: 40, device });
  for (const one of chosen) {
    const dates = lifetimes.find(({ id }) => id === one.id)?.dates;
    one.isInRange = one.real >= yearsTo(dates?.p5) && one.real <= yearsTo(dates?.p95);
  }
  return outcomes;
}

function rowOf(input: string, orbit: string, outcomes: Outcome[]): Row {
  const scored = outcomes.filter(({ isScored }) => isScored);
  const ranged = outcomes.filter(({ isInRange }) => isInRange !== undefined);
  const shareOf = (all: Outcome[], holds: (one: Outcome) => boolean | undefined): number =>
    short(all.filter(holds).length / all.length);
  const days = Float64Array.from(scored, ({ real, predicted }) => 365.25 * Math.abs(predicted - real)).sort();
  return {
    input,
    orbit,
    objects: scored.length,
    within_20_percent: shareOf(scored, ({ real, predicted }) => Math.abs(predicted / real - 1) <= 0.2),
    median_ratio: short(Float64Array.from(scored, ({ real, predicted }) => predicted / real).sort()[scored.length >> 1]),
    median_error_days: short(days[days.length >> 1]),
    ranges: ranged.length,
    inside_range: shareOf(ranged, ({ isInRange }) => isInRange),
  };
}

/** The correction of the air as it could have been fitted on a start date. PENUMBRA_PYTHON names a Python that has NumPy. */
function correctionKnownOn(start: string, folder: string): typeof TRACKED_AIR {
  const script = [join('scripts', 'fit_tracked_air.py'), join(folder, '..'), '--before', dateOf(start)];
  return JSON.parse(execFileSync(process.env.PENUMBRA_PYTHON ?? 'python3', script, { encoding: 'utf8' })) as typeof TRACKED_AIR;
}

/** With `picture`, it also draws the low orbits there. With `isBlind`, the air knows nothing of the years that it predicts. */
export async function hindcasts(device: Device, folder: string, picture?: string, isBlind = false): Promise<Row[]> {
  const starts = readdirSync(folder).flatMap((name) => /^(\d{8})-truth/.exec(name)?.[1] ?? []);
  const rows: Row[] = [];
  const series: Series[] = [];
  for (const [input, ending] of Object.entries(INPUTS)) {
    const all: Outcome[] = [];
    for (const start of starts.filter((one) => existsSync(join(folder, one + ending)))) {
      if (isBlind) useTrackedAir(correctionKnownOn(start, folder));
      all.push(
        ...(await hindcast(folder, start, join(folder, start + ending), device).finally(() => useTrackedAir(TRACKED_AIR))),
      );
    }
    for (const kind of ['low', 'transfer', 'Molniya'])
      rows.push(
        rowOf(
          input,
          kind,
          all.filter(({ orbit }) => orbit === kind),
        ),
      );
    const down = all.filter(({ orbit, isScored, real, predicted }) => orbit === 'low' && isScored && real + predicted < Infinity);
    series.push({
      name: input,
      points: down.map(({ real, predicted }) => [Math.max(real, 0.2), Math.max(predicted, 0.2)]),
      style: 'dots',
    });
  }
  const chart = drawChart({
    title: 'Predicted against real lifetime, in low orbit',
    caption:
      'Hindcasts from six dates between 1997 and 2022. The air was fitted on the same years. Objects that either side has still in orbit are not drawn.',
    x: { title: 'real lifetime (years)', log: true },
    y: { title: 'predicted lifetime (years)', log: true },
    series: [...series, { name: 'equal', points: [0.2, 28].map((years) => [years, years]) }],
  });
  if (picture) await saveFigure(picture, chart);
  return rows;
}
