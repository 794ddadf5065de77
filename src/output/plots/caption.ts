import type { Result } from '../../analysis/result.js';
import { counted } from '../../basics/errors.js';
import { formatInstant } from '../../basics/time.js';
import { NUMERIC_KEYS } from '../../input/objects/object-schema.js';
import { fileName } from '../../models/forces/force.js';
import { SHADOW } from '../../models/forces/shadow.js';
import { FORCES } from '../../models/forces/table.js';

export const spanText = (years: number): string =>
  `${+Math.abs(years).toPrecision(6)} year${Math.abs(years) === 1 ? '' : 's'}${years < 0 ? ' backwards' : ''}`;

const VERDICTS = {
  converged: 'Verified in f64.',
  'not converged': 'NOT CONVERGED: see its verification.',
  inconclusive: 'Its verification was inconclusive.',
};

/** The model and method of a run, in a few sentences. */
export function captionOf({ scenario, epoch, years, backend, grid, columns, verification }: Result): string {
  const { forces, integrator, orbit, system, start = {} } = scenario;
  const method = `Penumbra, ${integrator.method}${integrator.corrector ? ' with its corrector' : ''}${integrator.step ? ` at ${integrator.step}` : ''} on ${backend.adapter}.`;
  const size = grid ? `${grid.x.values.length} × ${grid.y.values.length} orbits, ` : '';
  if (system !== undefined)
    return `${[`The model system ${system}`, ...Object.entries(start).map(([key, value]) => `${key} = ${value}`)].join(', ')}. ${size}${years} units of time. ${method}`;
  const hasArea = (key: 'amr' | 'area_m2'): boolean => Boolean(orbit?.[key]) || grid?.x.key === key || grid?.y.key === key;
  const lit = grid ? hasArea('amr') || hasArea('area_m2') : columns.amr.some((amr) => amr > 0);
  const model = [
    ...FORCES.map((force) => (force !== SHADOW || lit) && force.caption(forces)),
    `${forces.ephemeris_file ? fileName(forces.ephemeris_file) : forces.sky} sky`,
  ];
  const flagged = 'averaging_limit' in columns ? columns.averaging_limit.filter((limit) => limit > 0).length : 0;
  const fixed = NUMERIC_KEYS.filter((key) => orbit?.[key] !== undefined && key !== grid?.x.key && key !== grid?.y.key);
  return [
    `${model.filter(Boolean).join(', ')}.`,
    fixed.length > 0 && `${grid ? 'Start' : 'Parent'}: ${fixed.map((key) => `${key} = ${String(orbit?.[key])}`).join(', ')}.`,
    `${size}${spanText(years)} from ${formatInstant(epoch)}.`,
    method,
    verification?.converged && verification.against
      ? 'Verified against the direct method.'
      : verification && VERDICTS[verification.verdict],
    flagged > 0 && `Averaging fails for ${counted(flagged, 'orbit')}: see averaging_limit.`,
  ]
    .filter(Boolean)
    .join(' ');
}
