import {
  AU,
  EARTH_RADIUS,
  ESCAPE_AXIS,
  ESCAPE_RADIUS,
  FLYBY_RANGE,
  LOW_REGION,
  RING_INNER,
  RING_OUTER,
  RING_SINE,
} from '../../basics/constants.js';
import { frameAxesAt } from '../../basics/frames.js';
import { range } from '../../basics/linear.js';
import { gaussNodes, type QuadratureNode } from '../../basics/quadrature.js';
import { LOCAL_PART } from '../../models/atmosphere/thermosphere-table.js';
import type { ForceModel } from '../../models/forces/force-model.js';
import type { Force } from '../../models/forces/force.js';
import { reentryConstantsOf } from '../../models/forces/reentry.js';
import { FORCES } from '../../models/forces/table.js';
import { oblatenessOf } from '../../models/gravity/field.js';
import type { Tracking } from '../../models/indicators/tracking.js';
import type { Scheme } from '../../models/integration/schemes.js';
import { FREQUENCY_OFFSET_LIMIT, widestOscillatorOf } from '../../models/integration/step-rule.js';
import type { Integrator } from '../../models/methods/method.js';
import { secularRatesOf } from '../../models/methods/secular.js';
import { asSeparable, type ModelSystem, type SeparableSystem } from '../../models/systems/system.js';
import type { Kernel } from '../devices/device.js';
import { SEGMENT_SPAN } from '../ephemeris-table.js';
import { UNITS } from '../records.js';
import { DRAW_NODES, drawSpacingFor } from '../solar-draws.js';
import { fieldShader } from './field-shader.js';
import { forceShader } from './force-shader.js';
import { formulaShader } from './formula-shader.js';
import { floatConstants, floats, pairArray } from './literals.js';

export interface KernelSettings {
  model: ForceModel;
  integrator: Integrator;
  tracking: Tracking;
  system?: ModelSystem;
  /** In TU: how far an orbit's own epoch may be from the run's. */
  longestDelay?: number;
}

/** The two kernels of a run, specialised to its forces and scheme. */
export interface Kernels {
  advance: Kernel;
  convert: Kernel;
  fieldTable: Float64Array;
  kicksPerStep: number;
  kicksPerConversion: number;
  arcsPerDispatch: number;
  /** The steps of an arc, if no arc ends early. */
  wholeArcSteps?: number;
}

export const LONGEST_ARC = 32;
/** About what Newton's method and the eclipse add to the cost of a conversion. */
const KICKS_TO_FIND_A_TIME = 8;
/** llvmpipe silently leaves all loops once an invocation has gone round them 65,535 times in all. */
export const LOOP_ROUNDS = 60000;
const LOOP_ROUNDS_PER_ARC = 64;
/** The share of its speed that one kick of drag may take from an orbit. A greater loss ends any orbit just the same. */
const GREATEST_LOSS_IN_A_STEP = 0.5;
/** The corrector is linear in the forces, and in the last revolution its nodes lie deep in the air. */
const GREATEST_LOSS_IN_A_CORRECTOR = 0.003;

/** The error that Bulirsch and Stoer's method allows itself in a step. */
const TOLERANCE = 1e-13;
/** A model system has escaped here, well before its accumulators overflow at 128. */
const ESCAPE_SIZE = 100;

/** What the WGSL of a user's system may use without importing it. */
const SYSTEM_PRELUDE = `import package::math::dual::{Dual, Dual3, Dual4, chain, constant, dot3, dot4, mul, part3, part4, scale3, scale4, square, value, vector3, vector4, xyz};
import package::math::functions::{divide, exponential, inverseRoot, logarithm, phasor, plus, reciprocal, root};
import package::math::trig::{PI, TAU};
`;

