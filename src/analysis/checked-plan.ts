import { at } from '../basics/errors.js';
import type { Inputs } from '../input/scenario/inputs.js';
import { planRun } from '../input/scenario/plan.js';
import type { ScenarioPlan } from '../input/scenario/scenario-plan.js';
import { checkField } from '../result/fields.js';
import { columnsOf } from '../result/recorder.js';

/** The plan of a scenario that is sound in every key, the field to show among them. */
export function checkedPlan(scenario: unknown, inputs: Inputs): ScenarioPlan {
  const plan = planRun(scenario, inputs);
  const { field } = plan.scenario.output;
  if (field !== undefined) at('output.field', () => checkField(field, columnsOf(plan)));
  return plan;
}
