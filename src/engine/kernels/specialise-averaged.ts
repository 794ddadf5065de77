import { range } from '../../basics/linear.js';
import { gaussNodes } from '../../basics/quadrature.js';
import { AIR_REACH } from '../../models/atmosphere/atmosphere.js';
import { DRAG } from '../../models/forces/drag.js';
import type { ForceModel } from '../../models/forces/force-model.js';
import type { Force } from '../../models/forces/force.js';
import { GEOPOTENTIAL } from '../../models/forces/geopotential.js';
import { MOON } from '../../models/forces/moon.js';
import { SHADOW } from '../../models/forces/shadow.js';
import { SUN } from '../../models/forces/sun.js';
import { FORCES } from '../../models/forces/table.js';
import { type GravityField, normalisation, oblatenessOf, truncated } from '../../models/gravity/field.js';
import {
  DRAG_NODES,
  dragCeilingOf,
  MOST_NODES,
  MOST_TESSERAL_DEGREE,
  resonanceWidthOf,
  roundShareOf,
} from '../../models/methods/averaged.js';
import { secularConstantsOf, sunRingOf } from '../../models/methods/secular.js';
import type { Kernel } from '../devices/device.js';
import { fieldShader } from './field-shader.js';
import { forceShader } from './force-shader.js';
import { formulaShader } from './formula-shader.js';
import { floatConstants, floats, pairArray } from './literals.js';
import {
  conditionsOf,
  constantsOf,
  type Kernels,
  type KernelSettings,
  LOOP_ROUNDS,
  trackingConditionsOf,
  trackingConstantsOf,
} from './specialise.js';

/** The forces whose averages shaders/averaged has in forms of their own. Any other is averaged by quadrature. */
const FORCES_WITH_OWN_FORM: Force[] = [GEOPOTENTIAL, MOON, SUN, SHADOW, DRAG];

const IMPULSE_NODES = 32;
const MOST_ARC_STEPS = 16;
/** The rounds of the small loops in one step. */
const OTHER_LOOP_ROUNDS = 80;
/** In kicks of the direct method. */
const KICKS_PER_CONVERSION = 30;

function tesseralsOf(field: GravityField): GravityField {
  const degree = Math.min(field.degree, MOST_TESSERAL_DEGREE);
  const cut = truncated(field, degree, Math.min(field.order, degree));
  return { ...cut, c: cut.c.map((row) => row.with(0, 0)) };
}

/** The kernels of the averaged method. */
export function specialiseAveraged(settings: KernelSettings): Kernels {
  const { model, integrator, tracking } = settings;
  const { field, atmosphere } = model;
  const tesserals = tesseralsOf(field);
  const fieldModule = fieldShader(tesserals);
  const further = FORCES.filter((force) => force.isOn(model) && !FORCES_WITH_OWN_FORM.includes(force));
  const [hasPotentials, hasImpulses] = ['perturbation', 'impulse'].map((wanted) => further.some(({ kind }) => kind === wanted));
  const zonalDegree = Math.max(field.degree, 2);
  const zonals = range(zonalDegree + 1).map((n) => (n < 3 ? 0 : normalisation(n, 0) * field.c[n][0]));
  const roundsPerStep =
    2 * zonalDegree ** 2 + (hasPotentials ? 3 : 2) * MOST_NODES + (hasImpulses ? 2 * IMPULSE_NODES : 0) + OTHER_LOOP_ROUNDS;
  const config = [
    ...constantsOf(model),
    ...trackingConstantsOf(settings),
    floatConstants({
      ARC_STEPS: MOST_ARC_STEPS,
      DRAG_CEILING: dragCeilingOf(model),
      DRAG_REACH: Math.max(AIR_REACH.usual, atmosphere?.kind === 'exponential' ? 9 * atmosphere.leastScaleHeight(0) : 0),
      REACH_SHRINKS_BELOW: AIR_REACH.shrinksBelow,
      OBLATENESS: oblatenessOf(field) / 2,
      RESONANCE_WIDTH: resonanceWidthOf(integrator),
      ROUND_SHARE: roundShareOf(model),
      TESSERAL_DEGREE: tesserals.degree,
    }),
    floatConstants(secularConstantsOf(integrator, model, tracking)),
    `const SUN_RING = vec4f(${floats(sunRingOf(model))});`,
    `const IMPULSE_NODES = ${IMPULSE_NODES};`,
    `const DRAG_NODES = ${DRAG_NODES.usual};`,
    `const ROUND_DRAG_NODES = ${DRAG_NODES.round};`,
    `const MOST_NODES = ${MOST_NODES};`,
    `const ZONAL_DEGREE = ${zonalDegree};`,
    `const ZONALS = array(${floats(zonals)});`,
  ];
  const kernelOf = (entry: string): Kernel => ({
    entry,
    conditions: {
      ...conditionsOf(model),
      ...trackingConditionsOf(settings),
      zonals: GEOPOTENTIAL.isOn(model),
      moon: MOON.isOn(model),
      sun: SUN.isOn(model),
      namedStep: integrator.step !== undefined,
      higherZonals: field.degree > 2,
      furtherPotentials: hasPotentials,
      furtherImpulses: hasImpulses,
      dailyAir: atmosphere?.changesDaily ?? false,
    },
    modules: {
      config: config.join('\n'),
      field: fieldModule.source,
      forces: forceShader(further),
      formula: formulaShader(model.custom?.acceleration),
    },
    swaps: { 'averaged/step.wgsl': `${integrator.method.name}/step.wgsl` },
  });
  return {
    advance: kernelOf('advance_averaged'),
    convert: kernelOf('convert_averaged'),
    fieldTable: fieldModule.table,
    kicksPerStep: 1,
    kicksPerConversion: KICKS_PER_CONVERSION,
    arcsPerDispatch: Math.floor(LOOP_ROUNDS / (MOST_ARC_STEPS * roundsPerStep)),
    wholeArcSteps: MOST_ARC_STEPS,
  };
}

/** The kernel that takes the short-period terms out of osculating elements, or puts them back. */
export function specialiseShortPeriod(model: ForceModel, toMean: boolean): { kernel: Kernel; fieldTable: Float64Array } {
  const field = fieldShader(model.field);
  // Enough for the harmonics of the field on an eccentric orbit, and within llvmpipe's limit on loops.
  const nodes = gaussNodes(Math.min(32, 20 + model.field.degree));
  const config = [
    ...constantsOf(model),
    `const HALF_WINDOW = ${pairArray(nodes)};`,
    `const HALF_WINDOW_COUNT = ${nodes.length};`,
  ];
  const forces = forceShader(FORCES.filter((force) => force.isOn(model) && force.kind === 'perturbation'));
  const kernel = {
    entry: 'short_period',
    conditions: { ...conditionsOf(model), toMean },
    modules: { config: config.join('\n'), field: field.source, forces },
  };
  return { kernel, fieldTable: field.table };
}
