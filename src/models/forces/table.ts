import { CUSTOM } from './custom.js';
import { DRAG } from './drag.js';
import { GEOPOTENTIAL } from './geopotential.js';
import { MOON } from './moon.js';
import { PLANETARY_TIDES } from './planets.js';
import { SHADOW } from './shadow.js';
import { SOLID_TIDES } from './solid-tides.js';
import { SUN } from './sun.js';

/** Every force, in the order in which they are summed. */
export const FORCES = [GEOPOTENTIAL, MOON, SUN, PLANETARY_TIDES, SOLID_TIDES, DRAG, SHADOW, CUSTOM] as const;

type Intersection<Union> = (Union extends unknown ? (one: Union) => void : never) extends (all: infer All) => void ? All : never;

export const FORCE_KEYS = Object.assign({}, ...FORCES.map(({ keys }) => keys)) as Intersection<(typeof FORCES)[number]['keys']>;
