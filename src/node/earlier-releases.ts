// Frozen: how the releases 0.1 to 0.3 told one run from another, and split it into shards. Their stored fingerprints
// are hashes of what follows, to the letter. Nothing here needs to change when a key, a force or a method is added.
import { createHash } from 'node:crypto';
import { REENTRY_RADIUS } from '../basics/constants.js';
import type { Member } from '../input/objects/member.js';
import type { Plan } from '../input/plan.js';
import { correctionsSince, type Identity } from '../input/scenario/identity.js';
import type { ScenarioPlan } from '../input/scenario/scenario-plan.js';
import type { Scenario, ScenarioInput } from '../input/scenario/schema.js';
import { cloudEnsemble } from '../input/scenario/sources/cloud.js';
import { hasEpochAxis } from '../input/scenario/sources/ensemble.js';
import { QUIET_POLYNOMIAL, scaleHeightFrom } from '../models/atmosphere/atmosphere.js';
import { DEVIATIONS } from '../models/indicators/tracking.js';
import { DEFAULT_METHOD } from '../models/integration/schemes.js';
import { asSeparable } from '../models/systems/system.js';
import { batchSizesOf } from '../result/batches.js';
import { holdsBatchesOf } from './store/checkpoints.js';

/** A run as an earlier release would have begun it. */
export interface EarlierRun {
  fingerprint: string;
  physics: number;
  /** What has been corrected since, in words. */
  corrections: string[];
  /** The plan as far as it decided the split into shards. */
  split: Plan;
}

/** The keys of 0.3. Its hashes cover whatever a table among them holds. */
const KNOWN_KEYS = new RegExp(
  '^(epoch|years|indicators|deviation|gali_order|regions|seed|orbit|grid|objects|system|the system|starts?|cloud|breakup|disposal|risk|' +
    'environment|catalogue|properties|select|output|integrator\\.(method|step|refinement|corrector|eclipses)|forces\\.(degree|order|gravity_file|' +
    'moon|sun|planets|solid_tides|love_number|drag|solar_activity|space_weather|(rotating|exponential)_atmosphere|shadow(_sharpness)?|custom|' +
    'sky|ephemeris_file|reentry_height_km))\\b',
);
const LATER_RULES = 'break-ups now leave remnants, and operators follow other rules';

/** The shape of 0.1's static atmosphere. It set each orbit's step, and so decided which shard got it. */
// prettier-ignore
const STATIC_POLYNOMIALS = {
  low: [0, -12.7570457863, -2.3687717785, 11.2923982606, 8.16814774934, -14.9728021826, -3.41299253682, 5.71994226449],
  mean: [0, -9.81865230893, -3.67925315807, -1.62382808865, 5.9594369137, 7.2197204624, -0.771995932651, -6.10223193746],
  high: [0, -7.94742978056, -2.52957024182, -4.39638304664, 0.413106406051, 8.29093864278, 3.11403330313, -5.87096951798],
};

const sorted = (keys: object | undefined): unknown => keys && Object.entries(keys).sort(([a], [b]) => (a < b ? -1 : 1));

function hashedOf(
  { scenario, clock, integrator, sample, system, keepsHistory, tracking }: ScenarioPlan,
  forces: Scenario['forces'],
): unknown[] {
  const { grid, orbit, objects, select, indicators, seed, output } = scenario;
  const { method, corrector, eclipses } = scenario.integrator;
  const risk = scenario.risk && { ...scenario.risk, cube_km: scenario.risk.cube_km ?? 10 };
  return [
    [clock.epoch, clock.direction, sample, indicators, seed],
    [method, integrator.step, integrator.refinement],
    [forces.degree, forces.order, forces.sun, forces.moon, forces.shadow, forces.shadow_sharpness, forces.sky],
    forces.drag && [forces.solar_activity, forces.rotating_atmosphere, sorted(forces.exponential_atmosphere)],
    [sorted(grid?.x), sorted(grid?.y), sorted(orbit), objects?.map(sorted), sorted(select)],
    [forces.planets, corrector, eclipses, scenario.gali_order, scenario.regions, keepsHistory],
    [system?.name, asSeparable(system)?.shader, sorted(scenario.start), scenario.starts?.map(sorted)],
    [sorted(scenario.cloud), sorted(scenario.breakup), sorted(scenario.disposal), sorted(risk)],
    ...((output.statistic ?? 'mean') === 'mean' ? [] : [output.statistic]),
    ...(output.elements === 'mean' ? ['mean elements'] : []),
    ...(tracking.vectors > 0 && tracking.deviation === 'slow' ? ['slow deviation'] : []),
    ...(forces.reentry_height_km === undefined ? [] : [['re-entry', forces.reentry_height_km]]),
    ...(forces.solid_tides ? ['solid tides', forces.love_number] : []),
    ...(forces.custom ?? []).map((formula) => [formula.acceleration_m_s2, sorted(formula.parameters ?? {})]),
  ];
}

/** Before 0.3, no step allowed for the lower air. */
function withoutLowerAir(plan: Plan, polynomial = QUIET_POLYNOMIAL): Plan {
  const { atmosphere: air } = plan.model;
  const leastScaleHeight = (height: number): number => scaleHeightFrom(polynomial, height);
  const atmosphere = air?.kind === 'thermosphere' ? { ...air, leastScaleHeight } : air;
  return { ...plan, model: { ...plan.model, atmosphere, reentryRadius: REENTRY_RADIUS } };
}

