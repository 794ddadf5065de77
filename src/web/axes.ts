// The axes that a form can offer for a map of the Earth, and what becomes of the orbit when one is exchanged.

import { DU_KM, EARTH_RADIUS_KM, LOW_REGION } from '../basics/constants.js';
import { type Elements, sizeAndShapeOf } from '../basics/elements.js';
import { InputError } from '../basics/errors.js';
import { range } from '../basics/linear.js';
import { amrOf } from '../input/objects/surface.js';
import { needsDrag } from '../input/scenario/drag.js';
import { checkScenario, type GridAxis, type ScenarioInput } from '../input/scenario/schema.js';
import { withOverrides } from '../input/scenario/source.js';
import { cellsAlong, listEnsemble, type Probe } from '../input/scenario/sources/ensemble.js';
import { gridEnsemble, orbitCells, withoutKeysOfAxes } from '../input/scenario/sources/grid.js';
import { systemNamed } from '../models/systems/table.js';

export type AxisRange = [from: number, to: number] | [from: string, to: string];
type MapInput = ScenarioInput & Required<Pick<ScenarioInput, 'grid'>>;

export const endsOf = ({ from, to, values }: GridAxis): AxisRange => [values?.[0] ?? from, values?.at(-1) ?? to] as AxisRange;

const TURN: AxisRange = [0, 360];
const LEAST_HEIGHT_KM = 200;

/** The ranges that suit an orbit. A key is left out where it would change nothing. */
function rangesAround({ a, e }: Pick<Elements, 'a' | 'e'>, amr: number, hasDrag: boolean): Record<string, AxisRange | false> {
  const axis = Math.round(a * DU_KM);
  const lowest = EARTH_RADIUS_KM + LEAST_HEIGHT_KM;
  const reach = Math.round(axis / 800);
  const least = Math.max(axis - reach, Math.ceil(lowest / (1 - e)));
  const greatestE = +(0.9 * (1 - lowest / axis)).toPrecision(2);
  const part = Math.min(0.1, +(greatestE / 1.5).toPrecision(1));
  const [perigee, apogee] = [1 - e, 1 + e].map((factor) => Math.round(axis * factor - EARTH_RADIUS_KM));
  return {
    epoch: ['2026-01-01', '2027-01-01'],
    a_km: [least, least + 2 * reach],
    e: greatestE > 0 && [0, greatestE],
    perigee_height_km: [Math.max(150, Math.round(perigee / 2)), Math.min(2 * perigee, apogee)],
    apogee_height_km: [Math.max(Math.round(apogee / 2), perigee), Math.round(1.2 * apogee)],
    height_km: e === 0 && [least - Math.round(EARTH_RADIUS_KM), least + 2 * reach - Math.round(EARTH_RADIUS_KM)],
    local_time_h: axis < 2 * EARTH_RADIUS_KM && [0, 24],
    i_deg: [0, 90],
    raan_deg: TURN,
    argp_deg: TURN,
    e_cos_argp: part > 0 && [-part, part],
    e_sin_argp: part > 0 && [-part, part],
    i_cos_raan_deg: [-20, 20],
    i_sin_raan_deg: [-20, 20],
    mean_anomaly_deg: TURN,
    true_anomaly_deg: TURN,
    resonant_angle_deg: Math.abs(a - 1) < 0.02 && TURN,
    amr: hasDrag ? [0.001, 0.1] : [0, 20],
    cr: amr > 0 && [1, 2],
    ballistic_m2_kg: hasDrag && [0.001, 0.1],
  };
}

/** The scenario with another key on an axis. The key that leaves stays at the middle of its range, and the one that joins drops its rivals. */
export function withAxis(scenario: MapInput, name: 'x' | 'y', key: string, [from, to]: AxisRange): MapInput {
  const old = scenario.grid[name];
  const [first, last] = endsOf(old);
  const formula = (wanted: string): number =>
    scenario.forces?.custom?.findIndex(({ parameters = {} }) => wanted in parameters) ?? -1;
  const placeOf = (wanted: string): string => {
    if (wanted === 'epoch') return wanted;
    return formula(wanted) >= 0
      ? `forces.custom[${formula(wanted)}].parameters.${wanted}`
      : `${scenario.system ? 'start' : 'orbit'}.${wanted}`;
  };
  const moved = withOverrides(scenario, [
    [placeOf(old.key), old.key === 'epoch' ? first : (Number(first) + Number(last)) / 2],
    [placeOf(key), formula(key) < 0 ? undefined : from],
    [`grid.${name}`, { key, from, to, count: cellsAlong(old) }],
  ]);
  return JSON.parse(JSON.stringify(moved)) as MapInput;
}

/** The orbits that are possible among those at the corners, the edges and the middle of a map. */
function cornersOf(input: MapInput): Probe[] {
  try {
    const scenario = withoutKeysOfAxes(checkScenario(input));
    const coarse = (axis: GridAxis): GridAxis => ({ key: axis.key, from: endsOf(axis)[0], to: endsOf(axis)[1], count: 3 });
    const grid = { x: coarse(input.grid.x), y: coarse(input.grid.y) };
    const cells = gridEnsemble(orbitCells(scenario, grid), grid);
    const members = range(cells.count).map((i) => cells.member(i));
    return members.filter((member): member is Probe => member.state !== undefined);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The keys that can take the place of an axis, each with a range that gives a sound map. */
export function axesFor(scenario: MapInput, name: 'x' | 'y'): Map<string, AxisRange> {
  const own = new Map([[scenario.grid[name].key, endsOf(scenario.grid[name])]]);
  if (scenario.system !== undefined) {
    const others = Object.keys(systemNamed(scenario.system).keys).filter(
      (one) => one !== scenario.grid[name === 'x' ? 'y' : 'x'].key,
    );
    return new Map([...others.map((one): [string, AxisRange] => [one, [0, 0.5]]), ...own]);
  }
  const corners = cornersOf(scenario);
  const middle = corners.at(corners.length >> 1);
  if (!middle) return own;

  const shape = sizeAndShapeOf(middle.state(0));
  const hasDrag = scenario.forces?.drag ?? shape.a * (1 - shape.e) < LOW_REGION;
  const parameters = (scenario.forces?.custom ?? []).flatMap((formula) => Object.entries(formula.parameters ?? {}));
  const candidates = Object.entries({
    ...rangesAround({ a: shape.a, e: +shape.e.toFixed(9) }, amrOf(middle), hasDrag),
    ...(scenario.orbit?.resonance && { resonant_angle_deg: TURN }),
    ...Object.fromEntries(parameters.map(([parameter, value]): [string, AxisRange] => [parameter, [0, 2 * value || 1]])),
  });
  const isSound = (entry: [string, AxisRange | false]): entry is [string, AxisRange] =>
    entry[1] !== false && cornersOf(withAxis(scenario, name, entry[0], entry[1])).length >= corners.length;
  return new Map([...candidates.filter(isSound), ...own]);
}

/** Whether a map that does not name its drag would have it. */
export const hasDragByDefault = (scenario: MapInput): boolean => needsDrag(listEnsemble(cornersOf(scenario)));
