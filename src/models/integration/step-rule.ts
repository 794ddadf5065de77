import { AU, DU_KM, EARTH_RADIUS, ESCAPE_AXIS, GM_MOON, MOON_DISTANCE, REENTRY_RADIUS, TAU } from '../../basics/constants.js';
import { range } from '../../basics/linear.js';
import { strengthOf } from '../forces/custom.js';
import { type ForceModel, hasMoonSurface, type Surface, tidalStrengthOf } from '../forces/force-model.js';
import { SURFACE_INPUTS } from '../forces/formula.js';
import { reentryRadiusOf } from '../forces/reentry.js';
import { strengthOfDegree } from '../gravity/field.js';
import type { Integrator } from '../methods/method.js';

/** A range of orbits and the number of kicks a revolution that serves them all. */
export interface StepClass {
  kicksPerRevolution: number;
  leastEccentricity: number;
  greatestEccentricity: number;
  leastPerigee: number;
}

/** An orbit keeps its class while its frequency, which goes as 1/sqrt(a), stays within this share. */
export const FREQUENCY_OFFSET_LIMIT = 0.03;

/**
 * The strength, relative to the point mass, of the first harmonic that may be aliased. Those of the tides and
 * the zonal field lie near whole multiples of the mean motion, and cannot alias into a resonance. The others can.
 */
const STEADY_ALIASING = 2e-8;
const TESSERAL_ALIASING = 1e-9;
/** The error of second order in the perturbation that is allowed, as a relative change of frequency. */
const SECOND_ORDER = 2e-8;
const LEAST_KICKS = 7;
/** For a user's formula. The edge of a switch is only found to within a step. */
const LEAST_CUSTOM_KICKS = { smooth: 20, switched: 100 };
/** In TU. It resolves the Earth's rotation, and keeps the corrector within a segment of the ephemeris. */
const LONGEST_STEP = 1.3;
/** For orbits that can meet the Moon. */
const FLYBY_STEP = 0.03;
/** The path of one step past the Moon, over the range. docs/accuracy.md has the errors on either side of it. */
export const GREATEST_RESOLVED_STRIDE = 0.08;
/** A shadow that is sampled has an edge of a thousandth of a radian or so. */
const SAMPLED_SHADOW_KICKS = 6000;

const AXIS_BIN = 1.03;
const ROUNDNESS_BIN = 0.95;
const HEIGHT_BIN = 1.25;
const PARAMETER_BIN = 1.1;
/** Below this height the perigee has bins of its own, since the field and the air change fast there. */
const LOW_PERIGEE = 2500 / DU_KM;
const STRIP_WIDTHS = range(40).map((i) => 3 * 0.87 ** i);

const LEAST_ROUNDNESS = 1e-4;
const LEAST_HEIGHT = 1 / DU_KM;

/** In DU. The periodic part of an oscillator's time grows with its axis, and in a flyby a wider one would overflow its count. */
const WIDEST_IN_FLYBYS = 10;

/** The greatest axis of an oscillator. The energy of a wider orbit is held as a surplus, which needs steps as short as a flyby's. */
export const widestOscillatorOf = (model: ForceModel): number => (hasMoonSurface(model) ? WIDEST_IN_FLYBYS : 4 * ESCAPE_AXIS);

const binOf = (value: number, ratio: number): number => Math.floor(Math.log(value) / Math.log(ratio));

/** To the next power of PARAMETER_BIN away from zero, so that the cells of a map share their classes. */
const roundedOut = (value: number): number => Math.sign(value) * PARAMETER_BIN ** (binOf(Math.abs(value), PARAMETER_BIN) + 1);

/** `strength` is a force over gravity. */
const kicksForStrength = (strength: number): number => Math.min((TAU * strength) / Math.sqrt(12 * SECOND_ORDER), 2000);

function isSame(first: number[], second: number[]): boolean {
  for (let k = 0; k < first.length; k++) if (first[k] !== second[k]) return false;
  return true;
}

