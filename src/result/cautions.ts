import { DU_KM, YEAR } from '../basics/constants.js';
import { counted, shown } from '../basics/errors.js';
import { carriedModelOf } from '../engine/kernels/kernels.js';
import { STATUSES } from '../engine/status.js';
import { surfaceAfter } from '../input/objects/change.js';
import { surfaceOf } from '../input/objects/surface.js';
import type { Plan } from '../input/plan.js';
import { FEWEST_TURNS } from '../models/indicators/frequencies.js';
import { AVERAGING_LIMITS } from '../models/methods/limits.js';
import { fieldAt } from './fields.js';
import type { Outcomes, Propagated } from './result.js';

const DRAG_MATTERS_BELOW_KM = 1000;
const SHEAR_BAND = { megno: 0.05, growth: 1.5 };
const SHEAR_SHARE = 0.98;
/** A rounder orbit that comes near the air is a low one. */
const LEAST_PLUNGING_ECCENTRICITY = 0.25;

type Columns = Pick<Propagated, 'columns'>;

/** What a finished run has left out although it matters, or shows in a way that could mislead. */
export function cautionsOn(plan: Plan, places: Uint32Array, result: Columns & Partial<Outcomes>): string[] {
  if (plan.system || plan.span === 0) return [];
  return [
    ...missingDrag(plan, places, result),
    ...workingSatellites(plan, places, result),
    ...indicatorsUnderDrag(plan, places, result),
    ...beyondAveraging(plan, places, result),
    ...unresolvedFlybys(plan, places, result),
    ...allShear(plan, result),
    ...missingFrequencies(result),
    ...spoiltOnTheWay(plan, places, result),
  ];
}

/** Above the air, keeping station changes an orbit too little to need a warning. */
function workingSatellites({ ensemble }: Plan, places: Uint32Array, { columns }: Columns): string[] {
  if (ensemble.grid) return [];
  const low = Array.from(
    places.filter((_, i) => columns.min_perigee_height_km[i] < DRAG_MATTERS_BELOW_KM),
    (place) => ensemble.member(place),
  );
  return Object.entries({
    seen: 'is seen to manoeuvre',
    likely: 'may be a working satellite, and so is likely to manoeuvre',
  }).flatMap(([how, words]) => {
    const [first, ...others] = new Set(
      low.filter(({ manoeuvres }) => manoeuvres === how).map(({ id, name }) => (name ? `${id} (${name})` : id)),
    );
    if (!first) return [];
    const more = others.length ? ` The same holds for ${counted(others.length, 'other')}; see manoeuvres in the result.` : '';
    return `${first} ${words}.${more} The answer is for a satellite that is left alone from now on`;
  });
}

function spoiltOnTheWay({ ensemble, model }: Plan, places: Uint32Array, { status }: Partial<Outcomes>): string[] {
  if (!status) return [];
  const spoilt = places.filter((place, i) => STATUSES[status[i]] === 'invalid' && ensemble.member(place).state);
  if (spoilt.length === 0) return [];
  const advice = model.custom ? '. Check that forces.custom is finite wherever they go' : '';
  return [
    `${counted(spoilt.length, 'orbit')}, such as ${ensemble.member(spoilt[0]).id}, became invalid on the way, and count in no statistic${advice}`,
  ];
}

function beyondAveraging({ ensemble, integrator }: Plan, places: Uint32Array, { columns }: Columns): string[] {
  if (!('averaging_limit' in columns)) return [];
  const remedies = [...new Set([integrator.method.verification.against, 'direct'])].map(shown).join(' or ');
  return AVERAGING_LIMITS.flatMap((reason, limit) => {
    if (reason === null || !columns.averaging_limit.includes(limit)) return [];
    const flagged = places.filter((_, i) => columns.averaging_limit[i] === limit);
    const others = flagged.length > 1 ? ` So it does for ${counted(flagged.length - 1, 'other')}.` : '';
    return `averaging fails for ${ensemble.member(flagged[0]).id}, since ${reason}.${others} See averaging_limit in the result, and use integrator.method = ${remedies} for such orbits`;
  });
}

