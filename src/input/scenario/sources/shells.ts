// Invented objects on circular orbits.
import { DEGREE, EARTH_RADIUS_KM, TAU, DU_KM } from '../../../basics/constants.js';
import { stateOf, type Elements } from '../../../basics/elements.js';
import { InputError } from '../../../basics/errors.js';
import { range } from '../../../basics/linear.js';
import { randomStream } from '../../../basics/random.js';
import type { Member } from '../../objects/member.js';
import type { Shell } from '../environment-schema.js';

const SHELL_STREAM = 11;

const drawnFrom = (value: number | [number, number], random: () => number): number =>
  typeof value === 'number' ? value : value[0] + (value[1] - value[0]) * random();

/** In mean elements. Without an inclination, the pole is anywhere on the sphere. */
export function orbitInShell({ height_km, i_deg }: Pick<Shell, 'height_km' | 'i_deg'>, random: () => number): Elements {
  return {
    a: (EARTH_RADIUS_KM + drawnFrom(height_km, random)) / DU_KM,
    e: 0,
    i: i_deg === undefined ? Math.acos(2 * random() - 1) : DEGREE * drawnFrom(i_deg, random),
    node: TAU * random(),
    perigee: 0,
    meanAnomaly: TAU * random(),
  };
}

export function shellMembers(shells: Shell[], seed: number, mostObjects: number): Member[] {
  const total = shells.reduce((sum, { count }) => sum + count, 0);
  if (total > mostObjects)
    throw new InputError(`environment.population has ${total} objects, more than environment.max_objects = ${mostObjects}`);
  return shells.flatMap((shell, k) =>
    range(shell.count).map((i): Member => {
      const { name, kind, mass_kg, diameter_m, amr, age_years: age } = shell;
      const random = randomStream(seed, SHELL_STREAM, k, i);
      const state = stateOf(orbitInShell(shell, random));
      const ageYears = age === undefined ? undefined : drawnFrom(age, random);
      return { id: `shell-${k + 1}-${i + 1}`, name, kind, mass_kg, diameter_m, amr, ageYears, isMean: true, state: () => state };
    }),
  );
}
