import { InputError, shown } from '../errors.js';
import type { Member } from '../scenario/member.js';
import { LIMITS } from '../scenario/schema.js';
import type { CatalogueFormat, Entry } from './entry.js';
import { JSON_CATALOGUE } from './json-catalogue.js';
import { KVN } from './kvn.js';
import { CSV } from './object-csv.js';
import { TLE } from './tle.js';
import { XML } from './xml.js';

/** In the order in which they are tried: several of them can hold TLE lines inside. */
const FORMATS: CatalogueFormat[] = [XML, JSON_CATALOGUE, KVN, CSV, TLE];

/** Text with no key at all is no scenario, and the catalogue's reader says best what is wrong with it. */
export const isScenario = (text: string): boolean =>
  !isCatalogue(text) && /^\s*\{|^[ \t]*[\w."-]+[ \t]*=|^[ \t]*\[\w+\]/m.test(text);

/** A scenario may quote element sets too, but it has keys of its own. */
export function isCatalogue(text: string): boolean {
  if (/^\s*\{/.test(text)) return JSON_CATALOGUE.recognises(text);
  if (/^[ \t]*(\[\[?(objects|forces|grid|orbit)\b|(objects|catalogue|years|system)[ \t]*=)/m.test(text)) return false;
  return FORMATS.some((format) => format.recognises(text));
}

/** Every record of a catalogue, in the file's order. One that cannot be used has a `problem` and no state. */
export function readCatalogue(text: string, warn: (message: string) => void): Member[] {
  const format = FORMATS.find((one) => one.recognises(text));
  if (!format) {
    const start = text.trim().split('\n', 1)[0];
    throw new InputError(
      start
        ? `no usable object: this is not TLE, OMM, OPM or CSV with a known header; it starts ${shown(start)}`
        : 'no usable object: it is empty',
    );
  }
  const members: Member[] = [];
  for (const entry of format.entries(text, warn)) {
    if (members.push(memberOf(entry, warn)) > LIMITS.objects)
      throw new InputError(`line ${entry.line}: it has more than the limit of ${LIMITS.objects} objects`);
  }
  return members;
}

function memberOf(entry: Entry, warn: (message: string) => void): Member {
  const place = `line ${entry.line}`;
  try {
    return entry.read((message) => {
      warn(`${place}: ${message}`);
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { id: entry.id?.length ? entry.id : `line-${entry.line}`, name: entry.name, problem: `${place}: ${error.message}` };
  }
}
