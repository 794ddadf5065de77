// Holds the fates of a few orbits to the Cartesian integration, which shares no blind spot with the kernels.

import { DAY, DU_KM, TAU, YEAR } from '../basics/constants.js';
import { eccentricityVectorOf, sizeAndShapeOf, type State } from '../basics/elements.js';
import { range } from '../basics/linear.js';
import { stateOfRow } from '../basics/rows.js';
import { norm, scale, subtract } from '../basics/vector.js';
import { type Sample, STATUSES } from '../engine/status.js';
import { Submitter } from '../engine/submitter.js';
import { surfaceOf } from '../input/objects/surface.js';
import type { Plan } from '../input/plan.js';
import { epochOfCell } from '../input/scenario/sources/ensemble.js';
import { type Fate, fateOf } from '../models/cartesian/direct.js';
import { interpolatedEphemeris } from '../models/ephemeris/interpolated.js';
import type { Surface } from '../models/forces/force-model.js';
import { endTimes, finalState } from '../result/fields.js';
import { propagate } from '../result/propagate.js';
import type { Outcomes } from '../result/result.js';
import { sampleFrom } from './comparison.js';
import type { Fates } from './verdict.js';

const EACH_STATUS = 4;
/** Of the time to an end. One orbit that is off fails the run, so this is wider than for the other comparisons. */
const TIME_TOLERANCE = 0.05;
/** About the steps of the integration for all the orbits together, which take some ten seconds. */
const MOST_STEPS = 30_000;
const STEPS_PER_REVOLUTION = 12;
/** The neighbours of an orbit differ from it by about as much as a run may err: in its speed, its air and where it ends. */
const NEIGHBOUR = { speed: 1e-5, ballistic: 0.01, margin: 10 / DU_KM };
/** Of the vector of the eccentricity. Neighbours that end further apart have no fate that any integration can tell. */
const GREATEST_SCATTER = 0.02;

function costOf({ model }: Plan, start: State, surface: Surface, span: number): number {
  const revolutions = span / (TAU * Math.abs(sizeAndShapeOf(start).a) ** 1.5);
  const forShadow = surface.radiation > 0 && model.shadow !== 'none' ? 5 : 1;
  const steps = forShadow * STEPS_PER_REVOLUTION * (revolutions + 1) + span / (4 * (model.custom?.longestStep ?? Infinity));
  // The Moon is followed in steps of under a day.
  return Math.max(steps, span / DAY) * (1 + model.field.degree ** 2 / 20);
}

/** Up to a few orbits of each status. An end that is rare would be missed by a plain sample. */
function chosenFrom(result: Outcomes, seed: number): number[] {
  const byStatus = STATUSES.map((_, status) => sampleFrom(result, seed, EACH_STATUS, (i) => result.status[i] === status));
  return range(EACH_STATUS).flatMap((k) => byStatus.toReversed().flatMap((rows) => rows.at(k) ?? []));
}

export async function compareFates(plan: Plan, places: Uint32Array, result: Outcomes, submitter: Submitter): Promise<Fates> {
  // The separate integration has neither changes nor drawn Suns.
  if (plan.changes?.length || (plan.ensemble.sunOf && plan.model.atmosphere?.forecast)) return { compared: 0, differing: [] };
  const rows = chosenFrom(result, plan.seed);
  const atEpoch = { ...plan, span: 0, years: 0, sample: undefined, keepsHistory: false };
  const chosen = Uint32Array.from(rows, (row) => places[row]);
  const starts = await propagate(atEpoch, chosen, submitter);
  const model = { ...plan.model, ephemeris: interpolatedEphemeris(plan.model.ephemeris) };
  const slack = (time: number): number =>
    TIME_TOLERANCE * Math.abs(time) + plan.integrator.method.verification.leastYears.entry * YEAR;
  const fates: Fates = { compared: 0, differing: [] };

  let stepsLeft = MOST_STEPS;
  for (const [k, row] of rows.entries()) {
    const member = plan.ensemble.member(places[row]);
    const start = stateOfRow(finalState(starts, k));
    const surface = surfaceOf(member);
    const ours = { status: STATUSES[result.status[row]], time: endTimes(result)[row] * YEAR };
    const span = Math.abs(ours.time) + (ours.status === 'ok' ? 0 : slack(ours.time));
    const cost = costOf(plan, start, surface, span);
    if (STATUSES[starts.status[k]] !== 'ok' || !(cost <= stepsLeft)) continue;
    stepsLeft -= cost;

    const epoch =
      epochOfCell(plan.ensemble.grid, places[row]) ?? plan.clock.epoch + (plan.ensemble.launches?.delayOf(places[row]) ?? 0);
    const fateBeside = (side: number): Fate => {
      const moved = { ...start, velocity: scale(1 + side * NEIGHBOUR.speed, start.velocity) };
      const dragged = { ...surface, ballistic: surface.ballistic * (1 - side * NEIGHBOUR.ballistic) };
      return fateOf(model, dragged, moved, epoch, plan.clock.direction * span, -side * NEIGHBOUR.margin);
    };
    // An end that comes with the end of the run agrees with none.
    const agree = (one: Pick<Sample, 'status' | 'time'>, other: Fate): boolean =>
      (one.status === other.status || one.status === 'ok') && Math.abs(one.time - other.time) < slack(one.time);
    const fate = fateBeside(0);
    const isSure = (neighbour: Fate): boolean =>
      !agree(ours, neighbour) &&
      neighbour.status === fate.status &&
      norm(subtract(eccentricityVectorOf(neighbour), eccentricityVectorOf(fate))) < GREATEST_SCATTER;
    const differs = !agree(ours, fate);
    if (differs && ![1, -1].every((side) => isSure(fateBeside(side)))) continue;
    fates.compared++;
    if (differs) fates.differing.push(member.id);
  }
  return fates;
}
