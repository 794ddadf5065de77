// Draws the collisions of one step. docs/environment.md has the method.
import { DU_KM, SPEED_KM_S, TAU, TU_SECONDS } from '../../basics/constants.js';
import type { State } from '../../basics/elements.js';
import { combination, cross, norm, scale, unit, type Vector } from '../../basics/vector.js';
import { PAIR, type PairFinder, PARTNERS, risingOrder } from '../../engine/close-pairs.js';
import { PARTICLE } from '../../engine/layouts.js';
import type { WordTable } from '../../engine/records.js';
import { isCatastrophic } from '../../models/breakup/fragments.js';
import { AXIS, H, K, MEAN_NUMBERS } from '../../models/integration/mean-elements.js';
import type { SpaceObjects } from './space-objects.js';

export interface Collision {
  /** From the start of the step, in TU. */
  delay: number;
  slots: [number, number];
  states: [State, State];
  speedKmS: number;
}

export interface Encounters {
  /** In order of time. */
  collisions: Collision[];
  /** By slot: how many collisions are to be expected, and how many that are catastrophic. */
  expected: Float64Array;
  expectedCatastrophic: Float64Array;
  /** By slot: the passes for which it manoeuvres, and the radius in km at which it was put. */
  manoeuvres: Float64Array;
  radiiKm: Float64Array;
}

export interface EncounterSettings {
  /** In TU. */
  duration: number;
  /** Nothing smaller is tracked, and so nothing smaller is avoided. */
  leastTrackedM: number;
  /** A satellite manoeuvres for any tracked object that is to pass within this. */
  manoeuvreDistanceM: number;
}

/** The eccentric anomaly at a random time. Its density is 1 - e cos E, from which rejection draws with no Kepler's equation. */
function drawnAnomaly(e: number, random: () => number): number {
  for (;;) {
    const anomaly = TAU * (random() - 0.5);
    const bar = (1 + e) * random();
    if (bar < 1 - e || bar < 1 - e * Math.cos(anomaly)) return anomaly;
  }
}

/** Each object at a random time of its revolution, in order of radius. */
function placed(objects: SpaceObjects, finder: PairFinder, random: () => number): { slots: Uint32Array; particles: WordTable } {
  const { numbers } = objects;
  const present = objects.inOrbit();
  const radii = finder.scratch.zeros('radii', Float32Array, present.length);
  const radialSpeeds = finder.scratch.zeros('radialSpeeds', Float64Array, present.length);
  const momenta = finder.scratch.zeros('momenta', Float64Array, present.length);
  for (let i = 0; i < present.length; i++) {
    const first = MEAN_NUMBERS * present[i];
    const a = numbers[first + AXIS];
    const e = Math.min(Math.sqrt(numbers[first + K] ** 2 + numbers[first + H] ** 2), 1 - 1e-6);
    const anomaly = drawnAnomaly(e, random);
    const cosine = Math.cos(anomaly);
    const radius = a * (1 - e * cosine);
    radii[i] = DU_KM * radius;
    radialSpeeds[i] = (SPEED_KM_S * e * Math.sign(anomaly) * Math.sqrt(a * (1 - cosine * cosine))) / radius;
    momenta[i] = SPEED_KM_S * DU_KM * Math.sqrt(a * (1 - e * e));
  }

  const order = risingOrder(radii);
  const particles = finder.allocate(present.length);
  const slots = finder.scratch.zeros('slots', Uint32Array, present.length);
  for (let rank = 0; rank < order.length; rank++) {
    const i = order[rank];
    slots[rank] = present[i];
    const first = MEAN_NUMBERS * present[i];
    const x = numbers[first];
    const y = numbers[first + 1];
    const z = numbers[first + 2];
    const w = numbers[first + 3];
    particles.setFloat(rank, PARTICLE.normal, 2 * (x * z + y * w));
    particles.setFloat(rank, PARTICLE.normal + 1, 2 * (y * z - x * w));
    particles.setFloat(rank, PARTICLE.normal + 2, 1 - 2 * (x * x + y * y));
    particles.setFloat(rank, PARTICLE.radius, radii[i]);
    particles.setFloat(rank, PARTICLE.radialSpeed, radialSpeeds[i]);
    particles.setFloat(rank, PARTICLE.transverseSpeed, momenta[i] / radii[i]);
    particles.setFloat(rank, PARTICLE.diameter, objects.diametersM[present[i]] / 1000);
  }
  return { slots, particles };
}