function firstSplitOf(plan: ScenarioPlan, { drag, solar_activity: activity }: Scenario['forces']): Plan {
  const { ensemble, scenario } = plan;
  const { model } = withoutLowerAir(plan, STATIC_POLYNOMIALS[activity === 'mean' || activity === 'high' ? activity : 'low']);
  const member = (index: number): Member => {
    const now = ensemble.member(index);
    if (!now.unfitted) return now;
    const { amr = scenario.catalogue === undefined ? 0 : 0.01, hasDrag } = now.unfitted;
    return { ...now, amr, ballistic_m2_kg: Number(hasDrag) };
  };
  return { ...plan, ensemble: { ...ensemble, member }, model: { ...model, atmosphere: drag ? model.atmosphere : undefined } };
}

/** What is used of Node's Hash, whose own type a program without @types/node would lack. */
interface Hash {
  copy(): Hash;
  update(text: string): Hash;
  digest(encoding: 'hex'): string;
}

/** The newest first. `files` has been given every byte that the plan read. */
export function earlierRunsOf(given: ScenarioInput, plan: ScenarioPlan, { settings }: Identity, files: Hash): EarlierRun[] {
  if (plan.tracking.elements || !Object.keys(settings).every((key) => KNOWN_KEYS.test(key))) return [];
  const {
    scenario,
    model: { atmosphere },
    ensemble,
  } = plan;
  const { forces, environment } = scenario;
  const { solar_activity: activity } = forces;
  const drag = given.forces?.drag ?? scenario.catalogue !== undefined;
  const firstForces = plan.system ? forces : { ...forces, drag, solar_activity: activity === 'observed' ? 'mean' : activity };
  const bySecond = [
    forces.drag && !firstForces.drag && 'drag is now on',
    atmosphere?.kind === 'thermosphere' && 'the atmosphere now follows the Sun',
    ensemble.hasFittedSurfaces && "element sets' ballistic coefficients and amr are now fitted",
  ].filter((words) => typeof words === 'string');
  const byThird = [
    atmosphere?.forecast && 'the density is now that which tracked objects met',
    atmosphere?.kind === 'thermosphere' && 'eccentric orbits now go on through the lower air',
    ensemble.hasFittedSurfaces && "element sets' fits are now weighed against what is known of each object",
  ].filter((words) => typeof words === 'string');

  const digest = (hashed: unknown[], hash = files.copy()): string =>
    hash.update(JSON.stringify(hashed)).digest('hex').slice(0, 32);
  const corrected = [
    ...hashedOf(plan, forces),
    'corrected',
    [activity, forces.rotating_atmosphere, forces.exponential_atmosphere],
  ];
  const first = digest(hashedOf(plan, firstForces));
  const second = bySecond.length ? digest(corrected) : first;
  const third = byThird.length ? digest([...corrected, 'tracked air']) : second;
  const since = correctionsSince(3, plan);
  if (!environment)
    return [
      { fingerprint: third, physics: 3, corrections: since, split: plan },
      { fingerprint: second, physics: 2, corrections: [...byThird, ...since], split: withoutLowerAir(plan) },
      {
        fingerprint: first,
        physics: 1,
        corrections: [...bySecond, ...byThird, ...since],
        split: firstSplitOf(plan, firstForces),
      },
    ];
  const rules = [plan.years, { ...environment, runs: undefined, launches: { ...environment.launches, table: undefined } }];
  const ofFutures = (...hashed: unknown[]): string => digest(hashed, createHash('sha256'));
  return [
    { fingerprint: ofFutures(third, ...rules, LATER_RULES), physics: 3, corrections: since, split: plan },
    { fingerprint: ofFutures(second, ...rules), physics: 2, corrections: [...byThird, LATER_RULES, ...since], split: plan },
  ];
}

/** Defaults and presets that have changed, each with the settings that it had before. */
const EARLIER_SETTINGS: Record<string, unknown>[] = [
  {},
  ...['averaged', DEFAULT_METHOD].flatMap((method) =>
    [
      {},
      // The presets galileo and gps.
      { 'grid.x.count': 48, 'grid.y.count': 32 },
      // The preset lunisolar-web, at a size that was given or at its own.
      { 'integrator.step': '3 d' },
      { 'integrator.step': '3 d', 'grid.x.count': 90, 'grid.y.count': 40 },
    ].map((keys) => ({ 'integrator.method': method, ...keys })),
  ),
];

/** The overrides with which an earlier release may have begun the run that this scenario now gives. */
export function earlierSettingsOf(given: ScenarioInput, { tracking, integrator }: Plan): [string, unknown][][] {
  // Before 0.3 every deviation was full, and in 0.3 that of a cislunar orbit was slow.
  const isOpen = tracking.vectors > 0 && given.deviation === undefined;
  const deviations = isOpen ? DEVIATIONS.map((deviation) => ({ deviation })) : [{}];
  const candidates = [
    ...(integrator.method.holdsMeanElements ? EARLIER_SETTINGS : [{}]),
    ...(given.disposal ? [{ 'forces.degree': 2 }] : []),
  ];
  return candidates.flatMap((settings) => deviations.map((deviation) => Object.entries({ ...settings, ...deviation })));
}

/** Each date of a map had a batch of its own before 0.3, and a disposal drew only its cloud before 0.4. A run that began so goes on so. */
export function withStoredBatches(plan: ScenarioPlan, places: Uint32Array, out: string, physics: number): ScenarioPlan {
  const { cloud, seed } = plan.scenario;
  const { sunOf, parents } = plan.ensemble;
  if (physics < 4 && sunOf && cloud && parents)
    return { ...plan, ensemble: { ...cloudEnsemble(parents, cloud, seed), drawn: ['the cloud alone'] } };
  const isAsNew = !hasEpochAxis(plan.ensemble.grid) || holdsBatchesOf(out, batchSizesOf(plan, places));
  return isAsNew ? plan : { ...plan, keepsDatesApart: true };
}