function unresolvedFlybys({ ensemble, integrator }: Plan, places: Uint32Array, { columns }: Columns): string[] {
  const flagged = 'unresolved_flyby' in columns ? places.filter((_, i) => columns.unresolved_flyby[i] > 0) : [];
  if (flagged.length === 0) return [];
  return [
    `the step does not resolve a flyby of the Moon by ${counted(flagged.length, 'orbit')}, such as ${ensemble.member(flagged[0]).id}. ` +
      `See unresolved_flyby in the result, and set integrator.refinement = ${4 * integrator.refinement}`,
  ];
}

/** Kepler's shear alone stretches a full deviation by about 1.5 n t, which makes MEGNO 2. */
function allShear({ tracking, span }: Plan, { status = new Uint8Array(), columns }: Columns & Partial<Outcomes>): string[] {
  if (tracking.deviation === 'slow' || tracking.vectors === 0) return [];
  const isShear = (i: number): boolean => {
    if ('megno' in columns) return Math.abs(columns.megno[i] - 2) < SHEAR_BAND.megno;
    const growth =
      'fli' in columns ? columns.fli[i] : 'lyapunov_per_year' in columns ? (columns.lyapunov_per_year[i] * span) / YEAR : NaN;
    return (
      Math.abs(growth - Math.log(1.5 * span * (fieldAt({ status, columns }, 'final_a_km', i) / DU_KM) ** -1.5)) <
      SHEAR_BAND.growth
    );
  };
  const lasting = status.reduce((count, end) => count + Number(end === 0), 0);
  let others = 0;
  const showsMore = status.some((end, i) => end === 0 && !isShear(i) && lasting - ++others < SHEAR_SHARE * lasting);
  if (lasting === 0 || showsMore) return [];
  return [
    'the indicator shows only the shear of Kepler motion, behind which secular chaos stays hidden for centuries; set deviation = "slow" to see that chaos',
  ];
}

function missingFrequencies({ status, columns }: Columns & Partial<Outcomes>): string[] {
  const lacking =
    'frequency_drift' in columns ? status?.filter((end, i) => end === 0 && Number.isNaN(columns.frequency_drift[i])) : [];
  if (!lacking?.length) return [];
  return [
    `there is no frequency_drift for ${counted(lacking.length, 'orbit')}. It needs e and i to stay clear of zero, ` +
      `and a span in which the node and the perigee together turn ${FEWEST_TURNS} times`,
  ];
}

function indicatorsUnderDrag(plan: Plan, places: Uint32Array, { columns }: Columns): string[] {
  const isDragged = (place: number, i: number): boolean =>
    columns.min_perigee_height_km[i] < DRAG_MATTERS_BELOW_KM && surfaceOf(plan.ensemble.member(place)).ballistic > 0;
  if (!carriedModelOf(plan).atmosphere || plan.tracking.vectors === 0 || !places.some(isDragged)) return [];
  return [
    'MEGNO and the other indicators are no test of chaos under drag: it makes neighbours part as the square of time, which alone lifts MEGNO to 4',
  ];
}

function hasArea({ ensemble, changes = [] }: Plan, place: number): boolean {
  const { draws } = ensemble;
  const member = draws?.ensemble.member(place * draws.count) ?? ensemble.member(place);
  return surfaceOf(member).ballistic > 0 || surfaceAfter(changes, member).ballistic > 0;
}

function missingDrag(plan: Plan, places: Uint32Array, { columns }: Columns): string[] {
  const hasDrag = plan.model.atmosphere !== undefined;
  // The secular method is for orbits that the tides drive into the air, and says itself that it has no drag.
  const plunges = (i: number): boolean =>
    plan.integrator.method.omitted?.drag === false && columns.max_eccentricity[i] > LEAST_PLUNGING_ECCENTRICITY;
  const undragged = places.filter(
    (place, i) => columns.min_perigee_height_km[i] < DRAG_MATTERS_BELOW_KM && !(hasDrag && hasArea(plan, place)) && !plunges(i),
  );
  if (undragged.length === 0) return [];
  const first = plan.ensemble.member(undragged[0]);
  const subject =
    undragged.length === 1 ? `${first.id} dips` : `${counted(undragged.length, 'object')}, ${first.id} among them, dip`;
  const cause = hasArea(plan, undragged[0])
    ? 'with drag off; set forces.drag = true'
    : 'with no area, and so with no drag; give mass_kg and area_m2, or amr';
  return [`${subject} below 1,000 km ${cause}`];
}
