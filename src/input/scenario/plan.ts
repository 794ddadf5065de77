import { YEAR, YEAR_DAYS } from '../../basics/constants.js';
import { at, counted, InputError } from '../../basics/errors.js';
import { formatInstant, formatUtc, parseInstant } from '../../basics/time.js';
import { REGION_COLUMNS, trackingFor, type IndicatorName } from '../../models/indicators/tracking.js';
import { systemNamed } from '../../models/systems/table.js';
import { unfollowedFormulaOf } from '../formula-step.js';
import { readLaunchTable } from '../readers/launch-table.js';
import { decodeText } from '../readers/text.js';
import { airOf } from './air.js';
import { customForceOf } from './custom-force.js';
import { deviationOf } from './deviation.js';
import { modelOf, withForceDefaults } from './forces.js';
import type { Inputs } from './inputs.js';
import { checkMeanMethod, checkStep, holdsMeanElements, integratorOf, samplesShadow } from './integrator.js';
import { planSystem } from './plan-system.js';
import { checkResonances } from './resonance.js';
import { checkOutput, samplingOf } from './sampling.js';
import type { ScenarioPlan } from './scenario-plan.js';
import { checkScenario, LIMITS } from './schema.js';
import { hasEpochAxis } from './sources/ensemble.js';
import { withoutKeysOfAxes } from './sources/grid.js';
import { ensembleOf } from './sources/sources.js';
import { studySettingsOf } from './study-settings.js';

const MAP_YEARS = 30;
const DISPOSAL_YEARS = 100;

