import * as z from 'zod';
import { AU, DAY, DU_KM, MOON_DISTANCE, SPEED_KM_S, TAU, TU_SECONDS } from '../../basics/constants.js';
import { type State, stateOf } from '../../basics/elements.js';
import { range } from '../../basics/linear.js';
import { between, table, text } from '../../basics/validation.js';
import { aboutZ, dot, norm, scale, type Vector } from '../../basics/vector.js';
import type { CustomForce, Surface } from './force-model.js';
import { defineForce } from './force.js';
import { evaluate, type Input, type Term } from './formula.js';

const LONGEST_FORMULA = 2000;
const MOST_FORMULAS = 16;
/** One m/s², in DU and TU. */
const UNIT_ACCELERATION = TU_SECONDS ** 2 / (1000 * DU_KM);
const SAMPLES = 32;
const OFF_EQUATOR: Vector = [0.96, 0, 0.28];

export const parameterValue = between(-1e30, 1e30);

const Formula = table({
  acceleration_m_s2: text
    .max(LONGEST_FORMULA, { error: `must be at most ${LONGEST_FORMULA} characters` })
    .describe(
      'A WGSL expression for a vector in GCRF. It may use position_km, velocity_km_s, days, sun_km, sun_velocity_km_s, sunlight, moon_km, amr and its parameters.',
    ),
  parameters: z
    .record(z.string(), parameterValue, { error: 'must be a table of numbers' })
    .optional()
    .describe("The formula's own numbers, by name. Each can be the axis of a map."),
});
export type FormulaKeys = z.output<typeof Formula>;

export const CUSTOM = defineForce({
  shader: 'custom',
  kind: 'impulse',
  keys: {
    custom: z
      .array(Formula, { error: 'must be a list of tables, each headed [[forces.custom]]' })
      .max(MOST_FORMULAS, { error: `must have at most ${MOST_FORMULAS} tables` })
      .optional()
      .describe('Forces of your own, each given by a formula.'),
  },
  isOn: ({ custom }) => custom !== undefined,
  constants: () => ({ DAY, DU_KM, SPEED_KM_S, UNIT_ACCELERATION }),
  conditions: ({ custom, shadow }) => ({
    readsShadow: shadow !== 'none' && custom?.uses.has('sunlight') === true,
    custom: custom !== undefined,
    readsVelocity: custom?.uses.has('velocity_km_s') ?? false,
  }),
  caption: ({ custom = [] }) => custom.length > 0 && custom.map(formulaText).join(', '),
});

function formulaText({ acceleration_m_s2, parameters = {} }: FormulaKeys): string {
  const values = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  return `${acceleration_m_s2.trim().replace(/\s+/g, ' ')} m/s²${values.length ? ` (${values.join(', ')})` : ''}`;
}

/** All that a formula reads, in DU and TU but for its days. */
interface FormulaInputs extends State {
  sun: Vector;
  sunVelocity: Vector;
  /** The share of light that the shadow leaves. */
  sunlight: number;
  moon: Vector;
  days: number;
  surface: Partial<Surface>;
}

export function readerOf(inputs: FormulaInputs): (input: Input) => number {
  const { position, velocity, sun, sunVelocity, moon, surface } = inputs;
  const vectors = { position_km: position, velocity_km_s: velocity, sun_km: sun, sun_velocity_km_s: sunVelocity, moon_km: moon };
  return ({ name, part = 0 }) => {
    if (name === 'days' || name === 'sunlight') return inputs[name];
    if (!(name in vectors)) return surface[name as 'amr'] ?? 0;
    return (name.endsWith('_km_s') ? SPEED_KM_S : DU_KM) * vectors[name as keyof typeof vectors][part];
  };
}

export const customAcceleration = (acceleration: Term[], inputs: FormulaInputs): Vector =>
  scale(UNIT_ACCELERATION, evaluate(acceleration, readerOf(inputs)) as Vector);

/** The k-th of some places, orientations and skies for orbits of one size and shape. */
export function sampleOfInputs(a: number, e: number, k: number): Omit<FormulaInputs, 'days' | 'surface'> {
  const { position, velocity } = stateOf({ a, e, i: k % 3, node: 2 * k, perigee: 5 * k, meanAnomaly: (13 * TAU * k) / SAMPLES });
  return {
    position,
    velocity,
    sun: aboutZ(scale(AU, OFF_EQUATOR), k),
    sunVelocity: aboutZ([0, 29.8 / SPEED_KM_S, 0], k),
    sunlight: k % 8 === 7 ? 0 : 1,
    moon: aboutZ(scale(MOON_DISTANCE, OFF_EQUATOR), 3 * k),
  };
}

/**
 * The greatest ratio of the force to gravity on orbits of one size and shape, from samples of their places, their
 * orientations and the run's days. It is NaN if the formula is not finite at any of them.
 */
export function strengthOf(
  { acceleration, days }: Pick<CustomForce, 'acceleration' | 'days'>,
  a: number,
  e: number,
  surface: Partial<Surface>,
): number {
  const strengths = range(SAMPLES).map((k) => {
    // A spread here would take most of the time of a map.
    const inputs = Object.assign(sampleOfInputs(a, e, k), { surface, days: (days * k) / (SAMPLES - 1) });
    return norm(customAcceleration(acceleration, inputs)) * dot(inputs.position, inputs.position);
  });
  return Math.max(...strengths);
}
