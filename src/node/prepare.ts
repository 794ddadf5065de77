import { createHash } from 'node:crypto';
import { checkedPlan } from '../result/checked-plan.js';
import type { Plan } from '../scenario/plan.js';
import type { ScenarioInput } from '../scenario/schema.js';
import { asSeparable } from '../systems/system.js';
import { readInput, readPart } from './files.js';
import { withPaths } from './load.js';

export interface Messages {
  /** Receives what a user should know, such as the adapter that was taken. */
  onNotice?: (message: string) => void;
  /** Receives what may be wrong, such as a bad checksum. */
  onWarning?: (message: string) => void;
}

/** Checks a scenario and reads its files. The fingerprint covers what they hold, not where they lie, and not the span. */
export function prepare(scenario: ScenarioInput, { onNotice, onWarning }: Messages = {}): { plan: Plan; fingerprint: string } {
  const hash = createHash('sha256');
  let planning = true;
  const hashed = (bytes: Uint8Array): Uint8Array => {
    if (planning) hash.update(bytes);
    return bytes;
  };
  const plan = checkedPlan(scenario, {
    read: (path) => hashed(readInput(path)),
    readPart: (path, offset, length) => hashed(readPart(path, offset, length)),
    notice: (message) => onNotice?.(message),
    warn: (message) => onWarning?.(message),
  });
  planning = false;
  return {
    plan,
    fingerprint: hash
      .update(JSON.stringify(identityOf(plan)))
      .digest('hex')
      .slice(0, 32),
  };
}

/**
 * Stored fingerprints must keep their meaning, so these are listed one by one. A key added later joins
 * only when it differs from its default.
 */
function identityOf({ scenario, clock, integrator, sample, system, keepsHistory }: Plan): unknown {
  const { forces: f, grid, orbit, objects, select, indicators, seed } = withPaths(scenario, () => 'file');
  const sorted = (keys: object | undefined): unknown => keys && Object.entries(keys).sort(([a], [b]) => (a < b ? -1 : 1));
  return [
    [clock.epoch, clock.direction, sample, indicators, seed],
    [scenario.integrator.method, integrator.step, integrator.refinement],
    [f?.degree, f?.order, f?.sun, f?.moon, f?.shadow, f?.shadow_sharpness, f?.sky],
    f?.drag && [f.solar_activity, f.rotating_atmosphere, sorted(f.exponential_atmosphere)],
    [sorted(grid?.x), sorted(grid?.y), sorted(orbit), objects?.map(sorted), sorted(select)],
    [
      f?.planets,
      scenario.integrator.corrector,
      scenario.integrator.eclipses,
      scenario.gali_order,
      scenario.regions,
      keepsHistory,
    ],
    [system?.name, asSeparable(system)?.shader, sorted(scenario.start), scenario.starts?.map(sorted)],
    [sorted(scenario.cloud), sorted(scenario.breakup), sorted(scenario.disposal), sorted(scenario.risk)],
  ];
}
