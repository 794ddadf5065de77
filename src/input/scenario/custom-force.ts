import { DAY } from '../../basics/constants.js';
import { sizeAndShapeOf } from '../../basics/elements.js';
import { at, InputError, shown } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { customAcceleration, type FormulaKeys, readerOf, sampleOfInputs, strengthOf } from '../../models/forces/custom.js';
import type { CustomForce } from '../../models/forces/force-model.js';
import { stepToFollow } from '../../models/forces/formula-time.js';
import { checkConstant, namesIn, SURFACE_INPUTS, type Term, termOf, VECTOR_INPUTS, visit } from '../../models/forces/formula.js';
import { readFormula, type Scope } from '../formula/read.js';
import { surfaceOf } from '../objects/surface.js';
import type { Inputs } from './inputs.js';
import type { Scenario } from './schema.js';
import { type Ensemble, type Probe, probesOf } from './sources/ensemble.js';

/** Of the force over gravity. The step rule gives no more kicks to a stronger one. */
const STRONGEST_RESOLVED = 0.15;

const GIVEN: Scope = new Map<string, Term[]>([
  ...VECTOR_INPUTS.map((name): [string, Term[]] => [name, range(3).map((part) => ({ name, part }))]),
  ['days', [{ name: 'days' }]],
  ['amr', [{ name: 'amr' }]],
  ['sunlight', [{ name: 'sunlight' }]],
]);
/** A formula that was written before these were given may have a parameter of such a name. */
const YIELDING = ['sunlight', 'sun_velocity_km_s'];

function accelerationOf(
  { acceleration_m_s2, parameters = {} }: FormulaKeys,
  key: string,
  { grid }: Scenario,
  inputs: Inputs,
): Term[] {
  const scope = new Map(GIVEN);
  for (const [name, value] of Object.entries(parameters)) {
    if ((GIVEN.has(name) && !YIELDING.includes(name)) || !/^\p{L}[\p{L}\d_]*$/u.test(name))
      throw new InputError(`${key}.parameters: ${shown(name)} cannot be the name of a parameter`);
    if (!acceleration_m_s2.split(/[^\p{L}\d_]/u).includes(name))
      inputs.warn(`${key}: the formula does not use its parameter ${name}`);
    for (const axis of grid ? [grid.x, grid.y] : [])
      if (axis.key === name) at(`grid: ${name}`, () => (axis.values ?? [axis.from, axis.to]).map(Number).forEach(checkConstant));
    scope.set(name, [name === grid?.x.key ? { name: 'xParameter' } : name === grid?.y.key ? { name: 'yParameter' } : value]);
  }
  return at(`${key}.acceleration_m_s2`, () => readFormula(acceleration_m_s2, scope));
}

/** A step may look this far beyond either end of the run, in days. */
const OVERREACHES = [1e-6, 1e-3, 0.1, 2, 16];

/** Holds `days` at an end of the run beyond which the formula is not finite, as sqrt(days) is not. */
function heldWithinRun(acceleration: Term[], probe: Probe | undefined, days: number): Term[] {
  if (!probe) return acceleration;
  const { a, e } = shapeOf(probe);
  const failsAt = (day: number): boolean =>
    customAcceleration(acceleration, { ...sampleOfInputs(a, e, 1), surface: surfaceOf(probe), days: day }).some(Number.isNaN);
  const [first, last] = [Math.min(0, days), Math.max(0, days)];
  let held: Term = { name: 'days' };
  if (OVERREACHES.some((reach) => failsAt(first - reach))) held = termOf('max', first, held);
  if (OVERREACHES.some((reach) => failsAt(last + reach))) held = termOf('min', last, held);
  return visit<Term>(acceleration, {
    constant: (value) => value,
    input: (input) => (input.name === 'days' ? held : input),
    operation: (operation, operands) => ({ operation, operands }),
  });
}

/** Any bound orbit serves in place of one that is not. */
function shapeOf(probe: Probe): { a: number; e: number } {
  const shape = sizeAndShapeOf(probe.state(0));
  return shape.e < 1 ? shape : { a: 1, e: 0 };
}

/** In TU. It is tried on a few of the probes, with the least and the greatest of each number that it reads from them. */
function longestStepFor(acceleration: Term[], probes: Probe[], days: number): number {
  const uses = namesIn(acceleration);
  if (!uses.has('days') || days === 0) return Infinity;
  const extremes = SURFACE_INPUTS.filter((name) => uses.has(name)).flatMap((name) => {
    const sorted = probes.toSorted((one, other) => (surfaceOf(one)[name] ?? 0) - (surfaceOf(other)[name] ?? 0));
    // A parameter of 0 often switches the force off.
    return [sorted[0], sorted.find((probe) => surfaceOf(probe)[name]) ?? sorted[0], sorted[sorted.length - 1]];
  });
  const steps = [...new Set([...probes.slice(0, 1), ...(probes.length ? extremes : [])])].map((probe) => {
    const { a, e } = shapeOf(probe);
    return stepToFollow(acceleration, readerOf({ ...sampleOfInputs(a, e, 1), surface: surfaceOf(probe), days }), days);
  });
  return DAY * Math.min(...steps);
}

/** The sum of a scenario's formulas, if it has any. Each is tried on orbits like those of the ensemble. */
export function customForceOf(scenario: Scenario, ensemble: Ensemble, days: number, inputs: Inputs): CustomForce | undefined {
  if (!scenario.forces.custom?.length) return undefined;
  const probes = probesOf(ensemble);
  const accelerations = scenario.forces.custom.map((formula, k) => {
    const key = `forces.custom[${k}]`;
    const acceleration = accelerationOf(formula, key, scenario, inputs);
    checkStrength({ acceleration, days }, `${key}.acceleration_m_s2`, probes, inputs);
    return heldWithinRun(acceleration, probes.at(0), days);
  });
  const acceleration = accelerations.reduce((sum, parts) => sum.map((part, k) => termOf('add', part, parts[k])));
  const longestStep = Math.min(...accelerations.map((one) => longestStepFor(one, probes, days)));
  return { acceleration, uses: namesIn(acceleration), days, longestStep };
}

function checkStrength(force: Pick<CustomForce, 'acceleration' | 'days'>, key: string, probes: Probe[], inputs: Inputs): void {
  let strongest = 0;
  for (const probe of probes) {
    const { a, e } = sizeAndShapeOf(probe.state(0));
    const strength = e < 1 ? strengthOf(force, a, e, surfaceOf(probe)) : 0;
    if (Number.isNaN(strength))
      throw new InputError(
        `${key} is not finite within the span, on an orbit of the size and shape of ${probe.id}. ` +
          'Look for a division by zero, a root or a logarithm of a negative number, or a value above 3e38',
      );
    strongest = Math.max(strongest, strength);
  }
  if (strongest > STRONGEST_RESOLVED)
    inputs.warn(
      `${key} reaches ${strongest.toPrecision(2)} times gravity, which is no perturbation; check the result with --verify`,
    );
}
