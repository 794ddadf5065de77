import { EARTH_RADIUS, RADIATION_PER_AMR, UD_KM } from '../basics/constants.js';
import { stateOf } from '../basics/elements.js';
import { DeviceError } from '../basics/errors.js';
import { range } from '../basics/linear.js';
import { norm, subtract, type Vector } from '../basics/vector.js';
import { EGM96 } from '../models/gravity/egm96.js';
import { truncated } from '../models/gravity/field.js';
import { NO_TRACKING } from '../models/indicators/tracking.js';
import { DEFAULT_METHOD, SCHEMES } from '../models/integration/schemes.js';
import { EMPTY_SPACE } from '../models/systems/system.js';
import type { Device } from './devices/device.js';
import { observationOf } from './observation.js';
import { emptyState, Propagator } from './propagator.js';
import { Submitter } from './submitter.js';

/** Three days of an eccentric orbit under J2, the ellipticity of the equator and sunlight. */
export const KNOWN_ORBIT = {
  model: { ...EMPTY_SPACE, field: truncated(EGM96, 2, 2), radiation: true },
  surface: { radiation: 5 * RADIATION_PER_AMR, ballistic: 0 },
  start: stateOf({ a: 4 * EARTH_RADIUS, e: 0.3, i: 1, node: 2, perigee: 3, meanAnomaly: 4 }),
  span: 20,
  /** From the Cartesian integration in src/models/cartesian, to which a test holds it. */
  end: [-0.097944609508, 0.693129017956, -0.307610566822] as Vector,
};
/** More than one workgroup, and no whole number of them. */
const COPIES = 65;
/** The forces move this orbit by hundreds of km; a sound adapter is off by metres. */
const TOLERANCE_KM = 0.2;

/** Runs the known orbit. Resolves to the error in km. */
export async function selfTest(device: Device): Promise<number> {
  const { model, surface, start, span, end } = KNOWN_ORBIT;
  const integrator = { scheme: SCHEMES[DEFAULT_METHOD], refinement: 1 };
  const propagator = new Propagator(
    new Submitter(device, { reopenings: 0 }),
    { model, integrator, clock: { epoch: 0, direction: 1 }, tracking: NO_TRACKING, end: span },
    emptyState(COPIES, device.info.kind === 'cpu'),
  );
  for (let id = 0; id < COPIES; id++) propagator.add(id, { ...start, time: 0, surface });
  const snapshot = await propagator.advanceTo(span).finally(() => propagator.close());
  const errors = range(COPIES).map((id) => {
    const seen = observationOf(snapshot, id);
    return seen ? UD_KM * norm(subtract(seen.position, end)) : Infinity;
  });
  const worst = Math.max(...errors);
  if (!(worst < TOLERANCE_KM)) throw new DeviceError(`it fails the known-answer run by ${worst.toPrecision(2)} km`);
  return worst;
}
