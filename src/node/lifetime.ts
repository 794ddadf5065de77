import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { forecastLifetimes, type LifetimeForecast, type ObjectLifetime } from '../analysis/lifetime/forecast.js';
import { InputError, refuseUnknown } from '../basics/errors.js';
import { CPU_INFO, cpuRunner } from '../engine/devices/cpu-runner.js';
import { onThisThread } from '../engine/devices/host-buffers.js';
import { Submitter } from '../engine/submitter.js';
import type { Plan } from '../input/plan.js';
import type { ScenarioPlan } from '../input/scenario/scenario-plan.js';
import { checkScenario, LIMITS, type ScenarioInput } from '../input/scenario/schema.js';
import { boundOrbitsOf } from '../input/scenario/sources/ensemble.js';
import type { Cloud } from '../input/scenario/study-schema.js';
import { studySettingsOf } from '../input/scenario/study-settings.js';
import { checkMission } from '../input/scenario/timing.js';
import { lifetimeLines } from '../output/files/lifetime-csv.js';
import { decayPlot, drawLifetimes } from '../output/plots/lifetime.js';
import { drawStatement } from '../output/plots/statement.js';
import { writeText } from './files.js';
import { packageVersion, readShaders } from './package-files.js';
import { prepareWithDrawnSuns } from './prepare.js';
import { saveWithFigures } from './store/figure.js';
import { inFolder } from './store/folder.js';
import { COMMON_OPTIONS, type CommonOptions, withDevice } from './with-device.js';

export interface LifetimeOptions extends CommonOptions {
  /** For each object. By default there are 384, or fewer in a large catalogue. */
  draws?: number;
  /** Also finds the highest orbit that re-enters within this many years. The orbit may then leave out its height. */
  within?: number;
}

const FILES = { json: 'lifetimes.json', csv: 'lifetimes.csv', statement: 'lifetime.pdf' };
const MOST_USUAL_DRAWS = 384;
const FEWEST_USUAL_DRAWS = 20;
const USUAL_ORBITS = 40_000;
/** Any height will do for an orbit whose height is sought. */
const STAND_IN_HEIGHT_KM = 500;
const SIZE_KEYS = ['height_km', 'a_km', 'perigee_height_km', 'apogee_height_km', 'position_km', 'tle'];
const UNUSED_KEYS = ['grid', 'breakup', 'risk', 'environment', 'system', 'indicators'] as const;

function lifetimeScenario(given: ScenarioInput, seeksHeight: boolean): ScenarioInput {
  // The scenario of a disposal may say how its other route draws the figures.
  const unused = UNUSED_KEYS.find((key) => given[key] !== undefined) ?? (given.output && !given.disposal && 'output');
  if (unused) throw new InputError(`${unused} has no use in a lifetime, which makes its own draws and plot`);
  const { orbit, ...rest } = given;
  if (orbit && (rest.objects ?? rest.catalogue)) throw new InputError('orbit and a list both give the objects; keep one');
  return {
    ...rest,
    ...(orbit && { objects: [{ id: '1', ...orbit, ...(seeksHeight && { height_km: STAND_IN_HEIGHT_KM }) }] }),
    cloud: undefined,
    disposal: undefined,
    output: undefined,
  };
}

/** Watching the regions would slow a catalogue of low orbits, which cannot reach the ring. */
const LEAST_WATCHED_APOGEE = 0.5;

/** Adds the keys that a scenario could not have beside a list of objects. */
function withDisposal(plan: ScenarioPlan, keys: Pick<ScenarioInput, 'cloud' | 'disposal'>): ScenarioPlan & { cloud: Cloud } {
  const { cloud = { count: 1, spread: {}, covariance_frame: 'gcrf' }, disposal } = checkScenario(keys);
  const regions = boundOrbitsOf(plan.ensemble, Infinity).some(({ shape: { a, e } }) => a * (1 + e) > LEAST_WATCHED_APOGEE);
  const scenario = { ...plan.scenario, cloud, disposal, regions };
  checkMission(scenario, plan.clock.epoch);
  return { ...plan, scenario, cloud, study: studySettingsOf(scenario), tracking: { ...plan.tracking, regions } };
}

