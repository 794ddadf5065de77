import { InputError } from '../../basics/errors.js';

const GIVE_A_STATE = 'give a state or elements as an OPM, an OMM, a TLE or CSV';
const GIVE_ELEMENT_SETS = 'it holds no whole orbits; give element sets as TLE or OMM';
const GIVE_AS_PROPERTIES = `${GIVE_ELEMENT_SETS}, and this with --properties`;

/** Well-known formats that hold no catalogue of orbits: how each starts, what it is, and what would work. */
const UNREAD: [start: RegExp, name: string, remedy: string][] = [
  [/CCSDS_OCM_VERS|<(\w+:)?ocm[\s>]/i, 'a CCSDS OCM', GIVE_A_STATE],
  [/CCSDS_CDM_VERS|<(\w+:)?cdm[\s>]/i, 'a CCSDS CDM, a conjunction message', GIVE_A_STATE],
  [/CCSDS_TDM_VERS|<(\w+:)?tdm[\s>]/i, 'a CCSDS TDM, which holds tracking data', GIVE_A_STATE],
  [/CCSDS_RDM_VERS|<(\w+:)?rdm[\s>]/i, 'a CCSDS RDM, a re-entry message', GIVE_A_STATE],
  [/CCSDS_A[PEC]M_VERS|<(\w+:)?a[pec]m[\s>]/i, 'a CCSDS attitude message', GIVE_A_STATE],
  [/^\s*#[a-d][PV]\d{4} /, 'an SP3 ephemeris', GIVE_A_STATE],
  [/^\s*H1 CPF/i, 'a CPF ephemeris', GIVE_A_STATE],
  [/^\s*stk\.v\./i, 'an STK file', GIVE_A_STATE],
  [
    /^(?![^]*\n\s*JD\w+ *,)[^]*(^|\n)(\$\$SOE|JPL\/HORIZONS)/,
    'a table from JPL Horizons without commas',
    'ask it for elements or vectors with CSV_FORMAT=YES',
  ],
  [/RINEX VERSION/, 'a RINEX file', GIVE_A_STATE],
  [/^\*+ Week +\d+ almanac/im, 'a YUMA almanac', GIVE_A_STATE],
  [/^#JCAT\t/m, "McDowell's GCAT", GIVE_AS_PROPERTIES],
  [/^\d{4}-\d{3}[A-Z]{1,3} +\d{5} [ M][ *]/m, 'a SATCAT', GIVE_ELEMENT_SETS],
  [/^(?![^]*(MEAN_MOTION|TLE_LINE1))[^]*\b(OPS_STATUS_CODE|LAUNCH_PIECE|RCSVALUE)\b/, 'a SATCAT', GIVE_ELEMENT_SETS],
  [/^\s*end_of_head/im, 'a gravity field', 'name it in forces.gravity_file'],
  [/^DATATYPE CssiSpaceWeather|^DATE,BSRN,/m, "CelesTrak's space weather", 'give it with --space-weather'],
];
const HEAD_LENGTH = 6000;

const unreadFormatOf = (text: string): (typeof UNREAD)[number] | undefined =>
  UNREAD.find(([start]) => start.test(text.slice(0, HEAD_LENGTH)));

export const isUnreadFormat = (text: string): boolean => unreadFormatOf(text) !== undefined;

export function refuseUnreadFormats(text: string): void {
  const found = unreadFormatOf(text);
  if (found) throw new InputError(`this is ${found[1]}, which Penumbra does not read as a catalogue; ${found[2]}`);
}
