import { expect, test } from 'vitest';
import { randomStream } from '../../src/basics/random.js';
import { norm } from '../../src/basics/vector.js';
import { interpolatedEphemeris } from '../../src/models/ephemeris/interpolated.js';
import { REAL_EPHEMERIS as exact } from '../../src/models/ephemeris/real.js';
import { distance } from '../support/running.js';

test('the ephemeris of the averaged method stays within 3e-5 of the real one', () => {
  const [near, random] = [interpolatedEphemeris(exact), randomStream(4)];
  for (let k = 0; k < 300; k++) {
    const day = 60000 * (random() - 0.5);
    for (const body of ['sun', 'moon'])
      expect(distance(near[body](day), exact[body](day)) / norm(exact[body](day)), body).toBeLessThan(3e-5);
    expect(distance(near.equator(day).flat(), exact.equator(day).flat())).toBeLessThan(3e-6);
  }
});