/** Two particles where their planes cross. `side` is 1 or -1, and chooses the node. */
function statesAtNode(particles: WordTable, ranks: number[], side: number): [State, State] {
  const normals = ranks.map((rank) => unit([0, 1, 2].map((k) => particles.float(rank, PARTICLE.normal + k)) as Vector));
  const crossing = cross(normals[0], normals[1]);
  // Orbits in one plane may meet anywhere in it.
  const anywhere = cross(normals[0], Math.abs(normals[0][2]) < 0.5 ? [0, 0, 1] : [1, 0, 0]);
  const node = scale(side, unit(norm(crossing) > 1e-9 ? crossing : anywhere));
  const [first, second] = ranks.map((rank, k) => {
    const radial = particles.float(rank, PARTICLE.radialSpeed) / SPEED_KM_S;
    const transverse = particles.float(rank, PARTICLE.transverseSpeed) / SPEED_KM_S;
    return {
      position: scale(particles.float(rank, PARTICLE.radius) / DU_KM, node),
      velocity: combination(radial, node, transverse, cross(normals[k], node)),
    };
  });
  return [first, second];
}

/** The collisions have random numbers of their own, so that futures which differ only by a policy meet with much the same ones. */
export async function drawEncounters(
  objects: SpaceObjects,
  finder: PairFinder,
  settings: EncounterSettings,
  forPlaces: () => number,
  random: () => number,
): Promise<Encounters> {
  const { slots, particles } = placed(objects, finder, forPlaces);
  const bySlot = (name: string): Float64Array => finder.scratch.zeros(name, Float64Array, objects.slots.length);
  const [expected, expectedCatastrophic, manoeuvres, radiiKm] = ['expected', 'catastrophic', 'manoeuvres', 'radiiKm'].map(bySlot);
  const found: Encounters = { collisions: [], expected, expectedCatastrophic, manoeuvres, radiiKm };
  if (slots.length > 1)
    addPairs(found, objects, { slots, particles, pairs: await finder.pairsOf(particles, forPlaces()) }, settings, random);
  return found;
}

function addPairs(
  { collisions, expected, expectedCatastrophic, manoeuvres, radiiKm }: Encounters,
  objects: SpaceObjects,
  { slots, particles, pairs }: { slots: Uint32Array; particles: WordTable; pairs: WordTable },
  { duration, leastTrackedM, manoeuvreDistanceM }: EncounterSettings,
  random: () => number,
): void {
  const { massesKg, diametersM, avoidances, fleets } = objects;
  // The pairs' expected numbers are laid end to end, and one Poisson process runs along them.
  let toNext = -Math.log(random());
  for (let rank = 0; rank < slots.length; rank++) {
    const own = slots[rank];
    radiiKm[own] = particles.float(rank, PARTICLE.radius);
    for (let k = 0; k < PARTNERS; k++) {
      const otherRank = pairs.float(rank, PAIR.partners + k);
      const other = slots[otherRank];
      const unavoided = pairs.float(rank, PAIR.rates + k) * duration * TU_SECONDS;
      if (unavoided === 0) continue;
      const byOwn = diametersM[other] >= leastTrackedM ? avoidances[own] : 0;
      const byOther = diametersM[own] >= leastTrackedM ? avoidances[other] : 0;
      // One operator keeps its own satellites apart by design.
      if (byOwn + byOther > 0 && (fleets[own] === 0 || fleets[own] !== fleets[other]))
        manoeuvres[byOwn > 0 ? own : other] +=
          unavoided * Math.max(1, ((2 * manoeuvreDistanceM) / (diametersM[own] + diametersM[other])) ** 2);
      const mean = unavoided * (1 - byOwn) * (1 - byOther);
      const speedKmS = pairs.float(rank, PAIR.speeds + k);
      expected[own] += mean;
      expected[other] += mean;
      if (isCatastrophic(massesKg[own], massesKg[other], speedKmS)) {
        expectedCatastrophic[own] += mean;
        expectedCatastrophic[other] += mean;
      }
      if (mean < toNext) {
        toNext -= mean;
        continue;
      }
      const states = statesAtNode(particles, [rank, otherRank], Math.sign(random() - 0.5));
      collisions.push({ delay: (duration * toNext) / mean, slots: [own, other], states, speedKmS });
      toNext = -Math.log(random());
    }
  }
  collisions.sort((one, another) => one.delay - another.delay);
}
