/** Objects at one instant: x, y, z in km, the velocity in km/s and a diameter in km, one after another. */
export const PARTICLE_WORDS = 7;

/** In a crowded cube each object meets only this many others, which keeps the time linear. */
const MOST_PARTNERS = 8;
const REACH = 2 ** 16;

export interface CubeSample {
  /** Collisions a second. */
  rate: number;
  /** Of that rate, with the cubes taken as independent draws. */
  variance: number;
  pairs: number;
}

/**
 * Collisions a second by the Cube method (Liou 2006): two objects in one cube meet at the rate that
 * a gas of one each would, which is their cross-section times their speed over its volume.
 * `offset` shifts the grid by shares of a cube, so that no face always cuts a flat cloud in two.
 */
export function cubeRate(particles: Float64Array, cubeKm: number, offset = [0, 0, 0]): CubeSample {
  const count = particles.length / PARTICLE_WORDS;
  const latest = new Map<number, number>();
  const before = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const x = Math.floor(particles[PARTICLE_WORDS * i] / cubeKm + offset[0]);
    const y = Math.floor(particles[PARTICLE_WORDS * i + 1] / cubeKm + offset[1]);
    const z = Math.floor(particles[PARTICLE_WORDS * i + 2] / cubeKm + offset[2]);
    if (Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) >= REACH) continue;
    const key = (x * 2 * REACH + y) * 2 * REACH + z;
    before[i] = latest.get(key) ?? -1;
    latest.set(key, i);
  }

  const sample = { rate: 0, variance: 0, pairs: 0 };
  for (const last of latest.values()) {
    if (before[last] < 0) continue;
    const inside: number[] = [];
    for (let i = last; i >= 0; i = before[i]) inside.push(PARTICLE_WORDS * i);
    let swept = 0;
    let met = 0;
    for (const [k, a] of inside.entries()) {
      for (const b of inside.slice(k + 1, k + 1 + MOST_PARTNERS)) {
        const speed = Math.hypot(
          particles[a + 3] - particles[b + 3],
          particles[a + 4] - particles[b + 4],
          particles[a + 5] - particles[b + 5],
        );
        swept += (Math.PI / 4) * (particles[a + 6] + particles[b + 6]) ** 2 * speed;
        met++;
      }
    }
    const rate = (swept * inside.length * (inside.length - 1)) / (2 * met * cubeKm ** 3);
    sample.rate += rate;
    sample.variance += rate * rate;
    sample.pairs += met;
  }
  return sample;
}
