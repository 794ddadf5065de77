// Which deviation suits a run. docs/maps.md says why.
import { MOON_DISTANCE, YEAR } from '../../basics/constants.js';
import { elementsOf, sizeAndShapeOf, type State } from '../../basics/elements.js';
import { counted, InputError } from '../../basics/errors.js';
import type { Deviation } from '../../models/indicators/tracking.js';
import { secularRatesOf } from '../../models/methods/secular.js';
import { parseResonance, resonantAxis, tesseralResonanceNear } from '../../models/theory/resonance.js';
import { surfaceOf } from '../objects/surface.js';
import type { Plan } from '../plan.js';
import type { Inputs } from './inputs.js';
import type { Scenario } from './schema.js';
import { probesOf, type Probe } from './sources/ensemble.js';

type Setting = Pick<Plan, 'ensemble' | 'model' | 'integrator' | 'span'>;

/** The eccentricity vector and the orbit's plane have two degrees of freedom. */
const SLOW_DIMENSIONS = 4;
/** Of a, for an orbit whose resonance is named. */
const NAMED_REACH = 0.02;
/** Beyond it lie the resonances with the Moon's month, from 6:1 on, and its flybys. */
const LEAST_CISLUNAR_AXIS = 0.3 * MOON_DISTANCE;
/** Chaos needs this many of its shortest e-folding times to stand out from the growth of a regular deviation. */
const FEWEST_E_FOLDINGS = 8;
/** A libration in the 1:1 and 2:1 resonances takes two years or more. */
const SHORTEST_RESONANT_YEARS = 5;

export const isCislunar = (state: State): boolean => 1 / sizeAndShapeOf(state).a < 1 / LEAST_CISLUNAR_AXIS;

function startsInResonance({ state, resonance: named }: Probe, { model, integrator: { method } }: Setting): boolean {
  const elements = elementsOf(state(0));
  if (model.moonGravity && !method.holdsMeanElements && isCislunar(state(0))) return true;
  const isNearNamed = named !== undefined && Math.abs(elements.a / resonantAxis(parseResonance(named)) - 1) < NAMED_REACH;
  const resonance = isNearNamed ? parseResonance(named) : tesseralResonanceNear(elements, model.field);
  return resonance !== undefined && resonance.j <= model.field.order && method.hasResonance(resonance);
}

/** The one that is given, or else `full` if most of the orbits start in a tesseral resonance that the run has, or are cislunar. */
export function deviationOf({ deviation: given, indicators, gali_order }: Scenario, setting: Setting, inputs: Inputs): Deviation {
  const needsAll = indicators?.includes('gali') === true && gali_order > SLOW_DIMENSIONS;
  if (needsAll && given === 'slow')
    throw new InputError(`gali_order = ${gali_order} is more than the ${SLOW_DIMENSIONS} dimensions of deviation = "slow"`);
  const probes = probesOf(setting.ensemble);
  const resonant = probes.filter((member) => startsInResonance(member, setting));
  const deviation = given ?? (needsAll || 2 * resonant.length >= probes.length ? 'full' : 'slow');
  if (!given && !setting.ensemble.grid && resonant.length > 0 && resonant.length < probes.length)
    inputs.notice(
      `Only some of the orbits start in a tesseral resonance or are cislunar, and deviation = "${deviation}" suits those that do${deviation === 'slow' ? ' not' : ''}.`,
    );
  if (deviation === 'slow') checkSecularSpan(probes, setting, inputs);
  else if (
    resonant.some(({ state }) => !isCislunar(state(0))) &&
    setting.span > 0 &&
    setting.span < SHORTEST_RESONANT_YEARS * YEAR
  )
    inputs.notice(
      `A libration in a tesseral resonance takes years, so a span under ${SHORTEST_RESONANT_YEARS} years is too short to show its chaos.`,
    );
  return deviation;
}

function checkSecularSpan(probes: Probe[], { model, span }: Setting, inputs: Inputs): void {
  const rates = probes.map((member) => {
    const { tide, sunlight } = secularRatesOf(elementsOf(member.state(0)), surfaceOf(member), model);
    return tide + sunlight;
  });
  const needed = FEWEST_E_FOLDINGS / Math.max(0, ...rates.filter(Number.isFinite));
  if (span > 0 && span < needed && Number.isFinite(needed))
    inputs.warn(
      `the span is too short to show secular chaos on these orbits, which needs ${counted(Number((needed / YEAR).toPrecision(2)), 'year')} or more`,
    );
}
