// The map that starts unasked is sized to the adapter, since the rates of adapters differ ten-thousandfold.

import type { Computer } from './computer.js';
import { durationText } from './dom.js';
import { presetNamed } from './form.js';
import { resized, type MapScenario } from './view.js';

const WANTED_SECONDS = 45;
/** A trial that takes this long is not swamped by its set-up. */
const TRIAL_SECONDS = 0.6;
const FIRST_TRIAL_YEARS = 0.01;
const LEAST_SIDE = 12;

/** In orbit-years a second, from ever longer trials. The first of them also compiles the shaders. */
async function rateOf(scenario: MapScenario, computer: Computer, enough: number): Promise<number> {
  const side = computer.info?.hardware ? 96 : 16;
  for (let years = FIRST_TRIAL_YEARS; ; years *= 4) {
    const began = performance.now();
    await computer.helper.ask('map', { ...resized(scenario, side, side), years });
    const seconds = (performance.now() - began) / 1000;
    const rate = (side * side * years) / seconds;
    if (rate > enough || (years > FIRST_TRIAL_YEARS && seconds > TRIAL_SECONDS)) return rate;
  }
}

/** The geostationary map, and a notice if it is smaller than the preset. */
export async function firstMap(computer: Computer): Promise<{ scenario: MapScenario; notice?: string }> {
  const whole = presetNamed('geo');
  const { grid, years = 0 } = whole;
  const work = grid.x.count * grid.y.count * years;
  computer.settle('Measuring the adapter.');
  const seconds = work / (await rateOf(whole, computer, work / WANTED_SECONDS));
  if (seconds <= WANTED_SECONDS) return { scenario: whole };
  const side = Math.max(LEAST_SIDE, Math.floor(grid.x.count * Math.sqrt(WANTED_SECONDS / seconds)));
  return {
    scenario: resized(whole, side, side),
    notice: `This first map is sized to the adapter, on which ${grid.x.count} × ${grid.y.count} cells would take about ${durationText(seconds)}.`,
  };
}
