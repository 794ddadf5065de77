// The kind, mass and size of an object for which some are not given. docs/environment.md states the rule.
import { areaOf } from '../../models/breakup/fragments.js';
import { kindOfName } from '../readers/kind.js';
import type { Member } from './member.js';
import type { Kind } from './object-schema.js';
import { DRAG_COEFFICIENT, hasArea, surfaceOf } from './surface.js';

/** Medians, and fits of mass = factor × diameter^power in kg and m, for ESA DISCOS's low orbits of 2022. */
const INTACT = {
  payload: { diameterM: 1.9, factor: 50, power: 1.69 },
  'rocket body': { diameterM: 3.6, factor: 72, power: 2.12 },
};
/** Tracked debris is taken to follow the law of collision fragments between these sizes. */
const DEBRIS = { leastM: 0.1, greatestM: 1, power: 1.71, amr: 0.09 };

export const discArea = (diameter: number): number => (Math.PI / 4) * diameter ** 2;
export const discDiameter = (area: number): number => Math.sqrt((4 * area) / Math.PI);

type Keys = Pick<Member, 'name' | 'kind' | 'mass_kg' | 'diameter_m' | 'area_m2' | 'amr' | 'cd' | 'ballistic_m2_kg' | 'assumed'>;
export type KnownProperties = Required<Pick<Member, 'kind' | 'mass_kg' | 'diameter_m' | 'assumed'>>;

function usualDiameter(kind: Kind, { mass_kg: mass, area_m2: area }: Keys, amr: number, draw: number): number {
  if (area !== undefined) return discDiameter(area);
  if (kind !== 'debris')
    return mass === undefined ? INTACT[kind].diameterM : (mass / INTACT[kind].factor) ** (1 / INTACT[kind].power);
  if (mass !== undefined) return discDiameter(mass * amr);
  const { leastM, greatestM, power } = DEBRIS;
  return leastM * (1 - draw * (1 - (leastM / greatestM) ** power)) ** (-1 / power);
}

/** `draw` is from 0 to 1. An object with no area of any kind gets that of a sphere. */
export function withUsualProperties<Given extends Keys>(given: Given, draw: number): Given & KnownProperties {
  const kind = given.kind ?? kindOfName(given.name) ?? 'debris';
  const debrisAmr = surfaceOf(given).ballistic / DRAG_COEFFICIENT || DEBRIS.amr;
  const diameter = given.diameter_m ?? usualDiameter(kind, given, debrisAmr, draw);
  const size = Math.max(diameter, 1e-3);
  const mass = given.mass_kg ?? (kind === 'debris' ? areaOf(size) / debrisAmr : INTACT[kind].factor * size ** INTACT[kind].power);
  const usualAmr = kind === 'debris' && given.mass_kg === undefined ? debrisAmr : discArea(diameter) / mass;
  return Object.assign({}, given, {
    kind,
    mass_kg: mass,
    diameter_m: diameter,
    amr: hasArea(given) ? given.amr : usualAmr,
    assumed: given.assumed ?? (['kind', 'mass_kg', 'diameter_m'] as const).filter((key) => given[key] === undefined),
  });
}
