import { counted } from '../basics/errors.js';
import { surfaceOf } from '../input/objects/surface.js';
import type { Plan } from '../input/plan.js';
import { AVERAGING_LIMITS } from '../models/integration/averaging.js';
import type { Propagated } from './result.js';

const DRAG_MATTERS_BELOW_KM = 1000;

type Columns = Pick<Propagated, 'columns'>;

/** What a finished run has left out although it matters, or shows in a way that could mislead. */
export function cautionsOn(plan: Plan, places: Uint32Array, result: Columns): string[] {
  if (plan.system || plan.span === 0) return [];
  return [
    ...missingDrag(plan, places, result),
    ...indicatorsUnderDrag(plan, places, result),
    ...beyondAveraging(plan, places, result),
  ];
}

function beyondAveraging({ ensemble }: Plan, places: Uint32Array, { columns }: Columns): string[] {
  if (!('averaging_limit' in columns)) return [];
  return AVERAGING_LIMITS.flatMap((reason, limit) => {
    const flagged = places.filter((_, i) => columns.averaging_limit[i] === limit);
    if (reason === null || flagged.length === 0) return [];
    const others = flagged.length > 1 ? ` So it does for ${counted(flagged.length - 1, 'other')}.` : '';
    return `averaging fails for ${ensemble.member(flagged[0]).id}, since ${reason}.${others} See averaging_limit in the result, and use integrator.method = "direct" for such orbits`;
  });
}

function indicatorsUnderDrag({ model, tracking, ensemble }: Plan, places: Uint32Array, { columns }: Columns): string[] {
  const isDragged = (place: number, i: number): boolean =>
    columns.min_perigee_height_km[i] < DRAG_MATTERS_BELOW_KM && surfaceOf(ensemble.member(place)).ballistic > 0;
  if (!model.atmosphere || tracking.vectors === 0 || !places.some(isDragged)) return [];
  return [
    'MEGNO and the other indicators are no test of chaos under drag: it makes neighbours part as the square of time, which alone lifts MEGNO to 4',
  ];
}

function hasArea({ ensemble }: Plan, place: number): boolean {
  const { draws } = ensemble;
  return surfaceOf(draws?.ensemble.member(place * draws.count) ?? ensemble.member(place)).ballistic > 0;
}

function missingDrag(plan: Plan, places: Uint32Array, { columns }: Columns): string[] {
  const hasDrag = plan.model.atmosphere !== undefined;
  const undragged = places.filter(
    (place, i) => columns.min_perigee_height_km[i] < DRAG_MATTERS_BELOW_KM && !(hasDrag && hasArea(plan, place)),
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
