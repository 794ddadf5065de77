// The draws of a disposal or a lifetime: of the Sun, the air's error, the coefficient, the injection and the date of launch.

import { DU_KM } from '../../../basics/constants.js';
import { elementsOf, stateOf } from '../../../basics/elements.js';
import { at, InputError } from '../../../basics/errors.js';
import { meanOf, range } from '../../../basics/linear.js';
import { normalFrom, randomStream } from '../../../basics/random.js';
import { MOST_SOLAR_DRAWS } from '../../../engine/solar-draws.js';
import type { Member } from '../../objects/member.js';
import { SurfaceSchema } from '../../objects/object-schema.js';
import { ballisticSigmaOf, surfaceOf } from '../../objects/surface.js';
import type { Cloud, Spread } from '../study-schema.js';
import { LEAST_ECCENTRIC } from './ballistic.js';
import { drawerOf, drawsArea, hasSpread } from './cloud.js';
import { type Ensemble, listEnsemble } from './ensemble.js';
import { drawFrom } from './spread.js';

/** Normal numbers in pairs of opposite sign, scaled to a variance of 1, so that few draws give a good median and range. */
function balancedNormals(count: number, seed: number, stream = 7): number[] {
  const random = randomStream(seed, stream);
  const half = range(Math.floor(count / 2)).map(() => normalFrom(random));
  const deviation = Math.sqrt(meanOf(half.map((value) => value * value)));
  return range(count).map((draw) => (draw >= 2 * half.length ? 0 : ((draw % 2 ? -1 : 1) * half[draw >> 1]) / deviation));
}

/** The error of an element set's eccentricity at this axis, at no inclination and by sin² i. It is fitted to real re-entries. */
const ECCENTRICITY_ERROR = { axis: 26_000 / DU_KM, flat: 4.5e-4, byTilt: 1e-3 };

/** SGP4 has the Sun and Moon only roughly, so the error grows as their tides do, with the cube of the axis. */
function drawnState({ state, tracked }: Member, normal: number): Member['state'] {
  if (!state || !tracked || tracked[tracked.length - 1].e < LEAST_ECCENTRIC) return state;
  const { axis, flat, byTilt } = ECCENTRICITY_ERROR;
  const elements = elementsOf(state(0));
  const error = Math.min(1, elements.a / axis) ** 3 * (flat + byTilt * Math.sin(elements.i) ** 2);
  const drawn = stateOf({ ...elements, e: Math.min(elements.e + error * normal, (1 + elements.e) / 2) });
  return () => drawn;
}

/** Beyond this many draws the Suns come round again, since each few of them cost a batch of their own. */
export const MOST_SUNS = 2 ** 14;
/** In days. The ephemeris of one window must reach every date of launch. */
const LONGEST_LAUNCH_DELAY = 1300;
/** In words, what may be drawn. */
export const DRAWN = {
  sun: 'the future Sun',
  air: "the air's error",
  coefficient: 'the ballistic coefficient',
  body: 'the body',
  injection: 'the injection',
  launch: 'the date of launch',
};
/** The user's own law for the drag takes the place of the assumed one. An amr is none beside a ballistic coefficient. */
const spreadsDrag = ({ spread: { amr, area_m2, cd, ballistic_m2_kg } }: Cloud, parent: Member): boolean =>
  (area_m2 ?? cd ?? ballistic_m2_kg ?? (parent.ballistic_m2_kg === undefined ? amr : undefined)) !== undefined;

function launchesOf(spread: Spread, parents: Member[], count: number, seed: number): Ensemble['launches'] {
  if (parents.some(({ epoch }) => epoch !== undefined))
    throw new InputError('it cannot go with an object that has an epoch of its own; give the epoch at the top of the scenario');
  const delays = range(count).map((draw) => drawFrom(spread, 0, randomStream(seed, draw, 10)));
  const reach = delays.reduce((most, delay) => Math.max(most, Math.abs(delay)), 0);
  if (!(reach <= LONGEST_LAUNCH_DELAY))
    throw new InputError(`a launch may lie ${LONGEST_LAUNCH_DELAY} days from the epoch, not ${reach.toFixed(0)}`);
  return { reach, delayOf: (place) => delays[place % count] };
}

/** `cloud.count` draws of each parent, one parent after another. Every parent meets the same draws. */
export function disposalDraws(parents: Member[], cloud: Cloud, seed: number): Ensemble {
  const { count } = cloud;
  const { epoch, ...spread } = cloud.spread;
  const injection = hasSpread(cloud, parents) ? drawerOf({ ...cloud, spread }, seed, parents) : undefined;
  const [normals, shifts] = [balancedNormals(count, seed), balancedNormals(count, seed, 9)];
  const member = (place: number): Member => {
    const parent = parents[Math.floor(place / count)];
    const draw = place % count;
    const id = `${parent.id}-${draw + 1}`;
    const nominal = { ...parent, id, state: drawnState(parent, shifts[draw]) };
    const drawn = {
      ...(injection?.({ ...nominal, id: parent.id }, draw, id) ?? nominal),
      parent,
      solarDraw: draw % MOST_SOLAR_DRAWS,
    };
    const sigma = spreadsDrag(cloud, parent) ? 0 : ballisticSigmaOf(parent) || 0;
    return sigma ? { ...drawn, ballistic_m2_kg: Math.exp(sigma * normals[draw]) * surfaceOf(drawn).ballistic } : drawn;
  };
  const around = listEnsemble(parents);
  const movesOrbit =
    hasSpread({ ...cloud, spread: {} }, parents) || Object.keys(spread).some((key) => !(key in SurfaceSchema.shape));
  return {
    ...around,
    count: count * parents.length,
    member,
    parents,
    feelsSunlight: around.feelsSunlight || drawsArea(cloud),
    launches: epoch && at('cloud.spread.epoch', () => launchesOf(epoch, parents, count, seed)),
    sunOf: (place) => (place % count) % MOST_SUNS,
    drawn: [
      parents.every((parent) => spreadsDrag(cloud, parent)) ? DRAWN.body : DRAWN.coefficient,
      ...(movesOrbit ? [DRAWN.injection] : []),
      ...(epoch ? [DRAWN.launch] : []),
    ],
  };
}
