import type { Kind } from '../objects/object-schema.js';

/** From the word that a catalogue has for an object's type, like Space-Track's ROCKET BODY or CelesTrak's R/B. */
export function kindNamed(word: string): Kind | undefined {
  if (/^pay(load)?$/i.test(word)) return 'payload';
  if (/^(r\/b|rocket[ _-]?body)$/i.test(word)) return 'rocket body';
  // ESA's DISCOS has classes like Rocket Fragmentation Debris, and Payload Mission Related Object.
  return /^deb$|\bdebris$|mission related object$/i.test(word) ? 'debris' : undefined;
}

/** From the catalogue's habits of naming. Undefined if the name is missing or provisional. */
export function kindOfName(name = ''): Kind | undefined {
  if (/\b(DEB|DEBRIS|COOLANT|WESTFORD NEEDLES)\b/i.test(name)) return 'debris';
  if (/\b(R\/B|AKM|PKM)\b/i.test(name)) return 'rocket body';
  return /^(|TBA\b.*|OBJECT\b.*|UNKNOWN)$/i.test(name) ? undefined : 'payload';
}
