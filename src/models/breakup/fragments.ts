// NASA's standard break-up model (Johnson et al. 2001), with the figures that ESA's NASA-breakup-model-cpp quotes from it.

import { InputError } from '../../basics/errors.js';
import { normalFrom, randomStream } from '../../basics/random.js';
import { narrowed } from '../../basics/roots.js';
import { scale, unit, type Vector } from '../../basics/vector.js';

export interface Breakup {
  kind: 'explosion' | 'collision';
  body: 'rocket-body' | 'spacecraft';
  min_length_m: number;
  max_length_m: number;
  /** Multiplies the number of fragments. */
  scale: number;
  mass_kg?: number;
  projectile_mass_kg?: number;
  impact_speed_km_s?: number;
}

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

/** The mass that a collision turns into fragments. */
function fragmentedMass({ mass_kg: mass, projectile_mass_kg: projectile, impact_speed_km_s: speed }: Breakup): number {
  if (mass === undefined || projectile === undefined || speed === undefined)
    throw new InputError('breakup: a collision needs mass_kg, projectile_mass_kg and impact_speed_km_s');
  // The square of the speed is a later correction of the paper.
  return isCatastrophic(mass, projectile, speed) ? mass + projectile : Math.min(mass, projectile) * speed ** 2;
}

/** Whether a collision of two masses in kg, at a speed in km/s, destroys both. */
export const isCatastrophic = (first: number, second: number, speed: number): boolean =>
  (500 * Math.min(first, second) * speed ** 2) / Math.max(first, second) >= CATASTROPHIC_J_PER_G;

const countAboveMetre = (breakup: Breakup): number =>
  breakup.scale * (breakup.kind === 'explosion' ? 6 : 0.1 * fragmentedMass(breakup) ** 0.75);

/** The most that all fragments may weigh. An explosion of an unknown mass has no bound. */
export const massBudget = (breakup: Breakup): number =>
  breakup.kind === 'explosion' ? (breakup.mass_kg ?? Infinity) : fragmentedMass(breakup);

/** Johnson et al. (2001), eq. 8 and 9. */
const SMALL_LENGTH_M = 0.00167;
const SMALL_AREA = 0.540424;
const LARGE_AREA = 0.556945;
const LARGE_POWER = 2.0047077;

export const areaOf = (lengthM: number): number =>
  lengthM < SMALL_LENGTH_M ? SMALL_AREA * lengthM ** 2 : LARGE_AREA * lengthM ** LARGE_POWER;

const lengthOf = (area: number): number =>
  area < areaOf(SMALL_LENGTH_M) ? Math.sqrt(area / SMALL_AREA) : (area / LARGE_AREA) ** (1 / LARGE_POWER);

export const fragmentCount = (breakup: Breakup): number =>
  Math.round(countAboveMetre(breakup) * breakup.min_length_m ** -KINDS[breakup.kind].power);

/** In m/s. */
export function kickOf(kind: Breakup['kind'], logAmr: number, random: () => number): Vector {
  const { slope, offset } = KINDS[kind];
  const speed = 10 ** (slope * logAmr + offset + SPEED_SCATTER * normalFrom(random));
  return scale(speed, unit([normalFrom(random), normalFrom(random), normalFrom(random)]));
}

/** The fragment of a rank, largest first. Its length is drawn within that rank, so the count above any length is the model's. */
export function fragmentOf(breakup: Breakup, rank: number, seed: number): Fragment {
  const random = randomStream(seed, rank, 2);
  const { power } = KINDS[breakup.kind];
  const lengthM = Math.min(
    breakup.max_length_m,
    breakup.min_length_m * (fragmentCount(breakup) / (rank + random())) ** (1 / power),
  );
  const size = Math.log10(lengthM);

  const [share, ...laws] = LARGE[breakup.body].map((ramp) => along(ramp, size));
  const isLarge = random() < (lengthM - 0.08) / 0.03;
  const [mean, deviation] = !isLarge ? SMALL.map((ramp) => along(ramp, size)) : random() < share ? laws : laws.slice(2);
  const logAmr = mean + deviation * normalFrom(random);

  return {
    lengthM,
    amr: 10 ** logAmr,
    massKg: areaOf(lengthM) / 10 ** logAmr,
    kick: kickOf(breakup.kind, logAmr, random),
  };
}

export interface Fragments {
  count: number;
  /** By rank. */
  fragment(rank: number): Fragment;
  totalKg: number;
}

/**
 * The model's fragments, with their mass conserved. Its law of sizes knows nothing of the parent's mass, and its few
 * largest pieces can outweigh it. Those are cut down to one common mass, and keep their amr and their speed.
 */
export function fragmentsOf(breakup: Breakup, seed: number): Fragments {
  const budget = massBudget(breakup);
  const leastArea = areaOf(breakup.min_length_m);
  const masses: number[] = [];
  const leastMasses: number[] = [];
  const modelCount = fragmentCount(breakup);
  for (let rank = 0, leastTotal = 0; rank < modelCount; rank++) {
    const { massKg, amr } = fragmentOf(breakup, rank, seed);
    // A parent may be too light even for that many pieces of the least length.
    leastTotal += leastArea / amr;
    if (leastTotal > budget) break;
    masses.push(massKg);
    leastMasses.push(leastArea / amr);
  }

  const massUnder = (cap: number, rank: number): number => Math.min(masses[rank], Math.max(cap, leastMasses[rank]));
  const totalUnder = (cap: number): number => masses.reduce((sum, _, rank) => sum + massUnder(cap, rank), 0);
  const cap = totalUnder(Infinity) <= budget ? Infinity : greatestWhere((mass) => totalUnder(mass) <= budget, budget);
  return {
    count: masses.length,
    totalKg: totalUnder(cap),
    fragment(rank) {
      const drawn = fragmentOf(breakup, rank, seed);
      const massKg = massUnder(cap, rank);
      if (massKg === drawn.massKg) return drawn;
      return { ...drawn, massKg, lengthM: Math.max(breakup.min_length_m, lengthOf(massKg * drawn.amr)) };
    },
  };
}

/** By bisection between 0, where `holds` is true, and `limit`. */
const greatestWhere = (holds: (value: number) => boolean, limit: number): number => narrowed(holds, 0, limit, 40)[0];
