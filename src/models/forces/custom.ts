import { z } from 'zod';
import { AU, DAY, DU_KM, MOON_DISTANCE, SPEED_KM_S, TAU, TU_SECONDS } from '../../basics/constants.js';
import { stateOf } from '../../basics/elements.js';
import { range } from '../../basics/linear.js';
import { between, table, text } from '../../basics/validation.js';
import { aboutZ, dot, scale, type Vector } from '../../basics/vector.js';
import type { CustomForce, Surface } from './force-model.js';
import { defineForce, sortedEntries } from './force.js';
import { evaluate } from './formula.js';

const LONGEST_FORMULA = 2000;
const MOST_FORMULAS = 16;
/** One m/s², in DU and TU. */
const UNIT_ACCELERATION = TU_SECONDS ** 2 / (1000 * DU_KM);
const SAMPLES = 32;
const OFF_EQUATOR: Vector = [0.96, 0, 0.28];

export const parameterValue = between(-1e30, 1e30);

const Formula = table({
  acceleration_m_s2: text.max(LONGEST_FORMULA, { error: `must be at most ${LONGEST_FORMULA} characters` }),
  parameters: z.record(z.string(), parameterValue, { error: 'must be a table of numbers' }).optional(),
});
export type FormulaKeys = z.output<typeof Formula>;

export const CUSTOM = defineForce({
  shader: 'custom',
  kind: 'impulse',
  keys: {
    custom: z
      .array(Formula, { error: 'must be a list of tables, each headed [[forces.custom]]' })
      .max(MOST_FORMULAS, { error: `must have at most ${MOST_FORMULAS} tables` })
      .optional(),
  },
  isOn: ({ custom }) => custom !== undefined,
  constants: () => ({ DAY, DU_KM, SPEED_KM_S, UNIT_ACCELERATION }),
  conditions: ({ custom }) => ({ custom: custom !== undefined, readsVelocity: custom?.uses.has('velocity_km_s') ?? false }),
  fingerprint: ({ custom = [] }) => custom.map((formula) => [formula.acceleration_m_s2, sortedEntries(formula.parameters ?? {})]),
  caption: ({ custom = [] }) => custom.length > 0 && custom.map(formulaText).join(', '),
});

function formulaText({ acceleration_m_s2, parameters = {} }: FormulaKeys): string {
  const values = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  return `${acceleration_m_s2.trim().replace(/\s+/g, ' ')} m/s²${values.length ? ` (${values.join(', ')})` : ''}`;
}

/**
 * The greatest ratio of the force to gravity on orbits of one size and shape, from samples of their places, their
 * orientations and the run's days. It is NaN if the formula is not finite at any of them.
 */
export function strengthOf({ acceleration, days }: CustomForce, a: number, e: number, surface: Partial<Surface>): number {
  const strengths = range(SAMPLES).map((k) => {
    const { position, velocity } = stateOf({
      a,
      e,
      i: k % 3,
      node: 2 * k,
      perigee: 5 * k,
      meanAnomaly: (13 * TAU * k) / SAMPLES,
    });
    const vectors = {
      position_km: scale(DU_KM, position),
      velocity_km_s: scale(SPEED_KM_S, velocity),
      sun_km: aboutZ(scale(AU * DU_KM, OFF_EQUATOR), k),
      moon_km: aboutZ(scale(MOON_DISTANCE * DU_KM, OFF_EQUATOR), 3 * k),
    };
    const numbers = { ...surface, days: (days * k) / (SAMPLES - 1) };
    const parts = evaluate(acceleration, ({ name, part = 0 }) =>
      name in vectors ? vectors[name as keyof typeof vectors][part] : (numbers[name as 'days' | 'amr'] ?? 0),
    );
    return UNIT_ACCELERATION * Math.hypot(...parts) * dot(position, position);
  });
  return Math.max(...strengths);
}