/** Chooses each orbit's step from that orbit alone, so that no result depends on its neighbours. */
export class StepRule {
  private readonly classes = new Map<string, StepClass>();
  private latest?: { bins: number[]; found: StepClass };

  constructor(private readonly model: ForceModel) {}

  classify(axis: number, e: number, surface: Surface): StepClass {
    const lowest = reentryRadiusOf(this.model, surface.ballistic, axis);
    const height = Math.max(Math.max(axis * (1 - e), lowest) - EARTH_RADIUS, LEAST_HEIGHT);
    const bins = [
      binOf(axis, AXIS_BIN),
      binOf(Math.max(1 - e, LEAST_ROUNDNESS), ROUNDNESS_BIN),
      height < LOW_PERIGEE ? binOf(height, HEIGHT_BIN) : Infinity,
      Number(this.model.atmosphere !== undefined && surface.ballistic !== 0),
      binOf(surface.radiation, 2),
    ];
    const { custom } = this.model;
    if (custom) bins.push(...SURFACE_INPUTS.map((name) => (custom.uses.has(name) ? roundedOut(surface[name] ?? 0) : 0)));
    // Neighbours are mostly of one class.
    if (this.latest && isSame(bins, this.latest.bins)) return this.latest.found;
    const key = bins.join();
    const found = this.classes.get(key) ?? this.define(bins);
    this.classes.set(key, found);
    this.latest = { bins, found };
    return found;
  }

  private define([axisBin, roundnessBin, heightBin, dragged, radiationBin, amr, xParameter, yParameter]: number[]): StepClass {
    const slack = (1 + FREQUENCY_OFFSET_LIMIT) ** 2;
    const smallest = AXIS_BIN ** axisBin / slack;
    const largest = AXIS_BIN ** (axisBin + 1) * slack;
    const greatestEccentricity = 1 - ROUNDNESS_BIN ** (roundnessBin + 3);
    const leastPerigee = EARTH_RADIUS + Math.min(HEIGHT_BIN ** (heightBin - 1), LOW_PERIGEE / HEIGHT_BIN);
    // A formula may be strongest at either end of a bin.
    const surfaces = [1, 1 / PARAMETER_BIN].map((k) => ({
      amr: k * amr,
      xParameter: k * xParameter,
      yParameter: k * yParameter,
    }));
    const needs = [smallest, largest].map((size) => {
      const axis = Math.max(size, REENTRY_RADIUS);
      const e = Math.min(greatestEccentricity, 1 - leastPerigee / axis);
      return Math.max(
        this.need(axis, Math.max(e, 0), 2 ** (radiationBin + 1), dragged ? leastPerigee - EARTH_RADIUS : Infinity),
        ...surfaces.map((surface) => this.customNeed(axis, Math.max(e, 0), surface)),
      );
    });
    return {
      // A fraction far from every simple ratio keeps aliased harmonics from standing still.
      kicksPerRevolution: Math.ceil(Math.max(...needs) - 0.382) + 0.382,
      leastEccentricity: 1 - ROUNDNESS_BIN ** (roundnessBin - 6.5),
      greatestEccentricity,
      leastPerigee,
    };
  }

  private need(axis: number, e: number, radiation: number, dragHeight: number): number {
    const { field, moonGravity, atmosphere } = this.model;
    const period = TAU * axis ** 1.5;
    const perigee = axis * (1 - e);
    const apogee = axis * (1 + e);
    const needs = [LEAST_KICKS, (period * (1 + e)) / LONGEST_STEP];
    for (let n = 2; n <= field.degree; n++) needs.push(this.fieldHarmonics(n, axis, e));
    if (moonGravity) needs.push(Math.min(tideHarmonics(axis, e), (period * (1 + e)) / FLYBY_STEP));

    const oblateness = field.degree >= 2 ? 3.4 * strengthOfDegree(field, 2) * (field.radius / perigee) ** 2 : 0;
    const tide = tidalStrengthOf(this.model);
    const stretch = Math.sqrt((1 + e) / (1 - e));
    const strength = Math.max(oblateness * stretch, 2 * tide * apogee ** 3, (0.3 * radiation * apogee ** 2) / AU ** 2);
    needs.push(kicksForStrength(strength));

    // Density peaks at perigee like a Gaussian of this width in eccentric anomaly.
    if (atmosphere && dragHeight < LOW_PERIGEE / HEIGHT_BIN) {
      needs.push(TAU / (1.6 * Math.sqrt(atmosphere.leastScaleHeight(dragHeight) / (axis * e))));
    }
    return Math.max(...needs);
  }

