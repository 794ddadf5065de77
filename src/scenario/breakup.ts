// NASA's standard break-up model (Johnson et al. 2001), with the figures that ESA's NASA-breakup-model-cpp quotes from it.

import { displaced, stateFromKm } from '../astro/elements.js';
import { normalFrom, randomStream } from '../astro/random.js';
import { norm, scale, unit, type Vector } from '../astro/vector.js';
import { range } from '../dynamics/linear.js';
import { InputError } from '../errors.js';
import { listEnsemble, type Ensemble } from './ensemble.js';
import type { Inputs } from './inputs.js';
import type { Member } from './member.js';
import { LIMITS } from './schema.js';
import type { Breakup } from './study-schema.js';

/** A value that runs straight between two logarithms of the length, and is level outside them. */
type Ramp = [from: number, to: number, first: number, last: number];

const level = (value: number): Ramp => [0, 1, value, value];
const along = ([from, to, first, last]: Ramp, size: number): number =>
  first + (last - first) * Math.max(0, Math.min(1, (size - from) / (to - from)));

/** Above 11 cm log(amr) is a mixture of two normal laws: the first one's share, then each one's mean and deviation. */
const LARGE: Record<Breakup['body'], Ramp[]> = {
  'rocket-body': [[-1.4, 0, 1, 0.5], [-0.5, 0, -0.45, -0.9], level(0.55), level(-0.9), [-1, 0.1, 0.28, 0.1]],
  spacecraft: [
    [-1.95, 0.55, 0, 1],
    [-1.1, 0, -0.6, -0.95],
    [-1.3, -0.3, 0.1, 0.3],
    [-0.7, -0.1, -1.2, -2],
    [-0.5, -0.3, 0.5, 0.3],
  ],
};
/** Below 8 cm it has one normal law. */
const SMALL: Ramp[] = [
  [-1.75, -1.25, -0.3, -1],
  [-3.5, 0, 0.2, 0.2 + 3.5 * 0.1333],
];

/** The power of the length in the count, and log(Δv in m/s) as a line in log(amr). */
const KINDS = { explosion: { power: 1.6, slope: 0.2, offset: 1.85 }, collision: { power: 1.71, slope: 0.9, offset: 2.9 } };
const SPEED_SCATTER = 0.4;
const CATASTROPHIC_J_PER_G = 40;

export interface Fragment {
  lengthM: number;
  amr: number;
  massKg: number;
  /** In m/s. */
  kick: Vector;
}

/** The number of fragments above one metre. */
function countAboveMetre({
  kind,
  scale,
  mass_kg: mass,
  projectile_mass_kg: projectile,
  impact_speed_km_s: speed,
}: Breakup): number {
  if (kind === 'explosion') return 6 * scale;
  if (mass === undefined || projectile === undefined || speed === undefined)
    throw new InputError('breakup: a collision needs mass_kg, projectile_mass_kg and impact_speed_km_s');
  const [lighter, heavier] = [Math.min(mass, projectile), Math.max(mass, projectile)];
  const isCatastrophic = (500 * lighter * speed ** 2) / heavier >= CATASTROPHIC_J_PER_G;
  // The square of the speed is a later correction of the paper.
  return 0.1 * scale * (isCatastrophic ? mass + projectile : lighter * speed ** 2) ** 0.75;
}

export const fragmentCount = (breakup: Breakup): number =>
  Math.round(countAboveMetre(breakup) * breakup.min_length_m ** -KINDS[breakup.kind].power);

/** The fragment of a rank, largest first. Its length is drawn within that rank, so the count above any length is the model's. */
export function fragmentOf(breakup: Breakup, rank: number, seed: number): Fragment {
  const random = randomStream(seed, rank, 2);
  const { power, slope, offset } = KINDS[breakup.kind];
  const lengthM = Math.min(
    breakup.max_length_m,
    breakup.min_length_m * (fragmentCount(breakup) / (rank + random())) ** (1 / power),
  );
  const size = Math.log10(lengthM);

  const [share, ...laws] = LARGE[breakup.body].map((ramp) => along(ramp, size));
  const isLarge = random() < (lengthM - 0.08) / 0.03;
  const [mean, deviation] = !isLarge ? SMALL.map((ramp) => along(ramp, size)) : random() < share ? laws : laws.slice(2);
  const logAmr = mean + deviation * normalFrom(random);

  const speed = 10 ** (slope * logAmr + offset + SPEED_SCATTER * normalFrom(random));
  const area = lengthM < 0.00167 ? 0.540424 * lengthM ** 2 : 0.556945 * lengthM ** 2.0047077;
  return {
    lengthM,
    amr: 10 ** logAmr,
    massKg: area / 10 ** logAmr,
    kick: scale(speed, unit([normalFrom(random), normalFrom(random), normalFrom(random)])),
  };
}

/** The fragments of one parent, at its epoch. */
export function breakupEnsemble(parents: Member[], breakup: Breakup, seed: number, inputs: Inputs): Ensemble {
  const [parent] = parents;
  const { state, epoch, cr } = parent;
  if (parents.length > 1 || !state) throw new InputError(`breakup needs one object, not ${parents.length}; choose it with --id`);
  if (breakup.max_length_m < breakup.min_length_m)
    throw new InputError(
      `breakup.max_length_m (${breakup.max_length_m}) is below breakup.min_length_m (${breakup.min_length_m})`,
    );
  const count = fragmentCount(breakup);
  if (count < 1 || count > LIMITS.objects)
    throw new InputError(
      `breakup.min_length_m = ${breakup.min_length_m} gives ${count} fragments; there must be from 1 to ${LIMITS.objects}`,
    );

  const heaviest = range(Math.min(count, 10_000)).reduce((sum, rank) => sum + fragmentOf(breakup, rank, seed).massKg, 0);
  const budget = (breakup.mass_kg ?? Infinity) + (breakup.projectile_mass_kg ?? 0);
  if (heaviest > budget)
    inputs.warn(
      `the fragments weigh ${heaviest.toFixed(0)} kg or more, of ${budget} kg; the model does not conserve mass, so consider a lower breakup.max_length_m`,
    );

  const member = (rank: number): Member => {
    const { lengthM, amr, kick } = fragmentOf(breakup, rank, seed);
    const offset = stateFromKm([0, 0, 0], scale(1e-3, kick));
    return {
      id: `${parent.id}-${rank + 1}`,
      epoch,
      amr,
      cr,
      diameter_m: lengthM,
      delta_v_m_s: norm(kick),
      state: (rotation) => displaced(state(rotation), 1, offset),
    };
  };
  return { ...listEnsemble(parents), count, member, parents, feelsSunlight: true };
}
