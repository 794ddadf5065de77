import type { Identified } from '../input/scenario/identity.js';
import type { Scenario } from '../input/scenario/schema.js';
import type { Propagated } from '../result/result.js';
import type { Study } from './study.js';
import type { Verification } from './verdict.js';

/** A run as users get it, and as it is stored. */
export interface Result extends Propagated, Identified {
  /** With every default filled in. */
  scenario: Scenario;
  /** Of a cloud, a break-up, a disposal or a risk. */
  study?: Study;
  verification?: Verification;
}
