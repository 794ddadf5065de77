// Draws the collisions of one step. docs/environment.md has the method.
import { SPEED_KM_S, TAU, DU_KM, TU_SECONDS } from '../../basics/constants.js';
import type { State } from '../../basics/elements.js';
import { combination, cross, norm, scale, unit, type Vector } from '../../basics/vector.js';
import { PAIR, PARTNERS, risingOrder, type PairFinder } from '../../engine/close-pairs.js';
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

/** `avoidance` is the share of its collisions that an active object avoids. */
export async function drawEncounters(
  objects: SpaceObjects,
  finder: PairFinder,
  { duration, avoidance }: { duration: number; avoidance: number },
  random: () => number,
): Promise<Encounters> {
  const { slots, particles } = placed(objects, finder, random);
  const expected = finder.scratch.zeros('expected', Float64Array, objects.slots.length);
  const expectedCatastrophic = finder.scratch.zeros('expectedCatastrophic', Float64Array, objects.slots.length);
  const collisions: Collision[] = [];
  if (slots.length < 2) return { collisions, expected, expectedCatastrophic };

  const pairing = finder.pairsOf(particles, random());
  const masses = finder.scratch.zeros('masses', Float64Array, slots.length);
  const exposures = finder.scratch.zeros('exposures', Float64Array, slots.length);
  for (let rank = 0; rank < slots.length; rank++) {
    masses[rank] = objects.massesKg[slots[rank]];
    exposures[rank] = objects.missionEnds[slots[rank]] === Infinity ? 1 : 1 - avoidance;
  }
  const pairs = await pairing;

  // The pairs' expected numbers are laid end to end, and one Poisson process runs along them.
  let toNext = -Math.log(random());
  for (let rank = 0; rank < slots.length; rank++) {
    for (let k = 0; k < PARTNERS; k++) {
      const other = pairs.float(rank, PAIR.partners + k);
      const mean = pairs.float(rank, PAIR.rates + k) * duration * TU_SECONDS * exposures[rank] * exposures[other];
      const speedKmS = pairs.float(rank, PAIR.speeds + k);
      expected[slots[rank]] += mean;
      expected[slots[other]] += mean;
      if (isCatastrophic(masses[rank], masses[other], speedKmS)) {
        expectedCatastrophic[slots[rank]] += mean;
        expectedCatastrophic[slots[other]] += mean;
      }
      if (mean < toNext) {
        toNext -= mean;
        continue;
      }
      const states = statesAtNode(particles, [rank, other], Math.sign(random() - 0.5));
      collisions.push({ delay: (duration * toNext) / mean, slots: [slots[rank], slots[other]], states, speedKmS });
      toNext = -Math.log(random());
    }
  }
  return { collisions: collisions.sort((one, another) => one.delay - another.delay), expected, expectedCatastrophic };
}
