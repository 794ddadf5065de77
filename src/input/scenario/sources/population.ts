import { at, counted, InputError, shown } from '../../../basics/errors.js';
import { memberOf } from '../../objects/member-keys.js';
import type { Member, TrackedOrbit } from '../../objects/member.js';
import { checkSurface, overriddenSurface } from '../../objects/surface.js';
import { discDiameter } from '../../objects/usual-properties.js';
import { readCatalogue } from '../../readers/catalogue.js';
import { isNpy, readNpyStates } from '../../readers/npy.js';
import { readProperties } from '../../readers/properties.js';
import type { Properties } from '../../readers/satcat.js';
import { decodeText } from '../../readers/text.js';
import { canonicalId } from '../../readers/tle.js';
import { type Inputs, readTextFile } from '../inputs.js';
import { LIMITS, type Scenario } from '../schema.js';
import { isInRegime } from './regimes.js';

/** More warnings of one kind than this are counted, not printed. */
const MOST_WARNINGS = 20;

/** The objects that a scenario lists or names a file for, after selection. */
export function populationOf(scenario: Scenario, inputs: Inputs): Member[] {
  const { objects, catalogue, properties, select, strict } = scenario;
  const all = catalogue === undefined ? listed(objects ?? [], inputs) : catalogued(catalogue, scenario, inputs);
  if (all.length > LIMITS.objects) throw new InputError(`${all.length} objects are more than the limit of ${LIMITS.objects}`);
  const described = properties === undefined ? all : withProperties(all, [properties].flat(), strict, inputs);
  return select ? selected(described, select, inputs) : described;
}

function listed(objects: NonNullable<Scenario['objects']>, inputs: Inputs): Member[] {
  if (objects.length === 0) throw new InputError('objects is empty');
  const places = new Map<string, number>();
  return objects.map((keys, i) =>
    at(`objects[${i}]`, () => {
      const member = memberOf(keys, `object-${i}`, (message) => inputs.warn(`objects[${i}].tle: ${message}`));
      if (places.has(member.id))
        throw new InputError(`id ${shown(member.id)} is also that of objects[${String(places.get(member.id))}]`);
      places.set(member.id, i);
      return member;
    }),
  );
}

function catalogued(path: string, { strict, epoch }: Scenario, inputs: Inputs): Member[] {
  const name = path === '-' ? 'standard input' : path;
  let warnings = 0;
  const warn = (message: string): void => {
    if (++warnings <= MOST_WARNINGS) inputs.warn(`${name}: ${message}`);
  };
  const bytes = inputs.read(path);
  const notice = (message: string): void => inputs.notice(`${name}: ${message}`);
  const members = at(name, () =>
    isNpy(bytes)
      ? readNpyStates(bytes)
      : readCatalogue(decodeText(bytes, warn), { warn, notice, strict, hasEpoch: epoch !== undefined }),
  );
  const invalid = members.filter(({ problem }) => problem);
  if (strict && invalid.length) throw new InputError(`${name}: ${String(invalid[0].problem)}`);
  if (members.every(({ problem, seemsInMetres }) => problem && !seemsInMetres)) {
    throw new InputError(`${name}: no usable object${invalid.length ? `; ${String(invalid[0].problem)}` : ''}`);
  }
  if (warnings > MOST_WARNINGS) inputs.warn(`${name}: and ${counted(warnings - MOST_WARNINGS, 'more warning')}`);
  for (const { problem } of invalid.slice(0, MOST_WARNINGS)) inputs.warn(`${name}: ${String(problem)}; listed as invalid`);
  if (invalid.length > MOST_WARNINGS)
    inputs.warn(`${name}: ${invalid.length} records in all are invalid; objects.csv gives each one's line and cause`);
  return newestOnly(members, inputs);
}

