import { at, InputError } from '../basics/errors.js';
import type { Inputs } from '../input/scenario/inputs.js';
import { planRun } from '../input/scenario/plan.js';
import type { ScenarioPlan } from '../input/scenario/scenario-plan.js';
import { AXIS_KEYS } from '../input/scenario/sources/grid.js';
import { columnsOf } from '../result/columns.js';
import { checkField } from '../result/fields.js';

/** An axis and a field of one name could not both be stored. */
function checkParameterAxes(plan: ScenarioPlan): void {
  const { grid } = plan.ensemble;
  const taken = [...columnsOf(plan), 'id', 'status', ...(plan.keepsHistory ? ['time', 'draw'] : [])];
  const clash = (grid ? [grid.x.key, grid.y.key] : []).find((key) => !AXIS_KEYS.includes(key) && taken.includes(key));
  if (clash) throw new InputError(`grid: ${clash} is the name of a result, so the parameter needs another`);
}

/** The plan of a scenario that is sound in every key, the field to show among them. */
export function checkedPlan(scenario: unknown, inputs: Inputs): ScenarioPlan {
  const plan = planRun(scenario, inputs);
  const { field } = plan;
  if (field !== undefined) at('output.field', () => checkField(field, columnsOf(plan)));
  if (plan.model.custom) checkParameterAxes(plan);
  return plan;
}
