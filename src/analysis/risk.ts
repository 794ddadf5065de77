import { DEGREE, EARTH_RADIUS_KM, TAU, YEAR_DAYS } from '../astro/constants.js';
import { elementsOf, stateFromKm, stateOf } from '../astro/elements.js';
import { randomStream } from '../astro/random.js';
import { range } from '../dynamics/linear.js';
import { stateRow } from '../result/fields.js';
import { sampledState, type History, type Result } from '../result/result.js';
import type { RiskSettings } from '../scenario/study-schema.js';
import { cubeRate, SWARM_WORDS } from './cube.js';
import { fluxOn, targetOf, zoneVolume } from './flux.js';
import { percentileOf, sketchOf } from './sketch.js';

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
  /** The pairs that shared a cube. The relative error of the expectation is at best 1 / √pairs. */
  pairs: number;
}

const YEAR_SECONDS = YEAR_DAYS * 86400;
/** A small population is placed afresh several times a sample, until about this many places are drawn in all. */
const PLACES_WANTED = 3e6;
const MOST_DRAWS = 200;

/** Reads a history one sample at a time. Each object is put at random along its orbit, as the Cube method has it. */
export function riskOf(result: Result, history: History, settings: RiskSettings): Risk {
  const [lowest, highest] = settings.heights_km ?? heightsOf(result);
  const heights = range(settings.height_bins + 1).map((k) => lowest + ((highest - lowest) * k) / settings.height_bins);
  const latitudes = range(settings.latitude_bins + 1).map((k) => -90 + (180 * k) / settings.latitude_bins);
  const flux = settings.target && fluxOn(targetOf(settings.target));
  const draws = Math.max(1, Math.min(MOST_DRAWS, Math.floor(PLACES_WANTED / (result.status.length * history.years.length))));

  let pairs = 0;
  const samples = history.years.map((_, sample) => {
    const place = placer(history.read(sample), result.columns.diameter_m, settings.diameter_m);
    const random = randomStream(result.scenario.seed, sample, 3);
    const counts = heights.slice(1).map(() => latitudes.slice(1).fill(0));
    let [rate, impacts] = [0, 0];
    for (let draw = 0; draw < draws; draw++) {
      const swarm = place(random);
      const cubes = cubeRate(swarm, settings.cube_km);
      [rate, pairs, impacts] = [rate + cubes.rate, pairs + cubes.pairs, impacts + (flux?.(swarm) ?? 0)];
      countInto(counts, swarm, lowest, highest);
    }
    const volume = (h: number, l: number): number =>
      zoneVolume(
        EARTH_RADIUS_KM + heights[h],
        EARTH_RADIUS_KM + heights[h + 1],
        latitudes[l] * DEGREE,
        latitudes[l + 1] * DEGREE,
      );
    const density = counts.map((row, h) => row.map((count, l) => Number((count / draws / volume(h, l)).toPrecision(5))));
    return { density, rate: (YEAR_SECONDS * rate) / draws, flux: (1e-6 * YEAR_SECONDS * impacts) / draws };
  });

  const spans = history.years.slice(1).map((years, k) => Math.abs(years - history.years[k]));
  return {
    height_edges_km: heights,
    latitude_edges_deg: latitudes,
    density_per_km3: samples.map(({ density }) => density),
    flux_per_m2_year: flux && samples.map((sample) => sample.flux),
    collisions_per_year: samples.map(({ rate }) => rate),
    expected_collisions: spans.reduce((sum, span, k) => sum + (span * (samples[k].rate + samples[k + 1].rate)) / 2, 0),
    pairs,
  };
}

/** From the least perigee to the greatest apogee at the start, but for the farthest twentieth of each. */
function heightsOf({ columns: { start_a_km: axes, start_e: shapes } }: Result): [number, number] {
  const [low, high] = [-1, 1].map(
    (side) => percentileOf(sketchOf(axes.map((a, i) => a * (1 + side * shapes[i]) - EARTH_RADIUS_KM)), 50 + 45 * side) ?? 0,
  );
  return [Math.max(0, 100 * Math.floor(low / 100 - 1)), 100 * Math.ceil(high / 100 + 1)];
}

function placer(words: Float64Array, diameters: Float64Array, usual: number): (random: () => number) => Float64Array {
  const orbits = Array.from(diameters, (diameter, i) => {
    const [x, y, z, u, v, w] = sampledState(words, i);
    return { elements: elementsOf(stateFromKm([x, y, z], [u, v, w])), km: (Number.isNaN(diameter) ? usual : diameter) / 1000 };
  }).filter(({ elements }) => elements.e < 1);
  const swarm = new Float64Array(SWARM_WORDS * orbits.length);
  return (random) => {
    for (const [k, { elements, km }] of orbits.entries()) {
      elements.meanAnomaly = TAU * random();
      swarm.set(stateRow(stateOf(elements)), SWARM_WORDS * k);
      swarm[SWARM_WORDS * k + 6] = km;
    }
    return swarm;
  };
}

function countInto(counts: number[][], swarm: Float64Array, lowest: number, highest: number): void {
  for (let first = 0; first < swarm.length; first += SWARM_WORDS) {
    const radius = Math.hypot(swarm[first], swarm[first + 1], swarm[first + 2]);
    const level = Math.floor((counts.length * (radius - EARTH_RADIUS_KM - lowest)) / (highest - lowest));
    if (level < 0 || level >= counts.length) continue;
    const row = counts[level];
    row[Math.min(row.length - 1, Math.floor(row.length * (0.5 + Math.asin(swarm[first + 2] / radius) / Math.PI)))]++;
  }
}