/** Checks a scenario and reads its files. Every fault in them is an InputError from here. */
export function planRun(input: unknown, inputs: Inputs): ScenarioPlan {
  const given = withoutKeysOfAxes(checkScenario(input));
  if (given.system !== undefined) return planSystem(given, systemNamed(given.system));
  if (given.years !== undefined && given.until !== undefined) throw new InputError('years and until both set the span; give one');
  const air = airOf(given.forces, inputs);
  const ensemble = ensembleOf(given, air.atmosphere, inputs);
  const forces = withForceDefaults(given, ensemble);

  const hasOwnEpochs = hasEpochAxis(ensemble.grid);
  if (hasOwnEpochs && given.until !== undefined)
    throw new InputError('until cannot go with an axis of the epoch, on which each cell runs for the same years');
  if (hasOwnEpochs && given.epoch !== undefined)
    inputs.notice('The grid gives each cell its epoch, so the key epoch is not used.');
  const epoch =
    given.epoch === undefined || hasOwnEpochs ? (ensemble.epochs?.[hasOwnEpochs ? 0 : 1] ?? 0) : parseInstant(given.epoch);
  const years =
    given.until === undefined
      ? (given.years ?? (ensemble.grid ? MAP_YEARS : given.disposal ? DISPOSAL_YEARS : 0))
      : (parseInstant(given.until) - epoch) / YEAR_DAYS;
  const convertsOnly = years === 0 && given.epoch === undefined && given.until === undefined && !hasOwnEpochs;
  if (given.epoch === undefined && !ensemble.epochs)
    inputs.notice(`No epoch is given, so the run starts at ${formatInstant(epoch)}.`);
  if (given.epoch === undefined && ensemble.strays && !convertsOnly) {
    const { count, usualEpoch } = ensemble.strays;
    inputs.notice(
      `The run starts at the latest epoch in the input, which ${counted(count, 'stray record')} put ${(epoch - usualEpoch).toFixed(1)} days after the rest. ` +
        `To start with the rest, add --set epoch=${formatUtc(usualEpoch).slice(0, 16)}`,
    );
  }
  if (years === 0 && given.years === undefined && given.until === undefined)
    inputs.notice('No span is given (--years), so objects are only converted.');

  const days = [epoch, epoch + years * YEAR_DAYS, ...(ensemble.epochs ?? [])];
  if (hasOwnEpochs) days.push(Math.max(...(ensemble.epochs ?? [])) + years * YEAR_DAYS);
  const first = Math.min(...days);
  const last = Math.max(...days);
  if (last - first > LIMITS.years * YEAR_DAYS + 1 || Math.max(-first, last) > 4 * LIMITS.years * YEAR_DAYS) {
    throw new InputError(
      `epoch, until and the objects' epochs must lie within ${LIMITS.years} years of each other, and ${4 * LIMITS.years} of today`,
    );
  }
  if (given.disposal && years <= 0) throw new InputError(`disposal needs a span into the future, not ${years} years`);
  if (given.disposal && given.regions === false) throw new InputError('disposal cannot go with regions = false');
  const indicators = [...new Set<IndicatorName>(given.indicators ?? (ensemble.grid ? ['megno'] : []))];
  const averages = holdsMeanElements(given);
  if (averages) checkMeanMethod(given, indicators);
  if (averages && indicators.includes('swing'))
    inputs.warn('the averaged method makes the swing of a about half as large again as it is; use integrator.method = "direct"');
  const elements = given.output.elements ?? (averages && !given.output.oem ? 'mean' : undefined);
  if (elements === 'mean' && given.output.oem)
    throw new InputError('output.oem needs osculating states, and cannot go with output.elements = "mean"');
  // The watch would slow a stability map, where it is seldom wanted.
  const regions =
    given.regions ?? (!ensemble.grid || indicators.length === 0 || REGION_COLUMNS.includes(given.output.field ?? ''));
  if (forces.drag && !convertsOnly) air.noticeSpan(first, last);
  const model = {
    ...modelOf(forces, ensemble.feelsSunlight, air.atmosphere, epoch, convertsOnly ? undefined : [first, last], inputs),
    custom: customForceOf(given, ensemble, years * YEAR_DAYS, inputs),
  };
  const integrator = integratorOf(given);
  const span = Math.abs(years) * YEAR;
  const hasDeviation = trackingFor(indicators, given.gali_order, regions).vectors > 0;
  const deviation = hasDeviation ? deviationOf(given, { ensemble, model, integrator, span }, inputs) : given.deviation;
  const plan: ScenarioPlan = {
    scenario: {
      ...given,
      forces,
      indicators,
      deviation,
      regions,
      ...(given.until === undefined && { years }),
    },
    ensemble,
    model: { ...model, sampledShadow: samplesShadow(given) && model.radiation && model.shadow !== 'none' },
    tracking: trackingFor(indicators, given.gali_order, regions, deviation),
    integrator,
    clock: { epoch, direction: years < 0 ? -1 : 1 },
    span,
    years: given.until === undefined ? years : (Math.sign(years) * span) / YEAR,
    convertsOnly,
    samplesMeanElements: elements === 'mean',
    indicators,
    galiOrder: given.gali_order,
    seed: given.seed,
    furtherKeys: given.breakup ? ['diameter_m', 'delta_v_m_s'] : given.risk ? ['diameter_m'] : [],
    study: studySettingsOf({ ...given, forces, output: { ...given.output, elements } }),
    statistic: given.output.statistic,
    datedLaunches: datedLaunchesIn(given.environment?.launches.table, inputs),
    ...samplingOf(given, ensemble, span),
  };
  checkStep(plan, inputs);
  const unfollowed = unfollowedFormulaOf(plan);
  if (unfollowed) inputs.warn(unfollowed);
  checkResonances(plan, inputs);
  checkOutput(plan);
  plan.scenario.output = { ...given.output, history: plan.keepsHistory, ...(elements && { elements }) };
  return plan;
}

function datedLaunchesIn(path: string | undefined, inputs: Inputs): ScenarioPlan['datedLaunches'] {
  if (path === undefined) return undefined;
  const warn = (message: string): void => inputs.warn(`${path}: ${message}`);
  const notice = (message: string): void => inputs.notice(`${path}: ${message}`);
  const bytes = inputs.read(path);
  return at(path, () => readLaunchTable(decodeText(bytes, warn), { warn, notice, strict: false }));
}
