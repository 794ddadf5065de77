// A column that is not understood may hold just what the table seems to lack.

import { InputError, shown } from '../../basics/errors.js';
import type { Reading } from './entry.js';

/** Each element, and the keys that give it or make it needless. */
const GIVEN_BY = {
  e: /^(e|e_\w+|height_km|perigee_\w+|apogee_\w+)$/,
  i_deg: /^(i_\w+|local_time_h)$/,
  raan_deg: /^(raan_deg|i_(cos|sin)\w+|local_time_h)$/,
  argp_deg: /^(argp_deg|e_\w+|height_km)$/,
  mean_anomaly_deg: /_anomaly_deg$|^resonant_angle_deg$/,
};

/** What a cell looks like that holds one of these. Tables often leave them out, so only such a cell casts doubt. */
const LOOKS = {
  frame: /^(Earth)?(ITRF\S*|ECEF|ECF|Fixed|TEME|TOD|MOD|MJ2000Ec|Eclip.*)$/i,
  time_scale: /^(TAI|TT|TDT|TDB|TCB|TCG|UT1)$/,
  centre: /^(Moon|Luna|Sun|Mars|SSB|EMB)$/i,
};
const DATE = /^24\d{5}(\.|$)|\d{4}[-/.]\w+[-/.]\d|\d[-/. ]\w+[-/. ]\d{4}/;

/** Stops where a table has a column that is not used, and an element, the epoch or their meaning would take its default. */
export function refuseDefaults(
  columns: { key: string }[],
  unused: [header: string, cell: string][],
  { hasEpoch }: Reading,
): void {
  const has = (keys: RegExp): boolean => columns.some(({ key }) => keys.test(key));
  const holds = (look: RegExp): boolean => unused.some(([, cell]) => look.test(cell));
  const lacking = [
    ...(has(/^(x|position)_km$/) ? [] : Object.entries(GIVEN_BY).flatMap(([key, keys]) => (has(keys) ? [] : key))),
    ...(has(/^epoch$/) || (hasEpoch && !holds(DATE)) ? [] : ['epoch']),
    ...Object.entries(LOOKS).flatMap(([key, look]) => (holds(look) && !has(new RegExp(`^${key}$`)) ? key : [])),
  ];
  if (unused.length === 0 || lacking.length === 0) return;
  const named = unused
    .slice(0, 8)
    .map(([header]) => shown(header))
    .join(', ');
  throw new InputError(
    `${unused.length > 1 ? `the columns ${named}${unused.length > 8 ? ' and more' : ''} are` : `the column ${named} is`} not understood, ` +
      `and no column gives ${lacking.join(', ')}, so defaults would stand in. Rename what holds them, add them, or remove what is not understood`,
  );
}
