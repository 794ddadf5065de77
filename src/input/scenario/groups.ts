import type { Member } from '../objects/member.js';
import { canonicalId } from '../readers/tle.js';
import type { Group } from './environment-schema.js';
import { containsInOrder } from './sources/population.js';

export type Named = Pick<Member, 'id' | 'name'>;

/** A pattern must match the whole name, so both get a mark at either end. */
const marked = (text: string): string => `\n${text.toLowerCase()}\n`;

export function matcherOf({ names = [], ids = [] }: Group): (object: Named) => boolean {
  const patterns = names.map((pattern) => marked(pattern).split('*'));
  const wanted = new Set(ids.map(canonicalId));
  return ({ id, name = '' }) => wanted.has(canonicalId(id)) || patterns.some((parts) => containsInOrder(marked(name), parts));
}

/** Finds the first group that an object matches. */
export function groupFinder(groups: Group[] = []): (object: Named) => Group | undefined {
  const matchers = groups.map(matcherOf);
  return (object) => groups.find((_, k) => matchers[k](object));
}

/** A group's mass and size serve its objects that have none of their own. */
export const withGroupBody = <Body extends Pick<Member, 'mass_kg' | 'diameter_m'>>(body: Body, group: Group | undefined): Body =>
  group ? { ...body, mass_kg: body.mass_kg ?? group.mass_kg, diameter_m: body.diameter_m ?? group.diameter_m } : body;