  /** Nothing is known of the harmonics of a user's formula, so it gets enough kicks for a steep power of r. */
  private customNeed(axis: number, e: number, surface: Partial<Surface>): number {
    const { custom } = this.model;
    if (!custom) return 0;
    const isSwitched = (['less', 'floor', 'sunlight'] as const).some((name) => custom.uses.has(name));
    const least = LEAST_CUSTOM_KICKS[isSwitched ? 'switched' : 'smooth'];
    return Math.max(least / Math.sqrt(1 - e), kicksForStrength(strengthOf(custom, axis, e, surface) || 0));
  }

  /** Degree n is largest off the real axis at perigee, where the Earth may also turn against the orbit. */
  private fieldHarmonics(n: number, axis: number, e: number): number {
    const { field } = this.model;
    const size = (field.radius / axis) ** n;
    const shape = (y: number): number => {
      const radius = 1 - e * Math.cosh(y);
      return radius > 0 ? size * ((Math.cosh(y) - e + Math.sqrt(1 - e * e) * Math.sinh(y)) / radius ** 2) ** n : Infinity;
    };
    const tesseral = Math.hypot(...field.c[n].slice(1), ...field.s[n].slice(1));
    const turning = (y: number): number => Math.exp(Math.min(n, field.order) * axis ** 1.5 * (y - e * Math.sinh(y)));
    return Math.max(
      harmonicsAbove(STEADY_ALIASING, (y) => strengthOfDegree(field, n) * shape(y)),
      harmonicsAbove(TESSERAL_ALIASING, (y) => tesseral * shape(y) * turning(y)),
    );
  }
}

/** The Moon's tide is a series in r / distance, and is largest off the real axis at apogee. */
function tideHarmonics(axis: number, e: number): number {
  return harmonicsAbove(STEADY_ALIASING, (y) => {
    const reach = (axis * (Math.cosh(y) + e + Math.sqrt(1 - e * e) * Math.sinh(y))) / (0.93 * MOON_DISTANCE);
    return reach < 1 ? (0.1 * GM_MOON * reach ** 3) / (1 - reach) : Infinity;
  });
}

/** A function of E that is bounded by B on the strip |Im E| <= y has harmonics under B exp(-k y). */
function harmonicsAbove(least: number, bound: (y: number) => number): number {
  return Math.min(...STRIP_WIDTHS.map((y) => Math.log(bound(y) / least) / y).filter((count) => !Number.isNaN(count)));
}

/** The steps a revolution that an orbit of this class takes. */
export function stepsPerRevolution(
  { scheme, step, refinement }: Integrator,
  model: ForceModel,
  found: StepClass,
  axis: number,
  e: number,
): number {
  if (step !== undefined) return (refinement * TAU * axis ** 1.5) / step;
  // Steps in plain time must be as short all round as perigee needs them.
  const crowding = scheme.kind === 'kepler' ? 1 : Math.sqrt(1 + e) / (1 - e) ** 1.5;
  const resolving =
    scheme.kind === 'kepler'
      ? found.kicksPerRevolution * scheme.relativeStepCount
      : Math.max(LEAST_KICKS * scheme.relativeStepCount * crowding, found.kicksPerRevolution / (1 - e));
  const isSampled = model.sampledShadow === true && scheme.kind !== 'extrapolation';
  return (
    refinement *
    Math.max(resolving, isSampled ? (SAMPLED_SHADOW_KICKS + 0.382) / (scheme.kind === 'kepler' ? scheme.stages.length : 1) : 0)
  );
}
