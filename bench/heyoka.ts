// Runs heyoka_geo.py with the Python that PENUMBRA_HEYOKA names, which must have conda-forge's heyoka.py.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { objectsOf, type Result } from 'penumbra-orbits';

export const HEYOKA_PYTHON = process.env.PENUMBRA_HEYOKA;

export function runHeyoka(
  python: string,
  starts: Result,
  years: number,
  shaded: boolean,
  tolerance: number,
): { positions: number[][]; rate: number } {
  const states = Array.from(objectsOf(starts), ({ position_km, velocity_km_s }) => [position_km, velocity_km_s].flat());
  const input = JSON.stringify({ epoch: starts.epoch, states, years, shaded, tolerance });
  const output = execFileSync(python, [join('bench', 'heyoka_geo.py')], { input, encoding: 'utf8' });
  const { positions, seconds } = JSON.parse(output) as { positions: number[][]; seconds: number };
  return { positions, rate: (states.length * years) / seconds };
}
