import { expect, test } from 'vitest';
import { axesFor, outlineMap, withAxis } from '../../src/browser.js';
import { loadScenario } from '../../src/index.js';

test.each(['geo', 'gto', 'molniya', 'corridors', 'thrust'])('each axis that is offered for %s gives a sound map', (name) => {
  const scenario = loadScenario(name);
  for (const axis of ['x', 'y']) {
    const offered = axesFor(scenario, axis);
    expect(offered.size).toBeGreaterThan(6);
    expect([offered.has('mass_kg'), offered.has('area_m2')]).toEqual([false, false]);
    for (const [key, range] of offered) expect(outlineMap(withAxis(scenario, axis, key, range)).grid[axis].key).toBe(key);
  }
  if (name === 'geo') expect(axesFor(scenario, 'y').has('perigee_height_km')).toBe(false);
});
