// The known-answer run, which an adapter must pass with the features that a run is about to use.
import { DAY, DU_KM } from '../basics/constants.js';
import { DeviceError } from '../basics/errors.js';
import { range } from '../basics/linear.js';
import { thermosphere } from '../models/atmosphere/atmosphere.js';
import { steadyWeather } from '../models/atmosphere/space-weather.js';
import type { ForceModel } from '../models/forces/force-model.js';
import { namesIn } from '../models/forces/formula.js';
import { EGM96 } from '../models/gravity/egm96.js';
import { truncated } from '../models/gravity/field.js';
import { firstDeviation } from '../models/indicators/deviations.js';
import { followedElementsFor, NO_TRACKING } from '../models/indicators/tracking.js';
import { DEFAULT_METHOD } from '../models/integration/schemes.js';
import { integratorNamed } from '../models/methods/table.js';
import { EMPTY_SPACE } from '../models/systems/system.js';
import type { Device } from './devices/device.js';
import { carriedModelOf, kernelsOf } from './kernels/kernels.js';
import type { KernelSettings } from './kernels/specialise.js';
import {
  type Answer,
  KNOWN_ANSWERS,
  KNOWN_ELEMENTS,
  KNOWN_FORMULA,
  KNOWN_ORBITS,
  KNOWN_SPAN,
  type KnownOrbit,
} from './known-answers.js';
import { RECORD } from './layouts.js';
import { observationOf } from './observation.js';
import { emptyState, Propagator } from './propagator.js';
import { Submitter } from './submitter.js';

export interface Features {
  kind: keyof typeof KNOWN_ANSWERS;
  shadow?: boolean;
  drag?: boolean;
  deviation?: boolean;
  regions?: boolean;
  /** Those of `ranges` and `frequencies`. */
  elements?: boolean;
  /** A formula changes the steps, so it has a run of its own. */
  formula?: boolean;
}

/** The forces move the known orbits by hundreds of km. A sound adapter is off by a tenth of these tolerances or less. */
const METHODS = {
  kepler: { name: DEFAULT_METHOD, step: undefined, span: KNOWN_SPAN, toleranceKm: 0.1 },
  splitting: { name: 's4', step: 0.01, span: KNOWN_SPAN, toleranceKm: 40 },
  averaged: { name: 'averaged', step: 2 * DAY, span: KNOWN_SPAN, toleranceKm: 2 },
  secular: { name: 'secular', step: undefined, span: 20 * KNOWN_SPAN, toleranceKm: 100 },
};
/** More than one workgroup, and no whole number of them. */
const COPIES = 65;
const GROWTH_TOLERANCE = 0.02;
/** In TU. */
const VISIT_TOLERANCE = 0.05;
/** The followed elements are plain f32. An error of 1 in them counts as 1 DU. */
const ELEMENT_ROUNDING_KM = 1;

function featuresOf(settings: KernelSettings): Features {
  const {
    model,
    integrator: { method, scheme },
    tracking,
    system,
  } = settings;
  const kind = method.name !== 'direct' ? method.name : scheme.kind === 'kepler' && !system ? 'kepler' : 'splitting';
  const shadow = model.radiation && model.shadow !== 'none';
  return {
    kind,
    shadow,
    drag: carriedModelOf(settings).atmosphere !== undefined,
    deviation: tracking.vectors > 0,
    regions: tracking.regions,
    elements: tracking.elements !== undefined,
  };
}

export function knownModel({ kind, shadow, drag, formula }: Features): ForceModel {
  const custom = { acceleration: KNOWN_FORMULA, uses: namesIn(KNOWN_FORMULA), days: 0, longestStep: Infinity };
  return {
    ...EMPTY_SPACE,
    field: truncated(EGM96, 2, 2),
    radiation: true,
    shadow: shadow ? 'conical' : 'none',
    shadowSharpness: 8,
    sampledShadow: shadow && kind === 'splitting',
    atmosphere: drag ? thermosphere(steadyWeather(120, 15)) : undefined,
    custom: formula ? custom : undefined,
  };
}

function orbitsFor({ kind, shadow, drag, formula }: Features): KnownOrbit[] {
  if (formula) return ['pushed'];
  // A shadow shortens the secular steps of every orbit that feels the light, so no such orbit has one answer with and without.
  if (kind === 'secular') return [shadow ? 'eclipsed' : 'sunlit', 'unlit'];
  return (['sunlit', shadow && 'eclipsed', drag && 'dragged'] as const).filter((name) => !!name);
}

