import { DEGREE, EARTH_RADIUS_KM, TAU, YEAR_DAYS } from '../basics/constants.js';
import { type Elements, elementsOf, sizeAndShapeOf, stateOf } from '../basics/elements.js';
import { counted } from '../basics/errors.js';
import { range } from '../basics/linear.js';
import { randomStream } from '../basics/random.js';
import { stateOfRow, stateRow } from '../basics/rows.js';
import { percentileOf, sketchOf } from '../basics/sketch.js';
import type { RiskSettings } from '../input/scenario/study-settings.js';
import { type History, type Propagated, SAMPLE_WORDS, sampledState } from '../result/result.js';
import { cubeRate, type CubeSample, PARTICLE_WORDS } from './cube.js';
import { fluxOn, meanShapeOf, zoneVolume } from './flux.js';

/** Lists over time have one entry for each of the study's `years`. */
export interface Risk {
  height_edges_km: number[];
  latitude_edges_deg: number[];
  /** By time, height and latitude. */
  density_per_km3: number[][][];
  /** On risk.target, if there is one. */
  flux_per_m2_year?: number[];
  collisions_per_year: number[];
  /** Over the whole span. */
  expected_collisions: number;
  /** Its 95% interval from the sampling of pairs. Null if no pair was found. */
  expected_collisions_interval: [number, number] | null;
  /** The pairs that shared a cube. */
  pairs: number;
  /** The side of the cubes, as given or as chosen. */
  cube_km: number;
  /** The expectation with cubes of half that side. */
  expected_collisions_at_half_cube: number;
  /** Whether the two differ by over a tenth, and by more than sampling explains. */
  depends_on_cube: boolean;
}

const YEAR_SECONDS = YEAR_DAYS * 86400;
/** A small population is placed afresh several times a sample, until about this many places are drawn in all. */
const PLACES_WANTED = 3e6;
const MOST_DRAWS = 200;
/** A cube is halved from this size for as long as the whole run would still find enough pairs. */
const LARGEST_CUBE_KM = 256;
const PAIRS_WANTED = 2000;
/** The share of all draws that goes into choosing the cube. */
const PILOT_SHARE = 0.05;
const Z_95 = 1.96;

type Placer = (random: () => number) => Float64Array;

const offsetFrom = (random: () => number): number[] => [random(), random(), random()];

/** The smallest cube that finds enough pairs. A larger one would blur the population's edges, and understate the rate. */
function chooseCube(placerAt: (sample: number) => Placer, samples: number, draws: number, seed: number): number {
  const random = randomStream(seed, 5);
  const pilots = Math.ceil(PILOT_SHARE * samples * draws);
  const visited = Math.min(samples, pilots);
  const populations = range(visited).flatMap((k) => {
    const place = placerAt(Math.floor(((k + 0.5) * samples) / visited));
    return range(Math.ceil(pilots / visited)).map(() => place(random).slice());
  });
  const expectedPairs = (cubeKm: number): number =>
    (populations.reduce((sum, particles) => sum + cubeRate(particles, cubeKm, offsetFrom(random)).pairs, 0) * samples * draws) /
    populations.length;
  let cubeKm = LARGEST_CUBE_KM;
  while (cubeKm > 1 && expectedPairs(cubeKm / 2) >= PAIRS_WANTED) cubeKm /= 2;
  return cubeKm;
}

function addInto(sum: CubeSample, { rate, variance, pairs }: CubeSample, draws: number): void {
  sum.rate += (YEAR_SECONDS * rate) / draws;
  sum.variance += (YEAR_SECONDS / draws) ** 2 * variance;
  sum.pairs += pairs;
}

/** The integral of yearly rates by the trapezoid rule, with its standard deviation. */
function integrated(years: number[], sampleAt: (k: number) => CubeSample): { expected: number; deviation: number } {
  const weights = years.map((_, k) => Math.abs(years[Math.min(k + 1, years.length - 1)] - years[Math.max(k - 1, 0)]) / 2);
  return {
    expected: weights.reduce((sum, weight, k) => sum + weight * sampleAt(k).rate, 0),
    deviation: Math.sqrt(weights.reduce((sum, weight, k) => sum + weight ** 2 * sampleAt(k).variance, 0)),
  };
}

