import { EARTH_RADIUS, RADIATION_PER_AMR, UD_KM } from '../basics/constants.js';
import { stateOf } from '../basics/elements.js';
import { DeviceError } from '../basics/errors.js';
import { norm, subtract } from '../basics/vector.js';
import { integrateDirectly } from '../models/cartesian/direct.js';
import { CIRCULAR_EPHEMERIS } from '../models/ephemeris/circular.js';
import type { ForceModel } from '../models/forces/force-model.js';
import { EGM96 } from '../models/gravity/egm96.js';
import { truncated } from '../models/gravity/field.js';
import { NO_TRACKING } from '../models/indicators/tracking.js';
import { DEFAULT_METHOD, SCHEMES } from '../models/integration/schemes.js';
import type { Device } from './devices/device.js';
import { Propagator } from './propagator.js';
import { Submitter } from './submitter.js';

const MODEL: ForceModel = {
  field: truncated(EGM96, 2, 2),
  sunGravity: false,
  moonGravity: false,
  radiation: true,
  shadow: 'none',
  shadowSharpness: 8,
  ephemeris: CIRCULAR_EPHEMERIS,
};
const SURFACE = { radiation: 5 * RADIATION_PER_AMR, ballistic: 0 };
const START = stateOf({ a: 4 * EARTH_RADIUS, e: 0.3, i: 1, node: 2, perigee: 3, meanAnomaly: 4 });
const SPAN = 20;
/** More than one workgroup, and no whole number of them. */
const COPIES = 65;
/** The forces move this orbit by hundreds of km; a sound adapter is off by metres. */
const TOLERANCE_KM = 0.2;

/** Runs one orbit for three days, and compares it with a direct integration. Resolves to the error in km. */
export async function selfTest(device: Device): Promise<number> {
  const integrator = { scheme: SCHEMES[DEFAULT_METHOD], refinement: 1 };
  const flight = new Propagator(
    new Submitter(device, { reopenings: 0 }),
    { model: MODEL, integrator, clock: { epoch: 0, direction: 1 }, tracking: NO_TRACKING, end: SPAN },
    Propagator.emptyState(COPIES, device.info.kind === 'cpu'),
  );
  for (let i = 0; i < COPIES; i++) flight.launch(i, START, 0, SURFACE);
  const advancing = flight.advanceTo(SPAN);
  const known = integrateDirectly(MODEL, SURFACE, START, 0, SPAN);
  await advancing;
  const errors = (await flight.observe(SPAN)).map((seen) =>
    seen ? UD_KM * norm(subtract(seen.position, known.position)) : Infinity,
  );
  const worst = Math.max(...errors);
  if (!(worst < TOLERANCE_KM)) throw new DeviceError(`it fails the known-answer run by ${worst.toPrecision(2)} km`);
  return worst;
}
