import type { File as Hdf5File } from 'h5wasm';
import { vectorsOf } from '../analysis/quantities.js';
import type { Result } from '../analysis/result.js';
import { trackPoint } from '../analysis/track.js';
import { DEGREE, EARTH_RADIUS_KM, TAU } from '../basics/constants.js';
import { trueAnomalyAt } from '../basics/elements.js';
import { at, InputError } from '../basics/errors.js';
import type { ElementFrame } from '../basics/frames.js';
import { stateRow } from '../basics/rows.js';
import { modulo } from '../basics/vector.js';
import type { Member } from '../input/objects/member.js';
import { NUMERIC_KEYS } from '../input/objects/object-schema.js';
import { amrOf, DRAG_COEFFICIENT, surfaceOf } from '../input/objects/surface.js';
import { isScenario } from '../input/readers/catalogue.js';
import { decodeText } from '../input/readers/text.js';
import { NO_FILES } from '../input/scenario/inputs.js';
import { checkScenario, type Scenario } from '../input/scenario/schema.js';
import { parseScenarioText } from '../input/scenario/source.js';
import { populationOf } from '../input/scenario/sources/population.js';
import { REAL_EPHEMERIS } from '../models/ephemeris/real.js';
import { nodeAtLocalTime } from '../models/theory/sun-synchronous.js';
import { HDF5_SIGNATURE } from '../output/files/netcdf.js';
import { readResultFile, writeResultFile } from '../output/files/result-netcdf.js';

/** Lends an HDF5 file in memory. The library is large, so it loads only when it is wanted. */
async function inMemory<T>(bytes: Uint8Array | undefined, use: (file: Hdf5File) => T): Promise<[T, Uint8Array]> {
  const library = await import('h5wasm');
  const module = await library.ready;
  module.activate_throwing_error_handler();
  const store = module.FS as unknown as {
    writeFile(path: string, bytes: Uint8Array): void;
    readFile(path: string): Uint8Array;
    unlink(path: string): void;
  };
  store.writeFile('map.nc', bytes ?? new Uint8Array());
  try {
    const file = new library.File('map.nc', bytes ? 'r' : 'w');
    let value: T;
    try {
      value = use(file);
    } finally {
      file.close();
    }
    return [value, store.readFile('map.nc')];
  } finally {
    store.unlink('map.nc');
  }
}

/** The bytes of a map.nc. */
export const encodeMap = async (result: Result, release: string): Promise<Uint8Array> =>
  (await inMemory(undefined, (file) => writeResultFile(file, result, release)))[1];

/** An object of a catalogue, with its value for each key that an axis may have, at its own epoch. */
export interface Marker {
  label: string;
  values: Record<string, number>;
  /** The values that depend on the frame, by its name. Those in `values` are in GCRF. */
  inFrame?: Partial<Record<string, Record<string, number>>>;
  /** For the resonant angle of any resonance: M + ω, and Ω - θ, in degrees. */
  phases?: [number, number];
}

export type Opened = { map: Result } | { markers: Marker[]; warnings: string[] } | { scenario: unknown };

/** Reads a map.nc, a catalogue or a scenario, which it tells apart by content. */
export async function openFile(name: string, bytes: Uint8Array): Promise<Opened> {
  if (bytes.subarray(0, 4).join() === HDF5_SIGNATURE) {
    const [map] = await inMemory(bytes, readResultFile).catch((error: unknown) => {
      throw new InputError(`${name}: ${error instanceof InputError ? error.message : 'this file is damaged or cut short'}`);
    });
    if (!map.grid || map.part)
      throw new InputError(
        `${name}: this is ${map.grid ? 'one shard of a map; merge the shards first' : 'a list of objects, not a map'}`,
      );
    return { map };
  }
  const text = at(name, () => decodeText(bytes, () => undefined));
  if (isScenario(text)) return { scenario: at(name, () => parseScenarioText(text)) };
  const warnings: string[] = [];
  const scenario = checkScenario({ catalogue: name });
  const members = populationOf(scenario, {
    ...NO_FILES,
    read: () => bytes,
    warn: (message) => warnings.push(message),
  });
  return { markers: members.flatMap((member) => markerOf(member, scenario)), warnings };
}

function markerOf(member: Member, scenario: Scenario): Marker[] {
  const { id, name = '', state, epoch = 0, cr = 1 } = member;
  if (!state) return [];
  const row = stateRow(state(REAL_EPHEMERIS.rotation(epoch)));
  const point = trackPoint({ epoch, scenario }, 0, row);
  const anglesIn = (frame: ElementFrame): Record<string, number> => {
    const turned = trackPoint({ epoch, scenario: { ...scenario, frame } }, 0, row);
    return { i_deg: turned.i_deg, raan_deg: turned.raan_deg, argp_deg: turned.argp_deg, ...vectorsOf(turned) };
  };
  const [perigee_height_km, apogee_height_km] = [1 - point.e, 1 + point.e].map((share) => point.a_km * share - EARTH_RADIUS_KM);
  const known = {
    ...point,
    ...vectorsOf(point),
    true_anomaly_deg: trueAnomalyAt(point.mean_anomaly_deg * DEGREE, point.e) / DEGREE,
    height_km: point.a_km - EARTH_RADIUS_KM,
    local_time_h: modulo((point.raan_deg * DEGREE - nodeAtLocalTime(0, REAL_EPHEMERIS.rotation(epoch))) / TAU, 1) * 24,
    perigee_height_km,
    apogee_height_km,
    amr: amrOf(member),
    mass_kg: member.mass_kg ?? NaN,
    area_m2: member.area_m2 ?? NaN,
    cd: member.cd ?? DRAG_COEFFICIENT,
    cr,
    ballistic_m2_kg: surfaceOf(member).ballistic,
    diameter_m: NaN,
  };
  const phases: Marker['phases'] = [
    point.mean_anomaly_deg + point.argp_deg,
    point.raan_deg - 360 * REAL_EPHEMERIS.rotation(epoch),
  ];
  const values = Object.fromEntries(NUMERIC_KEYS.map((key) => [key, known[key]]));
  const inFrame = { ecliptic: anglesIn('ecliptic'), 'equator-of-date': anglesIn('equator-of-date') };
  return [{ label: `${id} ${name}`.trim(), values, inFrame, phases }];
}