/** The constants that do not depend on the run. */
const GENERAL_CONSTANTS = {
  AU,
  EARTH_RADIUS,
  ESCAPE_AXIS,
  ESCAPE_RADIUS,
  ESCAPE_SIZE,
  FLYBY_RANGE,
  FREQUENCY_OFFSET_LIMIT,
  LOW_REGION,
  RING_INNER,
  RING_OUTER,
  RING_SINE,
  SEGMENT_SPAN,
  TOLERANCE,
};

const LOCAL_VECTORS = LOCAL_PART.flatMap((row) => [0, 3, 6].map((k) => row.slice(k, k + 3))).map(
  (part) => `vec3f(${floats(part)})`,
);

export const constantsOf = (model: ForceModel): string[] => [
  ...[GENERAL_CONSTANTS, reentryConstantsOf(model), ...FORCES.map((force) => force.constants(model))].map(floatConstants),
  `const LOCAL_PART = array(${LOCAL_VECTORS.join(', ')});`,
];

export const conditionsOf = (model: ForceModel): Kernel['conditions'] =>
  Object.fromEntries(FORCES.flatMap((force) => Object.entries(force.conditions(model))));

/** What the kernels of every method need to know of what is followed besides the orbits. */
export const trackingConditionsOf = ({ tracking, longestDelay, integrator, model }: KernelSettings): Kernel['conditions'] => ({
  deviation: tracking.vectors > 0,
  slowDeviation: tracking.deviation === 'slow',
  delayed: Boolean(longestDelay),
  regions: tracking.regions,
  solarDraws: model.atmosphere?.solarDraws !== undefined,
  followsElements: tracking.elements !== undefined,
  ranges: tracking.elements?.ranges ?? false,
  frequencies: tracking.elements?.span !== undefined,
  elementsOfDate: tracking.elements?.frame === 'equator-of-date',
  eclipticElements: tracking.elements?.frame === 'ecliptic',
  meanElements: integrator.method.holdsMeanElements,
});

export function trackingConstantsOf({
  tracking: { elements },
  model,
  integrator: { method },
  longestDelay,
}: KernelSettings): string[] {
  // A constant that no shader reads must not make a kernel differ, or it would be compiled anew.
  const reach = (model.atmosphere?.solarDraws && longestDelay) ?? 0;
  const ofDraws = [
    `const DRAW_NODES = ${DRAW_NODES};`,
    floatConstants({ DRAW_REACH: reach, DRAW_SPACING: drawSpacingFor(reach) }),
  ];
  if (!elements) return ofDraws;
  const columns = range(3).flatMap((k) => frameAxesAt('ecliptic', 0).axes?.map((row) => row[k]) ?? []);
  const constants = {
    FOLLOWED_CLOCK_UNIT: method.clockUnit,
    FOLLOWED_J2: oblatenessOf(model.field),
    FOLLOWED_TIDE: method.holdsMeanElements ? 0 : secularRatesOf({ a: 1 }, { radiation: 0 }, model).tide,
    INVERSE_SPAN: elements.span ? method.clockUnit / elements.span : 0,
  };
  return [...ofDraws, floatConstants(constants), `const TO_ECLIPTIC = mat3x3f(${floats(columns)});`];
}

/** The nodes of the symplectic corrector, and then Gauss nodes for a part of a step. */
const conversionNodes = ({ corrector, stages }: Scheme): QuadratureNode[] => [
  ...corrector,
  ...gaussNodes(Math.max(4, stages.length)),
];

function schemeConstants(scheme: Scheme): string[] {
  const conversion = conversionNodes(scheme);
  return [
    floatConstants({
      KICK_LEAD: -scheme.corrector.reduce((sum, [, weight]) => sum + weight, 0),
      FORCE_GRADIENT_WEIGHT: scheme.corrector.length ? 1 / 24 : 0,
    }),
    `const STAGES = ${pairArray(scheme.stages)};`,
    `const STAGE_COUNT = ${scheme.stages.length};`,
    `const CONVERSION = ${pairArray(conversion)};`,
    `const CONVERSION_COUNT = ${conversion.length};`,
    `const CORRECTOR_COUNT = ${scheme.corrector.length};`,
    `const TWO_NODES = ${pairArray(gaussNodes(2))};`,
    `const FOUR_NODES = ${pairArray(gaussNodes(4))};`,
  ];
}

