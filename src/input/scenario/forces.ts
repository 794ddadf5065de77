import { DU_KM, EARTH_RADIUS } from '../../basics/constants.js';
import { at, InputError, shown } from '../../basics/errors.js';
import { formatDate } from '../../basics/time.js';
import type { Atmosphere } from '../../models/atmosphere/atmosphere.js';
import { ANALYTIC_EPHEMERIS } from '../../models/ephemeris/analytic.js';
import { circularEphemeris, MOON_PLANE } from '../../models/ephemeris/circular.js';
import type { Ephemeris } from '../../models/ephemeris/ephemeris.js';
import { REAL_EPHEMERIS } from '../../models/ephemeris/real.js';
import type { ForceModel } from '../../models/forces/force-model.js';
import { fileName } from '../../models/forces/force.js';
import { EGM96 } from '../../models/gravity/egm96.js';
import { type GravityField, truncated } from '../../models/gravity/field.js';
import { readGravityField } from '../readers/gravity-file.js';
import { readSpk } from '../readers/spk.js';
import { needsDrag } from './drag.js';
import { type Inputs, readTextFile } from './inputs.js';
import type { Scenario } from './schema.js';
import type { Ensemble } from './sources/ensemble.js';

export type Forces = Scenario['forces'] & { degree: number; order: number; drag: boolean };

/** A catalogue reaches down to low orbits, so it gets drag and a larger field, as a lifetime does. Others get drag if they meet the air. */
export function withForceDefaults({ forces, catalogue, disposal, cloud }: Scenario, ensembles: Ensemble[]): Forces {
  const drag = forces.drag ?? (catalogue !== undefined || ensembles.some(needsDrag));
  const isLow = catalogue !== undefined || Boolean(drag && disposal && cloud);
  const [named, namedOrder] = [0, 1].map((k) => forces.harmonics && Math.max(0, ...forces.harmonics.map((term) => term[k])));
  const degree = forces.degree ?? named ?? Math.max(forces.order ?? 0, isLow ? 4 : 2);
  const order = forces.order ?? namedOrder ?? degree;
  const beyond = forces.harmonics?.find(([n, m]) => n > degree || m > Math.min(n, order));
  if (beyond)
    throw new InputError(
      `forces.harmonics: ${shown(beyond)} is no [degree, order] of a field with forces.degree = ${degree} and forces.order = ${order}`,
    );
  if (order > degree && degree > 0) throw new InputError(`forces.order (${order}) is above forces.degree (${degree})`);
  return { ...forces, degree, order: Math.min(order, degree), drag };
}

/** `days` are the first and last that the run needs. */
export function modelOf(
  forces: Forces,
  radiation: boolean,
  atmosphere: Atmosphere,
  epoch: number,
  days: [number, number] | undefined,
  inputs: Inputs,
): ForceModel {
  return {
    field: truncated(fieldOf(forces, epoch, inputs), forces.degree, forces.order, forces.harmonics),
    sunGravity: forces.sun,
    moonGravity: forces.moon,
    planets: forces.planets && [...new Set(forces.planets)],
    radiation,
    shadow: forces.shadow,
    shadowSharpness: forces.shadow_sharpness,
    atmosphere: forces.drag ? atmosphere : undefined,
    reentryRadius: forces.reentry_height_km === undefined ? undefined : EARTH_RADIUS + forces.reentry_height_km / DU_KM,
    keys: forces,
    ephemeris: ephemerisOf(forces, epoch, days, inputs),
  };
}

function fieldOf({ gravity_file: path, degree, order }: Forces, epoch: number, inputs: Inputs): GravityField {
  if (path === undefined) return EGM96;
  // Its header may name its authors in any encoding.
  return readTextFile({ ...inputs, warn: () => undefined }, path, (text) =>
    readGravityField(text, { degree, order, epoch, name: fileName(path) }),
  );
}

/** The sky that some keys name, but for a file. */
export function builtInSkyOf({ sky, moon_inclination_deg, moon_node_deg }: Scenario['forces'], epoch: number): Ephemeris {
  if (sky !== 'circular') return sky === 'real' ? REAL_EPHEMERIS : ANALYTIC_EPHEMERIS;
  const node = moon_node_deg === undefined ? {} : { node: moon_node_deg, day: epoch };
  return circularEphemeris({ ...MOON_PLANE, ...node, inclination: moon_inclination_deg ?? MOON_PLANE.inclination });
}

function ephemerisOf(forces: Forces, epoch: number, days: [number, number] | undefined, inputs: Inputs): Ephemeris {
  const { sky: name, ephemeris_file: path, planets, moon_inclination_deg: inclination, moon_node_deg: node } = forces;
  if ((inclination ?? node) !== undefined && (name !== 'circular' || !forces.moon))
    throw new InputError(
      `forces.moon_${node === undefined ? 'inclination' : 'node'}_deg needs the Moon, and forces.sky = "circular"`,
    );
  if (name !== 'real') {
    if (planets?.length) throw new InputError('forces.planets needs forces.sky = "real"');
    if (path !== undefined) throw new InputError('forces.ephemeris_file needs forces.sky = "real"');
    return builtInSkyOf(forces, epoch);
  }
  const check = ([first, last]: [number, number], subject: string, remedy: string): void => {
    if (!days || (days[0] >= first && days[1] <= last)) return;
    throw new InputError(
      `${subject} holds from ${formatDate(first)} to ${formatDate(last)}, but the run spans ${formatDate(days[0])} to ${formatDate(days[1])}; ${remedy}`,
    );
  };
  check(REAL_EPHEMERIS.span, 'forces.sky = "real"', 'forces.sky = "analytic" and "circular" hold at any date');
  if (path === undefined) return REAL_EPHEMERIS;
  const ephemeris = at(path, () => readSpk((offset, length) => inputs.readPart(path, offset, length)));
  check(
    ephemeris.span,
    `${path}: this ephemeris`,
    'give a longer one, or leave out forces.ephemeris_file for the built-in Sun and Moon',
  );
  return { ...REAL_EPHEMERIS, ...ephemeris };
}
