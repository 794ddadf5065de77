import type { Plan } from '../plan.js';
import type { Scenario } from './schema.js';

export interface ScenarioPlan extends Plan {
  /** With every default filled in. */
  scenario: Scenario;
}