/** Which of four coordinates count in a deviation, and the masks that wrap those that are angles. */
function coordinateConstants(system: SeparableSystem | undefined): string[] {
  const deviating = range(4).map((k) => Number(k < (system?.degreesOfFreedom ?? 3)));
  const wrapping = range(4).map((k) => (system?.angles?.[k] ? UNITS - 1 : -1));
  return [`const DEVIATING = vec4f(${floats(deviating)});`, `const WRAPPING = vec4i(${wrapping.join()});`];
}

function directConditionsOf(settings: KernelSettings, forces: Force[]): Kernel['conditions'] {
  const { scheme } = settings.integrator;
  return {
    ...conditionsOf(settings.model),
    ...trackingConditionsOf(settings),
    energy: settings.tracking.energy,
    splitting: scheme.kind === 'kepler' || scheme.kind === 'splitting',
    extrapolation: scheme.kind === 'extrapolation',
    stages: scheme.stages.length > 1 || scheme.stages[0][0] !== 1,
    nonconservative: forces.some(({ kind }) => kind === 'impulse'),
  };
}

function swapsFor(isCartesian: boolean, system: SeparableSystem | undefined): Kernel['swaps'] {
  const swaps: Kernel['swaps'] = {};
  if (isCartesian) swaps['orbit/motion.wgsl'] = 'cartesian/motion.wgsl';
  if (system) {
    swaps['cartesian/system.wgsl'] = 'cartesian/model.wgsl';
    swaps['systems/chosen.wgsl'] = system.shader.endsWith('.wgsl') ? system.shader : SYSTEM_PRELUDE + system.shader;
  }
  return swaps;
}

export function specialise(settings: KernelSettings): Kernels {
  const { model } = settings;
  const { scheme } = settings.integrator;
  const system = asSeparable(settings.system);
  const isCartesian = system !== undefined || scheme.kind !== 'kepler';
  const forces = FORCES.filter((force) => force.isOn(model));
  // The drawn Suns take the place of the field's table.
  const field = fieldShader(model.field, model.atmosphere?.solarDraws !== undefined);
  const roundsPerStep = scheme.stages.length + 2;
  const config = [
    floatConstants({ ARC_STEPS: LONGEST_ARC, LEAST_FREQUENCY: 0.5 / Math.sqrt(widestOscillatorOf(model)) }),
    ...constantsOf(model),
    ...trackingConstantsOf(settings),
    ...schemeConstants(scheme),
    ...coordinateConstants(system),
  ];
  const kernelOf = (entry: string, greatestDragLoss: number, fieldSource: string): Kernel => ({
    entry,
    conditions: directConditionsOf(settings, forces),
    modules: {
      config: [...config, floatConstants({ GREATEST_DRAG_LOSS: greatestDragLoss })].join('\n'),
      field: fieldSource,
      forces: forceShader(forces),
      formula: formulaShader(model.custom?.acceleration),
    },
    swaps: swapsFor(isCartesian, system),
  });
  return {
    advance: kernelOf('advance', GREATEST_LOSS_IN_A_STEP, fieldShader(model.field, true).source),
    convert: kernelOf(isCartesian ? 'convert_cartesian' : 'convert', GREATEST_LOSS_IN_A_CORRECTOR, field.source),
    fieldTable: field.table,
    kicksPerStep: scheme.stages.length,
    kicksPerConversion: conversionNodes(scheme).length + KICKS_TO_FIND_A_TIME,
    arcsPerDispatch: Math.floor(LOOP_ROUNDS / ((LONGEST_ARC + 1) * roundsPerStep + LOOP_ROUNDS_PER_ARC)),
  };
}
