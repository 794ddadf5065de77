import { sizeAndShapeOf } from '../../basics/elements.js';
import { at, InputError, shown } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { strengthOf, type FormulaKeys } from '../../models/forces/custom.js';
import type { CustomForce } from '../../models/forces/force-model.js';
import { namesIn, termOf, VECTOR_INPUTS, type Term } from '../../models/forces/formula.js';
import { readFormula, type Scope } from '../formula/read.js';
import { surfaceOf } from '../objects/surface.js';
import type { Inputs } from './inputs.js';
import type { Scenario } from './schema.js';
import { probesOf, type Ensemble } from './sources/ensemble.js';

/** Of the force over gravity. The step rule gives no more kicks to a stronger one. */
const STRONGEST_RESOLVED = 0.15;

const GIVEN: Scope = new Map<string, Term[]>([
  ...VECTOR_INPUTS.map((name): [string, Term[]] => [name, range(3).map((part) => ({ name, part }))]),
  ['days', [{ name: 'days' }]],
  ['amr', [{ name: 'amr' }]],
]);

function accelerationOf(
  { acceleration_m_s2, parameters = {} }: FormulaKeys,
  key: string,
  { grid }: Scenario,
  inputs: Inputs,
): Term[] {
  const scope = new Map(GIVEN);
  for (const [name, value] of Object.entries(parameters)) {
    if (GIVEN.has(name) || !/^\p{L}[\p{L}\d_]*$/u.test(name))
      throw new InputError(`${key}.parameters: ${shown(name)} cannot be the name of a parameter`);
    if (!acceleration_m_s2.split(/[^\p{L}\d_]/u).includes(name))
      inputs.warn(`${key}: the formula does not use its parameter ${name}`);
    scope.set(name, [name === grid?.x.key ? { name: 'xParameter' } : name === grid?.y.key ? { name: 'yParameter' } : value]);
  }
  return at(`${key}.acceleration_m_s2`, () => readFormula(acceleration_m_s2, scope));
}

/** The sum of a scenario's formulas, if it has any. Each is tried on orbits like those of the ensemble. */
export function customForceOf(scenario: Scenario, ensemble: Ensemble, days: number, inputs: Inputs): CustomForce | undefined {
  const forceOf = (acceleration: Term[]): CustomForce => ({ acceleration, uses: namesIn(acceleration), days });
  const accelerations = (scenario.forces.custom ?? []).map((formula, k) => {
    const key = `forces.custom[${k}]`;
    const acceleration = accelerationOf(formula, key, scenario, inputs);
    checkStrength(forceOf(acceleration), `${key}.acceleration_m_s2`, ensemble, inputs);
    return acceleration;
  });
  if (accelerations.length === 0) return undefined;
  return forceOf(accelerations.reduce((sum, parts) => sum.map((part, k) => termOf('add', part, parts[k]))));
}

function checkStrength(force: CustomForce, key: string, ensemble: Ensemble, inputs: Inputs): void {
  let strongest = 0;
  for (const probe of probesOf(ensemble)) {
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
