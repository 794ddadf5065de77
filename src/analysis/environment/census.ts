// Counts a population at one time.
import { DU_KM, EARTH_RADIUS_KM } from '../../basics/constants.js';
import { AXIS, H, K, MEAN_NUMBERS } from '../../models/integration/mean-elements.js';
import { zoneVolume } from '../flux.js';
import type { STOCKS } from './evolution.js';
import type { SpaceObjects } from './space-objects.js';

export function stocksOf({ slots }: SpaceObjects): Record<keyof typeof STOCKS, number> {
  const stocks = { objects: 0, active_payloads: 0, derelict_payloads: 0, rocket_bodies: 0, debris: 0, mass_kg: 0 };
  for (const object of slots) {
    if (!object) continue;
    stocks.objects++;
    stocks.mass_kg += object.massKg;
    if (object.kind === 'payload') stocks[object.missionEnd === undefined ? 'derelict_payloads' : 'active_payloads']++;
    else stocks[object.kind === 'debris' ? 'debris' : 'rocket_bodies']++;
  }
  return stocks;
}

/** The share of its time that an orbit spends below a radius, from Kepler's equation. */
function shareBelow(radius: number, a: number, e: number): number {
  if (Math.abs(radius - a) >= a * e) return Number(radius > a);
  const cosine = (a - radius) / (a * e);
  return (Math.acos(cosine) - e * Math.sqrt(1 - cosine * cosine)) / Math.PI;
}

/** Objects per km³ between evenly spaced heights, over a revolution of each. */
export function densitiesOf(objects: SpaceObjects, edgesKm: number[]): Float64Array {
  const { numbers } = objects;
  const radii = edgesKm.map((height) => EARTH_RADIUS_KM + height);
  const counts = new Float64Array(radii.length - 1);
  const binOf = (radius: number): number => Math.floor((radius - radii[0]) / (radii[1] - radii[0]));
  for (const slot of objects.inOrbit()) {
    const first = MEAN_NUMBERS * slot;
    const a = DU_KM * numbers[first + AXIS];
    const e = Math.sqrt(numbers[first + K] ** 2 + numbers[first + H] ** 2);
    const last = Math.min(counts.length - 1, binOf(a * (1 + e)));
    let below = shareBelow(radii[0], a, e);
    for (let bin = Math.max(0, binOf(a * (1 - e))); bin <= last; bin++) {
      const belowTop = shareBelow(radii[bin + 1], a, e);
      counts[bin] += belowTop - below;
      below = belowTop;
    }
  }
  return counts.map((count, bin) => count / zoneVolume(radii[bin], radii[bin + 1], -Math.PI / 2, Math.PI / 2));
}
