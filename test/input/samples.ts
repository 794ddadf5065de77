// One invented object in every notation, and one state in the rest.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/machine.js';

export const TLE = readFileSync(join(ROOT, 'examples', 'sample.tle'), 'utf8');
export const [NAME, FIRST, SECOND] = TLE.split('\n').slice(1);

const OMM = {
  OBJECT_NAME: NAME,
  OBJECT_ID: '2025-900A',
  EPOCH: '2025-01-01T12:00:00.000000',
  MEAN_MOTION: 15.2,
  ECCENTRICITY: 0.0013356,
  INCLINATION: 97.4,
  RA_OF_ASC_NODE: 66.4,
  ARG_OF_PERICENTER: 110.6,
  MEAN_ANOMALY: 334.7,
  NORAD_CAT_ID: 90001,
  BSTAR: 0.00025,
};
const OPM = {
  OBJECT_NAME: 'EXAMPLE',
  OBJECT_ID: '2025-900G',
  CENTER_NAME: 'EARTH',
  REF_FRAME: 'GCRF',
  TIME_SYSTEM: 'UTC',
  EPOCH: '2025-01-01T00:00:00',
  X: '42164.5 [km]',
  Y: 0,
  Z: 10.5,
  X_DOT: 0,
  Y_DOT: 3.07,
  Z_DOT: 0.1,
  MASS: 100,
  SOLAR_RAD_AREA: 2,
  SOLAR_RAD_COEFF: 1.2,
};
const kvn = (keys) =>
  Object.entries(keys)
    .map(([key, value]) => `${key} = ${value}\n`)
    .join('');
const tags = Object.entries(OMM).map(([key, value]) => `<${key}>${value}</${key}>`);

export const ELEMENT_SETS = {
  tle: `${NAME}\n${FIRST}\n${SECOND}\n`,
  json: JSON.stringify([OMM], null, 2),
  'quoted json': JSON.stringify([OMM], (_, value) => (typeof value === 'number' ? String(value) : value)),
  csv: `${Object.keys(OMM)}\n${Object.values(OMM)}\n`,
  kvn: kvn({ CCSDS_OMM_VERS: '2.0', ...OMM }),
  xml: `<?xml version="1.0"?>\n<ndm><omm><body>\n${tags.join('\n')}\n</body></omm></ndm>\n`,
};

export const SAMPLES = {
  ...ELEMENT_SETS,
  opm: kvn({ CCSDS_OPM_VERS: '2.0', ...OPM }),
  elements: 'id,a_km,e,i_deg,amr\nring,42164.5,0.002,1.5,5\nmedium,26560.25,0.01,55,0.02\n',
  states: 'id,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s\nring,42164.5,0,10.5,0,3.07,0.1\n',
};