/** Keeps one record an id: the newest, or the last of equals. An invalid record stays listed, under an id of its own. */
function newestOnly(members: Member[], inputs: Inputs): Member[] {
  const newest = new Map<string, Member>();
  for (const member of members.filter(({ state }) => state)) {
    if ((member.epoch ?? -Infinity) >= (newest.get(member.id)?.epoch ?? -Infinity)) newest.set(member.id, member);
  }
  const histories = historiesOf(members);
  const older = members.filter((member) => member.state && newest.get(member.id) !== member);
  if (older.length) {
    const ids = [...new Set(older.map(({ id }) => id))];
    inputs.notice(
      `Using the newest of several records for ${counted(ids.length, 'object')} (${ids.slice(0, 5).join(', ')}${ids.length > 5 ? ', ...' : ''}).`,
    );
  }
  const taken = new Set(newest.keys());
  return members.flatMap((member, i) => {
    if (member.state && newest.get(member.id) !== member) return [];
    if (member.state) return [member.tracked ? Object.assign(member, { tracked: histories.get(member.id) }) : member];
    const id = taken.has(member.id) ? `${member.id}-record-${i + 1}` : member.id;
    taken.add(id);
    return [{ ...member, id }];
  });
}

/** Each object's element sets, oldest first. */
function historiesOf(members: Member[]): Map<string, TrackedOrbit[]> {
  const histories = new Map<string, TrackedOrbit[]>();
  for (const { id, tracked } of members) {
    if (!tracked) continue;
    const history = histories.get(id) ?? [];
    history.push(...tracked);
    histories.set(id, history);
  }
  for (const history of histories.values()) history.sort((a, b) => a.epoch - b.epoch);
  return histories;
}

/** A later table fills in or overrides single values. */
function withProperties(members: Member[], paths: string[], strict: boolean, inputs: Inputs): Member[] {
  const ids = new Set(members.map(({ id }) => canonicalId(id)));
  const tables = paths.flatMap((path) =>
    readTextFile(inputs, path, (text, reading) => readProperties(text, ids, reading), strict),
  );
  const source = paths.join(' and ');
  const described = members.map((member) =>
    tables.flatMap((table) => table.get(canonicalId(member.id)) ?? []).reduce(withRow, member),
  );
  // A table with no mass at all is a mistake, but a gap in its masses is not.
  const hasGaps = !strict && described.some(({ mass_kg }) => mass_kg !== undefined);
  const massless = new Set(
    hasGaps ? described.filter(({ area_m2, mass_kg }) => area_m2 !== undefined && mass_kg === undefined) : [],
  );
  for (const { id } of [...massless].slice(0, 1))
    inputs.warn(
      `${source}: the area gives only the size, and no drag, of ${counted(massless.size, 'object')} with no mass, such as ${id}`,
    );
  return described.map((member) => {
    if (massless.has(member))
      return { ...member, area_m2: undefined, diameter_m: member.diameter_m ?? discDiameter(member.area_m2 ?? 0) };
    at(`${source}: id ${member.id}`, () => checkSurface(member));
    return member;
  });
}

const withRow = (member: Member, row: Properties): Member => ({
  ...member,
  ...overriddenSurface(member, row),
  launchDay: row.launchDay ?? member.launchDay,
  decayDay: row.decayDay ?? member.decayDay,
});

/** An object must meet every key that is given, and one of each key's values. */
function selected(members: Member[], { regime, name, id }: NonNullable<Scenario['select']>, inputs: Inputs): Member[] {
  const ids = id && new Set(id.map(canonicalId));
  const patterns = name?.map((pattern) => pattern.toLowerCase().split('*'));
  const chosen = members.filter(
    ({ id, name = '', state }) =>
      (ids?.has(canonicalId(id)) ?? true) &&
      (patterns?.some((parts) => containsInOrder(name.toLowerCase(), parts)) ?? true) &&
      (regime?.some((one) => state && isInRegime(state(0), one)) ?? true),
  );
  if (!chosen.some(({ state }) => state))
    throw new InputError(`select: no usable object among ${members.length} matches ${shown({ regime, name, id })}`);
  const found = new Set(chosen.map((member) => canonicalId(member.id)));
  for (const missing of ids ?? [])
    if (!found.has(missing)) inputs.warn(`select.id: no selected object has the id ${shown(missing)}`);
  return chosen;
}

export function containsInOrder(text: string, parts: string[]): boolean {
  let from = 0;
  return parts.every((part) => {
    const found = text.indexOf(part, from);
    from = found + part.length;
    return found >= 0;
  });
}
