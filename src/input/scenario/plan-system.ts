import { at, InputError, shown } from '../../basics/errors.js';
import { range } from '../../basics/linear.js';
import { between, table, validated } from '../../basics/validation.js';
import { type IndicatorName, trackingFor } from '../../models/indicators/tracking.js';
import { DEFAULT_METHOD } from '../../models/integration/schemes.js';
import { methodNamed } from '../../models/methods/table.js';
import { asSeparable, EMPTY_SPACE, enlarged, type ModelSystem, unitsOf } from '../../models/systems/system.js';
import type { Member } from '../objects/member.js';
import { integratorOf } from './integrator.js';
import { checkOutput, samplingOf } from './sampling.js';
import type { ScenarioPlan } from './scenario-plan.js';
import { LIMITS, type Scenario } from './schema.js';
import { type Ensemble, listEnsemble } from './sources/ensemble.js';
import { gridEnsemble } from './sources/grid.js';

const EARTH_KEYS = [
  'epoch',
  'until',
  'orbit',
  'objects',
  'catalogue',
  'properties',
  'select',
  'cloud',
  'breakup',
  'disposal',
  'risk',
  'changes',
] as const;

/** The plan of a model system. Its span is `time`, in its own units, for which `years` may stand. */
export function planSystem(given: Scenario, system: ModelSystem): ScenarioPlan {
  const stray =
    EARTH_KEYS.find((key) => given[key] !== undefined) ??
    (given.output.oem && 'output.oem') ??
    (given.forces.custom && 'forces.custom') ??
    (given.frame !== 'gcrf' && 'frame');
  if (stray) throw new InputError(`${stray} has no use beside system; a model system takes start, and grid or starts`);
  if (methodNamed(given.integrator.method).holdsMeanElements || given.output.elements === 'mean')
    throw new InputError('mean elements and the averaged method are for orbits of the Earth, and cannot go with system');
  if (given.deviation === 'slow')
    throw new InputError('deviation = "slow" is for orbits of the Earth, and cannot go with system');
  const time = given.time ?? given.years;
  if (time === undefined || time < 0) throw new InputError(`time must be a number from 0 to ${LIMITS.time}, not ${shown(time)}`);
  const indicators = [...new Set<IndicatorName>(given.indicators ?? ['megno'])];
  const ofEarth = indicators.find((name) => ['swing', 'ranges', 'frequencies'].includes(name));
  if (ofEarth) throw new InputError(`indicators: ${ofEarth} is for orbits of the Earth`);
  if (indicators.includes('gali') && given.gali_order > 2 * system.degreesOfFreedom)
    throw new InputError(`gali_order must be at most ${2 * system.degreesOfFreedom} for ${system.name}, not ${given.gali_order}`);

  const { method, step = `${system.step} ut` } = given.integrator;
  const integrator = { ...given.integrator, method: method === DEFAULT_METHOD ? system.method : method, step };
  const scenario = { ...given, integrator, indicators, time, years: undefined };
  const ensemble = pointsOf(scenario, system);
  const unit = unitsOf(system).time;
  const stepping = integratorOf(scenario);
  const { sample, keepsHistory } = samplingOf(scenario, ensemble, time);
  const plan: ScenarioPlan = {
    scenario,
    ensemble,
    system,
    model: 'model' in system ? system.model : EMPTY_SPACE,
    integrator: { ...stepping, step: unit * (stepping.step ?? system.step) },
    clock: { epoch: 0, direction: 1 },
    span: unit * time,
    years: time,
    convertsOnly: false,
    tracking: trackingFor(indicators, given.gali_order, false),
    indicators,
    galiOrder: given.gali_order,
    seed: given.seed,
    furtherKeys: [],
    study: {},
    field: given.output.field,
    sample: sample && unit * sample,
    keepsHistory,
  };
  checkOutput(plan);
  plan.scenario.output = { ...given.output, history: plan.keepsHistory };
  return plan;
}

function pointsOf({ start = {}, starts, grid }: Scenario, system: ModelSystem): Ensemble {
  const keys = Object.keys(system.keys);
  const schema = table(Object.fromEntries(keys.map((key) => [key, between(-100, 100).optional()])));
  at('start', () => validated(schema, start));
  const member = (values: Record<string, number>, id: string): Member => {
    const all = { ...system.keys, ...start, ...values };
    const point = system.start(all);
    if (!point || ![...point.q, ...point.p].every((value) => Math.abs(value) < 100))
      return { id, problem: `${system.name} has no point at ${shown(all)}` };
    const [q, p] = [point.q, point.p].map((part) => range(4).map((k) => part.at(k) ?? 0));
    return {
      id,
      fourth: asSeparable(system) && [q[3], p[3]],
      state: () => enlarged({ position: [q[0], q[1], q[2]], velocity: [p[0], p[1], p[2]] }, unitsOf(system).length),
    };
  };
  if (grid && starts) throw new InputError('grid and starts both give the points; keep one');
  if (grid) return gridEnsemble({ keys, schema, shared: {}, member }, grid);
  if (starts?.length === 0) throw new InputError('starts is empty');
  for (const [i, values] of (starts ?? []).entries()) at(`starts[${i}]`, () => validated(schema, values));
  return listEnsemble((starts ?? [{}]).map((values, i) => member(values, `point-${i}`)));
}