/** Reads a history one sample at a time. Each object is put at random along its orbit, as the Cube method has it. */
export function riskOf(result: Propagated, history: History, settings: RiskSettings): Risk {
  const [lowest, highest] = settings.heights_km ?? heightsOf(result);
  const heights = range(settings.height_bins + 1).map((k) => lowest + ((highest - lowest) * k) / settings.height_bins);
  const latitudes = range(settings.latitude_bins + 1).map((k) => -90 + (180 * k) / settings.latitude_bins);
  const flux = settings.target && fluxOn(settings.target, settings.oblateness);
  const draws = Math.max(1, Math.min(MOST_DRAWS, Math.floor(PLACES_WANTED / (result.status.length * history.years.length))));

  const placerAt = (sample: number): Placer => placer(history.read(sample), result.columns.diameter_m, settings.diameter_m);
  const cubeKm = settings.cube_km ?? chooseCube(placerAt, history.years.length, draws, settings.seed);

  const samples = history.years.map((_, sample) => {
    const place = placerAt(sample);
    const random = randomStream(settings.seed, sample, 3);
    const counts = heights.slice(1).map(() => latitudes.slice(1).fill(0));
    const cubes = { rate: 0, variance: 0, pairs: 0 };
    const halfCubes = { ...cubes };
    for (let draw = 0; draw < draws; draw++) {
      const particles = place(random);
      addInto(cubes, cubeRate(particles, cubeKm, offsetFrom(random)), draws);
      addInto(halfCubes, cubeRate(particles, cubeKm / 2, offsetFrom(random)), draws);
      countInto(counts, particles, lowest, highest);
    }
    const volume = (h: number, l: number): number =>
      zoneVolume(
        EARTH_RADIUS_KM + heights[h],
        EARTH_RADIUS_KM + heights[h + 1],
        latitudes[l] * DEGREE,
        latitudes[l + 1] * DEGREE,
      );
    const density = counts.map((row, h) => row.map((count, l) => Number((count / draws / volume(h, l)).toPrecision(5))));
    const impacts = flux?.(meanOrbitsIn(history.read(sample), settings), PLACES_WANTED / history.years.length, random) ?? 0;
    return { density, cubes, halfCubes, flux: 1e-6 * YEAR_SECONDS * impacts };
  });

  const { expected, deviation } = integrated(history.years, (k) => samples[k].cubes);
  const finer = integrated(history.years, (k) => samples[k].halfCubes);
  // The interval is even in the logarithm, so that it stays above zero.
  const spread = Math.exp((Z_95 * deviation) / expected);
  const gap = Math.abs(finer.expected - expected);
  return {
    height_edges_km: heights,
    latitude_edges_deg: latitudes,
    density_per_km3: samples.map(({ density }) => density),
    flux_per_m2_year: flux && samples.map((sample) => sample.flux),
    collisions_per_year: samples.map(({ cubes }) => cubes.rate),
    expected_collisions: expected,
    expected_collisions_interval: expected > 0 ? [expected / spread, expected * spread] : null,
    pairs: samples.reduce((sum, { cubes }) => sum + cubes.pairs, 0),
    cube_km: cubeKm,
    expected_collisions_at_half_cube: finer.expected,
    depends_on_cube: finer.expected > 0 && gap > 0.1 * expected && gap > Z_95 * Math.hypot(deviation, finer.deviation),
  };
}

const FEWEST_PAIRS = 100;

/** Why the expected collisions should not be taken at face value. */
export function cautionsOnRisk(risk: Risk): string[] {
  const { pairs, cube_km: cube, expected_collisions: expected, expected_collisions_at_half_cube: finer } = risk;
  if (risk.depends_on_cube) {
    return [
      `the expected collisions depend on the cube: ${expected.toPrecision(3)} at ${cube} km, and ${finer.toPrecision(3)} at ${cube / 2} km. ` +
        'The population is thin beside the cube, which understates the rate; set a smaller risk.cube_km',
    ];
  }
  return pairs < FEWEST_PAIRS
    ? [`only ${counted(pairs, 'pair')} shared a cube of ${cube} km, so the expected collisions are rough`]
    : [];
}

/** From the least perigee to the greatest apogee at the start, but for the farthest twentieth of each. */
function heightsOf({ columns: { start_a_km: axes, start_e: shapes } }: Propagated): [number, number] {
  const [low, high] = [-1, 1].map(
    (side) => percentileOf(sketchOf(axes.map((a, i) => a * (1 + side * shapes[i]) - EARTH_RADIUS_KM)), 50 + 45 * side) ?? 0,
  );
  return [Math.max(0, 100 * Math.floor(low / 100 - 1)), 100 * Math.ceil(high / 100 + 1)];
}

function meanOrbitsIn(words: Float64Array, { holdsMeanElements, oblateness }: RiskSettings): Elements[] {
  const states = range(words.length / SAMPLE_WORDS).map((i) => stateOfRow(sampledState(words, i)));
  return states
    .filter((state) => sizeAndShapeOf(state).e < 1)
    .map((state) => meanShapeOf(state, holdsMeanElements ? 0 : oblateness));
}

function placer(words: Float64Array, diameters: Float64Array, usual: number): Placer {
  const orbits = Array.from(diameters, (diameter, i) => {
    return { elements: elementsOf(stateOfRow(sampledState(words, i))), km: (Number.isNaN(diameter) ? usual : diameter) / 1000 };
  }).filter(({ elements }) => elements.e < 1);
  const particles = new Float64Array(PARTICLE_WORDS * orbits.length);
  return (random) => {
    for (const [k, { elements, km }] of orbits.entries()) {
      elements.meanAnomaly = TAU * random();
      particles.set(stateRow(stateOf(elements)), PARTICLE_WORDS * k);
      particles[PARTICLE_WORDS * k + 6] = km;
    }
    return particles;
  };
}

function countInto(counts: number[][], particles: Float64Array, lowest: number, highest: number): void {
  for (let first = 0; first < particles.length; first += PARTICLE_WORDS) {
    const radius = Math.hypot(particles[first], particles[first + 1], particles[first + 2]);
    const level = Math.floor((counts.length * (radius - EARTH_RADIUS_KM - lowest)) / (highest - lowest));
    if (level < 0 || level >= counts.length) continue;
    const row = counts[level];
    row[Math.min(row.length - 1, Math.floor(row.length * (0.5 + Math.asin(particles[first + 2] / radius) / Math.PI)))]++;
  }
}
