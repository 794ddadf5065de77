// The thesis's reference models, run on the first object of a scenario that names no file. Each gives
// the samples that output.sample asks for.

import { DAY, DU_KM, TU_SECONDS, YEAR } from '../basics/constants.js';
import { type State, stateFromKm } from '../basics/elements.js';
import { InputError } from '../basics/errors.js';
import { stateRow } from '../basics/rows.js';
import { scale, type Vector } from '../basics/vector.js';
import { surfaceOf } from '../input/objects/surface.js';
import { type Plan, sampleTimes } from '../input/plan.js';
import { NO_FILES } from '../input/scenario/inputs.js';
import { planRun } from '../input/scenario/plan.js';
import type { ScenarioInput } from '../input/scenario/schema.js';
import { lightAt } from '../models/cartesian/forces.js';
import type { ForceModel, Surface } from '../models/forces/force-model.js';
import { integrateAveraged, meanOrbitOf, stateOn, sunlitMeanOrbit } from '../models/theory/averaged.js';
import { shadowCrossings } from '../models/theory/escobal.js';
import { integrateSwitched } from '../models/theory/switched.js';
import { trackPoint, type TrackPoint } from './track.js';

const SWITCHED_STEP = 0.004;

function follow(
  scenario: ScenarioInput,
  advance: (plan: Plan, surface: Surface, state: State, day: number, span: number) => State,
): TrackPoint[] {
  const plan = planRun(scenario, NO_FILES);
  const { ensemble, model, clock } = plan;
  const member = ensemble.member(0);
  if (
    !member.state ||
    plan.system ||
    clock.direction < 0 ||
    (member.epoch ?? clock.epoch) !== clock.epoch ||
    plan.sample === undefined
  )
    throw new InputError('this model needs an Earth orbit at the epoch, a span into the future, and output.sample');
  let state = member.state(model.ephemeris.rotation(clock.epoch));
  let reached = 0;
  return sampleTimes(plan).map((time) => {
    [state, reached] = [advance(plan, surfaceOf(member), state, clock.epoch + reached / DAY, time - reached), time];
    return trackPoint({ epoch: clock.epoch, scenario: plan.scenario }, time / YEAR, stateRow(state));
  });
}

/** By RK4 with sunlight switched at the edges of the cylindrical shadow (Hubaux, appendix C). */
export const switchedTrack = (scenario: ScenarioInput): TrackPoint[] =>
  follow(scenario, ({ model, integrator }, surface, state, day, span) =>
    integrateSwitched(model, surface, state, day, span, integrator.step ?? SWITCHED_STEP),
  );

/** Mean elements under a point mass and sunlight alone (Hubaux section 4.2). Any shadow counts as cylindrical. The anomaly means nothing. */
export const averagedTrack = (scenario: ScenarioInput): TrackPoint[] =>
  follow(scenario, ({ model: { ephemeris, shadow } }, { radiation }, state, day, span) =>
    stateOn(
      shadow === 'none' && ephemeris.name === 'circular'
        ? sunlitMeanOrbit(radiation, meanOrbitOf(state), day, span)
        : integrateAveraged(ephemeris, radiation, shadow !== 'none', meanOrbitOf(state), day, span),
    ),
  );

/** The share of sunlight at a place, by one of the shadow functions. */
export const sunlightAt = (shadow: ForceModel['shadow'], positionKm: Vector, sunKm: Vector, sharpness = 8): number =>
  lightAt({ shadow, shadowSharpness: sharpness }, scale(1 / DU_KM, positionKm), scale(1 / DU_KM, sunKm));

/** The seconds until a Kepler orbit next enters and next leaves the cylindrical shadow, by Escobal's quartic. Undefined if it stays lit. */
export const eclipseTimes = (positionKm: Vector, velocityKmS: Vector, sunKm: Vector): number[] | undefined =>
  shadowCrossings(stateFromKm(positionKm, velocityKmS), sunKm)?.map(({ wait }) => wait * TU_SECONDS);
