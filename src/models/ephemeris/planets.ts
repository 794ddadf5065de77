import { Body, HelioVector, MassProduct } from 'astronomy-engine';
import { AU, GM_SUN } from '../../basics/constants.js';
import { astroTimeOf } from '../../basics/frames.js';
import { range } from '../../basics/linear.js';
import { norm, scale, type Vector } from '../../basics/vector.js';

const BODIES = {
  mercury: Body.Mercury,
  venus: Body.Venus,
  mars: Body.Mars,
  jupiter: Body.Jupiter,
  saturn: Body.Saturn,
  uranus: Body.Uranus,
  neptune: Body.Neptune,
};

export type Planet = keyof typeof BODIES;
export const PLANETS = Object.keys(BODIES) as Planet[];

export const planetMass = (planet: Planet): number => (GM_SUN * MassProduct(BODIES[planet])) / MassProduct(Body.Sun);

/** From the Earth, in DU. */
export function planetPosition(planet: Planet, day: number): Vector {
  const [there, here] = [BODIES[planet], Body.Earth].map((body) => HelioVector(body, astroTimeOf(day)));
  return scale(AU, [there.x - here.x, there.y - here.y, there.z - here.z]);
}

/** The nine numbers of M in the planets' tidal potential x . M x / 2. */
export function planetaryTide(planets: Planet[], day: number): number[] {
  const bodies = planets.map((planet) => ({ mass: planetMass(planet), position: planetPosition(planet, day) }));
  return range(9).map((k) =>
    bodies.reduce((sum, { mass, position }) => {
      const row = k % 3;
      const column = Math.floor(k / 3);
      const distance = norm(position);
      return sum + (mass / distance ** 3) * ((3 * position[row] * position[column]) / distance ** 2 - Number(row === column));
    }, 0),
  );
}