/** What a device makes of each copy of the known orbits that have a use for the features. */
export async function answersOn(device: Device, features: Features): Promise<[KnownOrbit, Answer & { followed?: number[] }][]> {
  const names = orbitsFor(features);
  const { name: method, step, span } = METHODS[features.kind];
  const elements = features.elements ? followedElementsFor(['ranges', 'frequencies'], 'gcrf', span) : undefined;
  const tracking = { ...NO_TRACKING, vectors: Number(features.deviation ?? false), regions: features.regions ?? false, elements };
  const integrator = integratorNamed(method, step);
  const settings = { model: knownModel(features), integrator, clock: { epoch: 0, direction: 1 }, tracking, end: span } as const;
  const submitter = new Submitter(device, { reopenings: 0 });
  const { convert, advance } = kernelsOf(settings);
  await submitter.compile([convert, advance]);
  const propagator = new Propagator(submitter, settings, emptyState(COPIES, device.info.kind === 'cpu', tracking));
  const copies = Array.from({ length: COPIES }, (_, id) => names[id % names.length]);
  for (const [id, name] of copies.entries()) {
    const orbit = KNOWN_ORBITS[name];
    const deviations = features.deviation ? [firstDeviation(1)(orbit)] : [];
    propagator.add(id, { ...orbit, time: 0, deviations, resonance: elements && { j: 1, k: 1 } });
  }
  const snapshot = await propagator.advanceTo(span).finally(() => propagator.close());
  return copies.map((name, id) => {
    const seen = observationOf(snapshot, id);
    if (!seen) throw new DeviceError('it fails the known-answer run, in which an orbit was never advanced');
    const stay = features.regions ? seen.visit(name === 'dragged' ? 0 : 1) : undefined;
    const visit = stay ? [Math.min(stay.entered, span), stay.inside] : [];
    const growth = features.deviation ? seen.growth[0] : NaN;
    const isFollowed = elements && name === (features.kind === 'secular' ? 'unlit' : 'sunlit');
    const followed = isFollowed
      ? [...range(4).map((k) => seen.word(RECORD.followed.greatest + k)), ...seen.turning.perigee]
      : undefined;
    return [name, { position: seen.position, growth, visit, followed }];
  });
}

const distance = (got: number[], known: number[]): number => Math.hypot(...got.map((value, k) => value - known[k]));

async function errorKmOn(device: Device, features: Features): Promise<number> {
  const { name: method, toleranceKm } = METHODS[features.kind];
  let worst = 0;
  for (const [name, got] of await answersOn(device, features)) {
    const known = KNOWN_ANSWERS[features.kind][name];
    if (!known) throw new Error(`the ${name} orbit has no known answer by ${method}`);
    const errorKm = DU_KM * distance(got.position, known.position);
    const fault =
      (!(errorKm < toleranceKm) && `by ${errorKm.toPrecision(2)} km`) ||
      (features.deviation && !(Math.abs(got.growth - known.growth) < GROWTH_TOLERANCE) && 'in the deviation') ||
      (!(distance(got.visit, known.visit) < VISIT_TOLERANCE) && 'in the protected regions') ||
      (got.followed &&
        !(DU_KM * distance(got.followed, KNOWN_ELEMENTS[features.kind]) < toleranceKm + ELEMENT_ROUNDING_KM) &&
        'in the ranges or the frequencies');
    if (fault) throw new DeviceError(`it fails the known-answer run ${fault}, on the ${name} orbit by ${method}`);
    worst = Math.max(worst, errorKm);
  }
  return worst;
}

const passed = new WeakMap<Device, Map<string, number>>();

async function onceOn(device: Device, features: Features): Promise<number> {
  const key = JSON.stringify(features);
  const errors = passed.get(device) ?? new Map<string, number>();
  const errorKm = errors.get(key) ?? (await errorKmOn(device, features));
  passed.set(device, errors.set(key, errorKm));
  return errorKm;
}

/** Runs the known orbits with the features of `settings`, once for each device. Resolves to the error in km. */
export async function selfTest(device: Device, settings?: KernelSettings): Promise<number> {
  const features: Features = settings ? featuresOf(settings) : { kind: 'kepler' };
  if (settings?.model.custom) await onceOn(device, { kind: features.kind, deviation: features.deviation, formula: true });
  return onceOn(device, features);
}

/** Every method, with every feature. Resolves to the direct one's error in km. */
export async function wholeSelfTest(device: Device): Promise<number> {
  const all = { shadow: true, drag: true, deviation: true, regions: true, elements: true };
  for (const kind of ['secular', 'averaged'] as const) await errorKmOn(device, { kind, ...all });
  return errorKmOn(device, { kind: 'kepler', ...all });
}
