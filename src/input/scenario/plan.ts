import { YEAR_DAYS } from '../../basics/constants.js';
import { InputError } from '../../basics/errors.js';
import { frameOf } from '../../basics/frames.js';
import { followedElementsFor, type IndicatorName, REGION_COLUMNS, trackingFor } from '../../models/indicators/tracking.js';
import type { Integrator } from '../../models/methods/method.js';
import { AUTO, methodNamed } from '../../models/methods/table.js';
import { systemNamed } from '../../models/systems/table.js';
import { unfollowedFormulaOf } from '../formula-step.js';
import { readLaunchTable } from '../readers/launch-table.js';
import { airOf } from './air.js';
import { chooseMethod } from './auto-method.js';
import { changedEnsemble, changesOf, checkImpulses } from './changes.js';
import { customForceOf } from './custom-force.js';
import { deviationOf } from './deviation.js';
import { type Forces, modelOf, withForceDefaults } from './forces.js';
import { type Inputs, readTextFile } from './inputs.js';
import { checkMethod, checkStep, integratorOf, samplesShadow } from './integrator.js';
import { planSystem } from './plan-system.js';
import { checkResonances } from './resonance.js';
import { checkOutput, samplingOf } from './sampling.js';
import type { ScenarioPlan } from './scenario-plan.js';
import { checkScenario, type Scenario } from './schema.js';
import type { Ensemble } from './sources/ensemble.js';
import { withoutKeysOfAxes } from './sources/grid.js';
import { ensembleOf } from './sources/sources.js';
import { studySettingsOf } from './study-settings.js';
import { timingOf } from './timing.js';

/** Checks a scenario and reads its files. Every fault in them is an InputError from here. */
export function planRun(input: unknown, inputs: Inputs): ScenarioPlan {
  const given = withoutKeysOfAxes(checkScenario(input));
  if (given.system !== undefined) return planSystem(given, systemNamed(given.system));

  const air = airOf(given.forces, inputs);
  const ensemble = ensembleOf(given, air.atmosphere, inputs);
  const { days, ...timing } = timingOf(given, ensemble, inputs);
  const changes = changesOf(given, ensemble, timing, inputs);
  const changed = changedEnsemble(changes, ensemble);
  const forces = withForceDefaults(given, [ensemble, changed]);
  if (forces.drag && days) air.noticeSpan(...days, Boolean(inputs.drawsSun ?? ensemble.sunOf));
  const model = modelOf(
    forces,
    ensemble.feelsSunlight || changed.feelsSunlight,
    air.atmosphere,
    timing.clock.epoch,
    days,
    inputs,
  );
  model.custom = customForceOf(given, ensemble, timing.years * YEAR_DAYS, inputs);
  if (given.integrator.method === AUTO) {
    const { reason, ...chosen } = chooseMethod(given, { ensemble, model, span: timing.span });
    given.integrator = { ...given.integrator, ...chosen };
    inputs.notice(
      `The ${methodNamed(chosen.method).name} method is taken${chosen.step ? `, at steps of ${chosen.step}` : ''}, since ${reason}.`,
    );
  }
  const integrator = integratorOf(given);
  const scenario = withDefaults({ ...given, forces }, ensemble, integrator, timing.years);
  model.sampledShadow = samplesShadow(given, integrator) && model.radiation && model.shadow !== 'none';

  const { indicators, gali_order: galiOrder, regions, output } = scenario;
  if (trackingFor(indicators, galiOrder, regions).vectors > 0)
    scenario.deviation = deviationOf(given, { ensemble, model, integrator, span: timing.span }, inputs);
  const table = given.environment?.launches.table;
  const plan: ScenarioPlan = {
    ...timing,
    ...samplingOf(given, ensemble, timing.span),
    scenario,
    ensemble,
    model,
    integrator,
    indicators,
    galiOrder,
    frame: frameOf(given),
    tracking: {
      ...trackingFor(indicators, galiOrder, regions, scenario.deviation),
      elements: followedElementsFor(indicators, frameOf(given), timing.span),
    },
    samplesMeanElements: output.elements === 'mean',
    seed: given.seed,
    furtherKeys: given.breakup ? ['diameter_m', 'delta_v_m_s'] : given.risk ? ['diameter_m'] : [],
    changes,
    study: studySettingsOf(scenario),
    statistic: output.statistic,
    field: output.field,
    environment: given.environment,
    datedLaunches: table === undefined ? undefined : readTextFile(inputs, table, readLaunchTable),
  };
  checkPlan(plan, inputs);
  scenario.output = { ...given.output, history: plan.keepsHistory, ...(output.elements && { elements: output.elements }) };
  return plan;
}

type FilledScenario = Scenario & { forces: Forces; indicators: IndicatorName[]; regions: boolean };

/** Fills in the defaults that depend on the orbits or the method. */
function withDefaults(
  given: Scenario & { forces: Forces },
  ensemble: Ensemble,
  { method }: Integrator,
  years: number,
): FilledScenario {
  const { output } = given;
  if (given.disposal && given.regions === false) throw new InputError('disposal cannot go with regions = false');
  if (output.elements === 'mean' && output.oem)
    throw new InputError('output.oem needs osculating states, and cannot go with output.elements = "mean"');
  const indicators = [...new Set<IndicatorName>(given.indicators ?? (ensemble.grid ? ['megno'] : []))];
  return {
    ...given,
    indicators,
    deviation: given.deviation,
    // The watch would slow a stability map, where it is seldom wanted.
    regions: given.regions ?? (!ensemble.grid || indicators.length === 0 || REGION_COLUMNS.includes(output.field ?? '')),
    ...(given.until === undefined && { years }),
    output: { ...output, elements: output.elements ?? (method.holdsMeanElements && !output.oem ? 'mean' : undefined) },
  };
}

function checkPlan(plan: ScenarioPlan, inputs: Inputs): void {
  checkMethod(plan, inputs);
  checkStep(plan, plan.scenario.integrator.step, inputs);
  const unfollowed = unfollowedFormulaOf(plan);
  if (unfollowed) inputs.warn(unfollowed);
  checkResonances(plan, inputs);
  checkImpulses(plan, inputs);
  checkOutput(plan);
  noticePrecession(plan, inputs);
}

/** In degrees a year. */
const POLE_MOTION = 20.04 / 3600;

/** An orbit's plane follows the equator, so in GCRF its inclination seems to swing by as much as the pole has moved. */
function noticePrecession({ frame, model, clock, years, keepsHistory, tracking, field }: ScenarioPlan, inputs: Inputs): void {
  const first = clock.epoch / YEAR_DAYS;
  const tilt = POLE_MOTION * Math.max(Math.abs(first), Math.abs(first + years));
  const showsPlanes = keepsHistory || tracking.elements !== undefined || /_(i|raan)_deg$/.test(field ?? '');
  if (frame === 'gcrf' && model.ephemeris.equator && tilt > 0.5 && showsPlanes)
    inputs.notice(
      `The elements are in GCRF, from whose equator that of date lies up to ${tilt.toFixed(1)}° away in this run. ` +
        'An inclination can seem to swing by twice that; set frame = "equator-of-date" to avoid it.',
    );
}
