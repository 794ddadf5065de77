import { checkedPlan } from '../analysis/checked-plan.js';
import type { Result } from '../analysis/result.js';
import { trackOf, type TrackPoint } from '../analysis/track.js';
import { InputError, refuseUnknown } from '../basics/errors.js';
import { dateOfUtcDay } from '../basics/time.js';
import type { Device } from '../engine/devices/device.js';
import { selfTest } from '../engine/self-test.js';
import { SUBMIT_OPTIONS, type SubmitOptions, Submitter } from '../engine/submitter.js';
import { NO_FILES } from '../input/scenario/inputs.js';
import { roundingHazard } from '../input/scenario/integrator.js';
import { planRun } from '../input/scenario/plan.js';
import type { Scenario, ScenarioInput } from '../input/scenario/schema.js';
import { shardPlaces } from '../input/scenario/shard.js';
import { boundOrbitsOf, hasEpochAxis, type MapGrid } from '../input/scenario/sources/ensemble.js';
import { AXIS_KEYS } from '../input/scenario/sources/grid.js';
import { costRuleOf } from '../models/methods/method.js';
import { cautionsOn } from '../result/cautions.js';
import { columnsOf } from '../result/columns.js';
import { fieldNames } from '../result/fields.js';
import type { Progress } from '../result/progress.js';
import { propagate } from '../result/propagate.js';
import { Recorder } from '../result/recorder.js';

export const MOST_CELLS_IN_A_PAGE = 512 * 512;

/** What a page needs to know of a map before it runs. */
export interface MapOutline {
  /** With every default filled in. */
  scenario: Scenario;
  grid: MapGrid;
  fields: string[];
  /** The keys that an axis may have. */
  keys: string[];
  /** Roughly, in evaluations of a small field. */
  work: number;
  warnings: string[];
}

/** Checks a map as the command line does, with the same messages. It may name no file. */
export function outlineMap(input: unknown): MapOutline {
  const warnings: string[] = [];
  const plan = checkedPlan(input, { ...NO_FILES, warn: (message) => warnings.push(message) });
  const { scenario, ensemble, model, integrator, system, span, tracking } = plan;
  if (!ensemble.grid) throw new InputError('this scenario has no grid; run it with penumbra propagate');
  const costOf = costRuleOf(integrator, model);
  const costs = system
    ? [(integrator.scheme.stages.length * integrator.refinement) / (integrator.step ?? Infinity)]
    : boundOrbitsOf(ensemble).map(({ shape, surface }) => costOf(shape, surface));
  // A few cells take as long as a thousand.
  const lanes = Math.max(ensemble.count * (ensemble.draws?.count ?? 1) * Math.max(1, tracking.vectors), 1000);
  const work = lanes * span * Math.max(0, ...costs) * (1 + (model.field.degree / 6) ** 2);
  const hazard = roundingHazard(plan);
  return {
    scenario,
    grid: ensemble.grid,
    fields: fieldNames(columnsOf(plan)),
    keys: system ? Object.keys(system.keys) : [...new Set([...AXIS_KEYS, ensemble.grid.x.key, ensemble.grid.y.key])],
    work,
    warnings: hazard ? [...warnings, hazard] : warnings,
  };
}

/** Some cells of a map, part of the way through its span or at its end. */
export interface Patch extends Pick<Result, 'status' | 'columns' | 'years'> {
  first: number;
  /** Of each cell. They run on from `first`, unless the epoch is the x axis. */
  places: Uint32Array;
}

export interface MapHooks extends SubmitOptions {
  onPatch(patch: Patch): void;
  onProgress(progress: Progress): void;
}

const PREVIEWS = 24;

/** Runs a map in bands of rows, each of which is shown as it develops. The result is that of a run in one piece. */
export async function runMap(input: ScenarioInput, device: Device, hooks: MapHooks): Promise<Result> {
  refuseUnknown('runMap', hooks, [...SUBMIT_OPTIONS, 'onPatch', 'onProgress']);
  const given = checkedPlan(input, NO_FILES);
  if (device.info.kind === 'webgpu') await selfTest(device, given);
  const plan = { ...given, sample: given.span / PREVIEWS || undefined, keepsHistory: false };
  const { count, grid } = plan.ensemble;
  if (!grid || count > MOST_CELLS_IN_A_PAGE)
    throw new InputError(
      `a page runs maps of up to ${MOST_CELLS_IN_A_PAGE} cells, not ${count}; export the scenario for the command line`,
    );
  const row = grid.x.values.length;
  // All dates share one ephemeris, which each band would tabulate anew.
  const band = hasEpochAxis(grid) ? count : row * Math.ceil(Math.max(640, 4 * device.info.width) / row);
  const places = shardPlaces(plan, undefined);
  const { status, columns, isModelSystem } = new Recorder(plan, count);
  const submitter = new Submitter(device, hooks);
  for (let first = 0; ; first += band) {
    const share = places.subarray(first, first + band);
    const part = await propagate(plan, share, submitter, {
      onPreview: (preview, tile) => hooks.onPatch({ ...preview, first: tile[0], places: tile }),
      onProgress: (progress) => {
        hooks.onProgress({ ...progress, fraction: (first + share.length * progress.fraction) / count });
      },
    });
    status.set(part.status, first);
    for (const name in columns) columns[name].set(part.columns[name], first);
    if (first + band >= count) {
      const { backend, epoch, years } = part;
      for (const caution of cautionsOn(given, places, { status, columns })) hooks.onWarning?.(caution);
      return { scenario: plan.scenario, fingerprint: '', backend, epoch, years, grid, status, columns, isModelSystem };
    }
  }
}

const TRACK_SAMPLES = 700;

/** The history of the cell at these values of the two axes. Of a cell with draws, that of the orbit they are drawn around. */
export async function runCell(
  input: ScenarioInput,
  values: Record<string, number>,
  device: Device,
  options: SubmitOptions,
): Promise<TrackPoint[]> {
  refuseUnknown('runCell', options, SUBMIT_OPTIONS);
  const { grid, ...rest } = input;
  // The map's defaults, and its choice of a method, may differ from those of one orbit.
  const { orbit, forces, deviation, integrator } = grid ? planRun(input, NO_FILES).scenario : input;
  const { epoch: day, ...others } = values as Partial<typeof values>;
  const valuesOf = (isWanted: (key: string) => boolean): object =>
    Object.fromEntries(Object.entries(others).filter(([key]) => isWanted(key)));
  const custom = forces?.custom?.map(({ parameters = {}, ...formula }) => ({
    ...formula,
    parameters: { ...parameters, ...valuesOf((key) => key in parameters) },
  }));
  const epoch = day === undefined ? input.epoch : dateOfUtcDay(day).toISOString();
  const one =
    input.system === undefined
      ? {
          epoch,
          orbit: undefined,
          cloud: undefined,
          forces: { ...forces, custom },
          objects: [{ ...orbit, ...valuesOf((key) => AXIS_KEYS.includes(key)) }],
          years: input.years ?? (input.until ? undefined : 30),
        }
      : { starts: [values] };
  const given = planRun(
    { ...rest, ...(grid && one), deviation, integrator, indicators: ['megno'], regions: false, output: {} },
    NO_FILES,
  );
  const plan = { ...given, sample: given.span / TRACK_SAMPLES || 1, keepsHistory: true };
  const result = await propagate(plan, shardPlaces(plan, undefined), new Submitter(device, options));
  return trackOf({ ...result, scenario: plan.scenario });
}
