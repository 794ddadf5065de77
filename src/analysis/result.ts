import type { Scenario } from '../input/scenario/schema.js';
import type { Propagated } from '../result/result.js';
import type { Study } from './study.js';
import type { Verification } from './verdict.js';

/** A run as users get it, and as it is stored. */
export interface Result extends Propagated {
  /** With every default filled in. */
  scenario: Scenario;
  /** The same for runs that differ only in span, shard or adapter. */
  fingerprint: string;
  /** Of a cloud, a break-up, a disposal or a risk. */
  study?: Study;
  verification?: Verification;
}
