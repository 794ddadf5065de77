import type { Result } from '../../analysis/result.js';
import { YEAR_DAYS } from '../../basics/constants.js';
import { counted } from '../../basics/errors.js';
import { ELEMENT_FRAMES } from '../../basics/frames.js';
import { formatInstant, formatUtc } from '../../basics/time.js';
import { NUMERIC_KEYS } from '../../input/objects/object-schema.js';
import { hasEpochAxis } from '../../input/scenario/sources/ensemble.js';
import { fileName } from '../../models/forces/force.js';
import { SHADOW } from '../../models/forces/shadow.js';
import { FORCES } from '../../models/forces/table.js';
import { methodNamed } from '../../models/methods/table.js';
import { describe, valueText } from '../../result/fields.js';

export function spanText(years: number): string {
  const length = Math.abs(years);
  const text =
    length < 1 && length > 0 ? counted(+(length * YEAR_DAYS).toPrecision(4), 'day') : counted(+length.toPrecision(6), 'year');
  return years < 0 ? `${text} backwards` : text;
}

/** In the time scale in which it is a whole second. */
function epochText(epoch: number): string {
  const inTt = formatInstant(epoch);
  return inTt.includes('.') ? `${formatUtc(epoch).slice(0, 19)} UTC` : inTt;
}

function startOf({ scenario: { orbit = {}, cloud }, grid }: Result): string[] {
  const drawn = NUMERIC_KEYS.filter((key) => cloud?.spread[key] !== undefined);
  const fixed = NUMERIC_KEYS.flatMap((key) => {
    const value = orbit[key];
    return value === undefined || key === grid?.x.key || key === grid?.y.key ? [] : valueText(key, value);
  });
  return [
    ...(fixed.length
      ? [`${grid ? 'Start' : 'Parent'}${orbit.elements === 'mean' ? ', in mean elements' : ''}: ${fixed.join(', ')}.`]
      : []),
    ...(orbit.resonance === undefined ? [] : [`σ is that of the ${orbit.resonance.replace(/^\s*moon/i, "Moon's")} resonance.`]),
    ...(drawn.length ? [`Drawn: ${drawn.map((key) => describe(key).title).join(', ')}.`] : []),
  ];
}

const VERDICTS = {
  converged: 'Verified in f64.',
  'elements converged': 'Verified in f64, but for the place along the orbit.',
  'not converged': 'NOT CONVERGED: see its verification.',
  inconclusive: 'Its verification was inconclusive.',
};

/** The model and method of a run, in a few sentences. */
export function captionOf(result: Result): string {
  const { scenario, epoch, years, backend, grid, columns, verification } = result;
  const { integrator, deviation, orbit, system, start = {} } = scenario;
  const method = `Penumbra, ${integrator.method}${integrator.corrector ? ' with its corrector' : ''}${integrator.step ? ` at ${integrator.step}` : ''} on ${backend.adapter}.`;
  const size = grid ? `${grid.x.values.length} × ${grid.y.values.length} ${scenario.cloud ? 'cells' : 'orbits'}, ` : '';
  if (system !== undefined)
    return `${[`The model system ${system}`, ...Object.entries(start).map(([key, value]) => `${key} = ${value}`)].join(', ')}. ${size}${years} units of time. ${method}`;
  const hasArea = (key: 'amr' | 'area_m2'): boolean => Boolean(orbit?.[key]) || grid?.x.key === key || grid?.y.key === key;
  const lit = grid ? hasArea('amr') || hasArea('area_m2') : columns.amr.some((amr) => amr > 0);
  const forces = { ...scenario.forces, ...methodNamed(integrator.method).omitted };
  const custom = forces.custom?.map(({ acceleration_m_s2, parameters = {} }) => ({
    acceleration_m_s2,
    parameters: Object.fromEntries(Object.entries(parameters).filter(([name]) => name !== grid?.x.key && name !== grid?.y.key)),
  }));
  const model = [
    ...FORCES.map((force) => (force !== SHADOW || lit) && force.caption({ ...forces, custom })),
    `${forces.ephemeris_file ? fileName(forces.ephemeris_file) : forces.sky} sky`,
    forces.moon_inclination_deg !== undefined && `the Moon's orbit inclined by ${forces.moon_inclination_deg}°`,
    forces.moon_node_deg !== undefined && `the Moon's node at ${forces.moon_node_deg}°`,
  ];
  const flagged = 'averaging_limit' in columns ? columns.averaging_limit.filter((limit) => limit > 0).length : 0;
  return [
    `${model.filter(Boolean).join(', ')}.`,
    `Elements in ${ELEMENT_FRAMES[scenario.frame]}.`,
    ...startOf(result),
    scenario.changes?.length && `The run has ${counted(scenario.changes.length, 'change')} of the orbit or the body.`,
    `${size}${spanText(years)} from ${hasEpochAxis(grid) ? 'each epoch' : epochText(epoch)}.`,
    deviation && `The deviation is ${deviation}.`,
    method,
    verification?.converged && verification.against
      ? `Verified against the ${verification.against} method.`
      : verification && VERDICTS[verification.verdict],
    flagged > 0 && `Averaging fails for ${counted(flagged, 'orbit')}: see averaging_limit.`,
  ]
    .filter(Boolean)
    .join(' ');
}
