/** Scrambles 32 bits (the finaliser of MurmurHash3). */
function scramble(bits: number): number {
  const a = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
  return (b ^ (b >>> 16)) >>> 0;
}

/**
 * Uniform numbers in (0, 1). Each list of keys has a stream of its own, so that what is drawn for one
 * object does not depend on the others.
 */
export function randomStream(...keys: number[]): () => number {
  const hash = (salt: number): number =>
    keys.reduce((bits, key) => scramble(scramble(bits ^ key) + Math.floor(key / 2 ** 32) + salt), salt);
  const first = hash(0x9e3779b9);
  const second = hash(0x7f4a7c15);
  let count = 0;
  return () => (scramble(scramble(first + Math.imul(++count, 0x9e3779b9)) ^ second) + 0.5) / 2 ** 32;
}

/** A standard normal number, by Box and Muller's method. */
export const normalFrom = (random: () => number): number => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
