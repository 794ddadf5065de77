import type { Plan } from '../plan.js';
import type { DatedLaunch } from '../readers/launch-table.js';
import type { EnvironmentKeys } from './environment-schema.js';
import type { Scenario } from './schema.js';

export interface ScenarioPlan extends Plan {
  /** With every default filled in. */
  scenario: Scenario;
  /** The one that a map shows. */
  field?: string;
  environment?: EnvironmentKeys;
  /** The rows of environment.launches.table. */
  datedLaunches?: DatedLaunch[];
}
