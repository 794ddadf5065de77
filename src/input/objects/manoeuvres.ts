// Which objects are under control, as far as a catalogue tells.
import { YEAR_DAYS } from '../../basics/constants.js';
import { kindOfName } from '../readers/kind.js';
import type { Member } from './member.js';

const STATIONS =
  /^(ISS|CSS|MIR|SALYUT|SKYLAB|TIANGONG)( ?\(.*\)|[ -]\d+)?$|^(TIANHE|WENTIAN|MENGTIAN|ZARYA|ZVEZDA|UNITY|DESTINY|POISK|NAUKA)\b/i;
/** Few satellites work for longer. */
const LONGEST_MISSION_YEARS = 25;

/** A crewed station, or one of its modules. */
export const isStation = (name = ''): boolean => STATIONS.test(name) && kindOfName(name) === 'payload';

/** `isSeen` says whether its element sets show a manoeuvre. */
export function manoeuvresOf({ name, kind, designator, launchDay, epoch = 0 }: Member, isSeen: boolean): Member['manoeuvres'] {
  if ((kind ?? kindOfName(name) ?? 'payload') !== 'payload') return undefined;
  if (isSeen) return 'seen';
  const launchYear = launchDay === undefined ? Number(/^\d{4}/.exec(designator ?? '')?.[0]) : 2000 + launchDay / YEAR_DAYS;
  const isOld = 2000 + epoch / YEAR_DAYS - launchYear > LONGEST_MISSION_YEARS;
  return isStation(name) || ((kind ?? kindOfName(name)) === 'payload' && !isOld) ? 'likely' : undefined;
}
