import { at, InputError } from '../../../basics/errors.js';
import { frameOf } from '../../../basics/frames.js';
import { randomStream } from '../../../basics/random.js';
import type { Atmosphere } from '../../../models/atmosphere/atmosphere.js';
import { inFrame, memberOf } from '../../objects/member-keys.js';
import { withUsualProperties } from '../../objects/usual-properties.js';
import { groupFinder, withGroupBody } from '../groups.js';
import type { Inputs } from '../inputs.js';
import type { Scenario } from '../schema.js';
import { ELEMENT_SET_AMR, fitBallisticCoefficients } from './ballistic.js';
import { breakupEnsemble } from './breakup.js';
import { cloudEnsemble, withDraws } from './cloud.js';
import { disposalDraws } from './disposal-draws.js';
import { type Ensemble, listEnsemble } from './ensemble.js';
import { gridEnsemble, orbitCells } from './grid.js';
import { populationOf } from './population.js';
import { shellMembers } from './shells.js';

const SIZE_STREAM = 12;

/** The objects of a scenario about the Earth, from whichever source it names. */
export function ensembleOf(scenario: Scenario, atmosphere: Atmosphere, inputs: Inputs): Ensemble {
  const { grid, orbit, cloud, breakup, disposal, environment, seed } = scenario;
  const present = (...keys: (keyof Scenario)[]): string[] => keys.filter((key) => scenario[key] !== undefined);
  const refuse = (subject: string, ...keys: (keyof Scenario)[]): void => {
    if (present(...keys).length) throw new InputError(`${present(...keys)[0]} has no use ${subject}`);
  };
  refuse('without a model system', 'time', 'start', 'starts');
  const isStudy = present('cloud', 'breakup', 'disposal').length > 0;
  const sources = present('grid', 'objects', 'catalogue', ...(isStudy && !grid ? (['orbit'] as const) : []));
  if (sources.length > 1) throw new InputError(`${sources.join(' and ')} both give the objects; keep one`);
  if (environment) refuse('beside environment', 'grid', 'orbit', 'cloud', 'breakup', 'disposal', 'risk', 'indicators');
  if (environment && scenario.frame !== 'gcrf') throw new InputError('frame has no use beside environment');
  const invented = environment ? shellMembers(environment.population, seed, environment.max_objects) : [];
  if (sources.length === 0 && invented.length) refuse('beside environment.population alone', 'select', 'properties');
  if (sources.length === 0 && invented.length === 0)
    throw new InputError(`there is nothing to run; give ${isStudy ? 'orbit' : 'grid'}, objects or catalogue`);
  if (scenario.output.statistic && !(grid && cloud)) throw new InputError('output.statistic is for a map with a cloud');
  if (grid) {
    refuse('beside grid', 'select', 'properties', 'breakup', 'disposal', 'risk');
    const cells = gridEnsemble(orbitCells(scenario, grid), grid);
    return cloud ? withDraws(cells, cloud, seed) : cells;
  }
  if (!isStudy) refuse(`beside ${sources[0]}`, 'orbit');
  if (breakup) refuse('beside breakup', 'cloud', 'disposal');

  const given = orbit
    ? [at('orbit', () => memberOf(orbit, breakup ? 'fragment' : 'object', (message) => inputs.warn(`orbit.tle: ${message}`)))]
    : [...(sources.length ? populationOf(scenario, inputs) : []), ...invented];
  const groupOf = groupFinder(environment?.groups);
  const members = given.map((member) => withGroupBody(inFrame(member, frameOf(scenario)), groupOf(member)));
  fitBallisticCoefficients(members, atmosphere);
  if (members.some(({ ballistic_source, unfitted }) => ballistic_source === 'assumed' && unfitted?.amr === undefined))
    inputs.notice(
      `Element sets that show no usable decay get amr = ${ELEMENT_SET_AMR} m²/kg, and a ballistic coefficient by their kind; a table by id (--properties) overrides both.`,
    );
  if (disposal && members.length > 1)
    throw new InputError(`disposal is for one object, not ${members.length}; choose it with --id`);
  if (environment) {
    const whole = members.map((member, i) => withUsualProperties(member, randomStream(seed, SIZE_STREAM, i)()));
    // Its fragments have area, even if nothing else does.
    return { ...listEnsemble(whole), feelsSunlight: true };
  }
  if (breakup) return breakupEnsemble(members, breakup, seed, inputs);
  if (cloud && disposal) return disposalDraws(members, cloud, seed);
  return cloud ? cloudEnsemble(members, cloud, seed) : { ...listEnsemble(members), ...(disposal && { parents: members }) };
}