function checkSettings({ ensemble, years }: Plan, draws: number, within: number | undefined): void {
  if (!(years > 0)) throw new InputError(`a lifetime needs a span into the future, not ${years} years`);
  if (!Number.isInteger(draws) || draws < 1 || draws * ensemble.count > LIMITS.objects)
    throw new InputError(`--draws must be a whole number from 1 to ${Math.floor(LIMITS.objects / ensemble.count)}, not ${draws}`);
  if (within === undefined) return;
  if (!(within > 0 && within <= years))
    throw new InputError(`--within must be above 0 and at most the span of ${years} years, not ${within}`);
  if (ensemble.count > 1) throw new InputError(`--within is for one object, not ${ensemble.count}; choose it with --id`);
}

/**
 * How long objects stay in orbit, over draws of the future Sun and of their ballistic coefficients.
 * @example
 * const { lifetimes } = await lifetime({ epoch: '2026-01-01', orbit: { height_km: 550, mass_kg: 4, area_m2: 0.03 } });
 */
export async function lifetime(
  scenario: ScenarioInput,
  options: LifetimeOptions = {},
): Promise<LifetimeForecast & { files: string[] }> {
  refuseUnknown('lifetime', options, [...COMMON_OPTIONS, 'draws', 'within']);
  const { out, within } = options;
  const { orbit } = scenario;
  const seeksHeight = within !== undefined && orbit !== undefined && !SIZE_KEYS.some((key) => key in orbit);
  const prepared = prepareWithDrawnSuns(lifetimeScenario(scenario, seeksHeight), 'a lifetime', options, ['averaged', 'direct']);
  const usual = Math.max(
    FEWEST_USUAL_DRAWS,
    Math.min(MOST_USUAL_DRAWS, 2 * Math.floor(USUAL_ORBITS / 2 / prepared.plan.ensemble.count)),
  );
  const draws = options.draws ?? scenario.cloud?.count ?? usual;
  checkSettings(prepared.plan, draws, within);
  const plan = withDisposal(prepared.plan, { cloud: { ...scenario.cloud, count: draws }, disposal: scenario.disposal ?? {} });
  const onHost = new Submitter(onThisThread(CPU_INFO.cpu, cpuRunner(readShaders(), 'cpu')), options);
  const compute = (): Promise<LifetimeForecast> =>
    withDevice(options, plan, (submitter) =>
      forecastLifetimes(plan, { ...options, cloud: plan.cloud, seeksHeight }, submitter, onHost),
    );
  if (out === undefined) return { ...(await compute()), files: [] };
  const [json, csv] = Object.values(FILES).map((name) => join(out, name));
  if (!options.force && existsSync(json))
    throw new InputError(`${out} holds an earlier ${FILES.json}; add --force, or choose another --out`);
  return inFolder(out, async () => {
    const forecast = await compute();
    const writeData = (): string[] => [
      writeText(csv, lifetimeLines(forecast)),
      writeText(json, [JSON.stringify({ ...forecast, decays: undefined, scenario: plan.scenario }), '\n']),
    ];
    const [{ disposal, averaging_limit, range_limit }, other] = forecast.lifetimes as [ObjectLifetime, ObjectLifetime?];
    const cautions = [
      averaging_limit && `Averaging fails, since ${averaging_limit}.`,
      range_limit && `The range may be too narrow: ${range_limit}.`,
    ];
    const statement = !other &&
      disposal && { ...prepared, scenario: plan.scenario, disposal, cautions, plot: decayPlot(forecast) };
    if (!statement) options.onNotice?.(`${FILES.statement} is written for one object at a time; choose it with --id.`);
    rmSync(join(out, FILES.statement), { force: true });
    const draw = (): Record<string, string> => ({
      lifetime: drawLifetimes(forecast),
      ...(statement && { [FILES.statement]: drawStatement(statement, packageVersion()) }),
    });
    return { ...forecast, files: await saveWithFigures(out, writeData, draw, options.onWarning) };
  });
}
