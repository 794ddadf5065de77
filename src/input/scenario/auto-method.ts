// The rule of integrator.method = "auto". docs/averaging.md states it.

import { DU_KM, EARTH_RADIUS, REENTRY_RADIUS, YEAR } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { FORCES } from '../../models/forces/table.js';
import { REGION_COLUMNS } from '../../models/indicators/tracking.js';
import { DEFAULT_METHOD } from '../../models/integration/schemes.js';
import { AVERAGED } from '../../models/methods/averaged.js';
import { AVERAGING_LIMITS } from '../../models/methods/limits.js';
import type { Method } from '../../models/methods/method.js';
import { SECULAR } from '../../models/methods/secular.js';
import { integratorNamed } from '../../models/methods/table.js';
import { tesseralResonanceNear } from '../../models/theory/resonance.js';
import { unfollowedFormulaOf } from '../formula-step.js';
import type { Plan } from '../plan.js';
import type { Scenario } from './schema.js';
import { boundOrbitsOf } from './sources/ensemble.js';

const MOST_ORBITS = 30_000;
const MOST_CELLS = 1999;
/** Over a shorter span, the Moon's monthly wobble is much of what an orbit does. */
const SHORTEST_SECULAR_SPAN = 20 * YEAR;
/** Below this perigee, drag may end an orbit within a few revolutions. */
const LOWEST_PERIGEE = EARTH_RADIUS + 150 / DU_KM;
/** It is no simple fraction of the month, so the Moon's tide does not alias. */
const GEOSTATIONARY = { step: '11 d', greatestEccentricity: 0.1 };
const FIELDS_OF_PLACE = /^(v?[xyz]_km|final_mean_anomaly|min_moon_distance|unresolved_flyby)/;

type Setting = Pick<Plan, 'ensemble' | 'model' | 'span'>;
type Orbits = ReturnType<typeof boundOrbitsOf>;

/** Why a method that averages cannot be taken, if it cannot. An orbit is judged at the greatest e that it could reach. */
function obstacleTo(
  method: Method,
  { indicators = [], forces, changes = [] }: Scenario,
  { ensemble, model }: Setting,
  orbits: Orbits,
): string | undefined {
  const indicator = indicators.find((name) => method.refusedIndicators?.[name] ?? method.doubtfulIndicators?.[name]);
  if (indicator) return `the indicator ${indicator} needs it`;
  if (method.omitted?.order === 0 && forces.harmonics?.some(([, order]) => order > 0)) return 'forces.harmonics names a tesseral';
  if (changes.some(({ delta_v_rtn_m_s }) => delta_v_rtn_m_s)) return 'an impulse needs the place along the orbit';
  if (method.omitted?.drag === false && changes.length) return 'a body changes';
  const force = FORCES.find((one) => one.isOn(method.carried?.(model) ?? model) && method.forces?.includes(one) === false);
  if (force) return `forces.${Object.keys(force.keys)[0]} needs it`;
  if (unfollowedFormulaOf({ ensemble, model, integrator: integratorNamed(method.name) }))
    return 'forces.custom changes within a step';
  for (const { id, shape, surface } of orbits) {
    const sinksAtOnce = model.atmosphere && surface.ballistic > 0 && shape.a * (1 - shape.e) < LOWEST_PERIGEE;
    const greatestEccentricity = Math.max(shape.e, 1 - REENTRY_RADIUS / shape.a);
    const orbit = { start: shape, end: shape, greatestEccentricity, lifetime: sinksAtOnce ? 0 : Infinity, surface };
    const limit = AVERAGING_LIMITS[method.limitOf?.(orbit, model) ?? 0];
    if (limit) return `the ${method.name} method could fail for ${id}: ${limit}`;
    const resonance = tesseralResonanceNear(shape, model.field);
    if (resonance && method.omitted?.order === 0) return `${id} is near the ${resonance.j}:${resonance.k} resonance`;
  }
  return undefined;
}

function needOfPlace({ output, forces, integrator }: Scenario, { ensemble }: Setting): string | false {
  if (forces.shadow === 'montenbruck-gill' || integrator.eclipses === 'sampled') return 'the shadow is sampled';
  if (!ensemble.grid && output.elements !== 'mean') return 'positions are asked for, unless output.elements = "mean"';
  return FIELDS_OF_PLACE.test(output.field ?? '') && `the field ${String(output.field)} needs the place along the orbit`;
}

/** The cheapest method and step that are right for the orbits and the fields, and the reason. */
export function chooseMethod(given: Scenario, setting: Setting): { method: string; step?: string; reason: string } {
  if (given.integrator.step !== undefined)
    throw new InputError('integrator.step cannot go with integrator.method = "auto", which chooses the step');
  // A map's own probes could miss a narrow resonance.
  const { ensemble } = setting;
  const cells = ensemble.grid ? boundOrbitsOf({ ...ensemble, probes: undefined }, MOST_CELLS) : [];
  const orbits = [...boundOrbitsOf(ensemble, MOST_ORBITS), ...cells];
  const needsDirect = needOfPlace(given, setting) || obstacleTo(AVERAGED, given, setting, orbits);
  if (needsDirect) return { method: DEFAULT_METHOD, reason: needsDirect };
  const watchesRegions = given.disposal ?? given.regions ?? REGION_COLUMNS.includes(given.output.field ?? '');
  const needsAveraged =
    obstacleTo(SECULAR, given, setting, orbits) ??
    ((setting.span < SHORTEST_SECULAR_SPAN && 'the span is too short to average the month') ||
      (watchesRegions && 'visits to the protected regions are asked for'));
  if (!needsAveraged) return { method: SECULAR.name, reason: 'no orbit meets the air or a tesseral resonance' };
  const isGeostationary = ({ shape }: Orbits[number]): boolean =>
    shape.e < GEOSTATIONARY.greatestEccentricity && Math.abs(shape.a - 1) < 200 / DU_KM;
  const takesLongSteps = ensemble.grid && !setting.model.custom && !watchesRegions && orbits.every(isGeostationary);
  return { method: AVERAGED.name, step: takesLongSteps ? GEOSTATIONARY.step : undefined, reason: needsAveraged };
}
