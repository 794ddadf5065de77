import * as constants from '../../basics/constants.js';
import { range } from '../../basics/linear.js';
import { gaussNodes } from '../../basics/quadrature.js';
import { AIR_CEILING, AIR_FLOOR, SLOPE_ABOVE_CEILING } from '../../models/atmosphere/atmosphere.js';
import { FREQUENCY_OFFSET_LIMIT } from '../../models/integration/step-rule.js';
import { asSeparable } from '../../models/systems/system.js';
import type { Kernel } from '../devices/device.js';
import { SEGMENT_SPAN } from '../ephemeris-table.js';
import type { PropagatorSettings } from '../propagator.js';
import { fieldShader } from './field-shader.js';
import { floatConstants, floats, pairArray } from './literals.js';

/** The two kernels of a run, specialised to its forces and scheme. */
export interface Kernels {
  advance: Kernel;
  convert: Kernel;
  fieldTable: Float64Array;
  kicksPerStep: number;
  kicksPerConversion: number;
  arcsPerDispatch: number;
}

export const LONGEST_ARC = 32;
const ECLIPSE_NODE_COUNT = 4;
/** llvmpipe silently leaves all loops once an invocation has gone round them 65,535 times in all. */
const LOOP_ROUNDS = 60000;
const LOOP_ROUNDS_PER_ARC = 64;
/** The γ of Hubaux eq. 3.8. */
const CYLINDER_SHARPNESS = 1e9;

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

export function specialise({ model, integrator: { scheme }, tracking, ...plan }: PropagatorSettings): Kernels {
  const system = asSeparable(plan.system);
  const isDirect = system !== undefined || scheme.kind !== 'kepler';
  const shaded = model.radiation && model.shadow !== 'none';
  const { field, atmosphere } = model;
  const conditions = {
    deviation: tracking.vectors > 0,
    energy: tracking.energy,
    regions: tracking.regions,
    splitting: scheme.kind === 'kepler' || scheme.kind === 'splitting',
    extrapolation: scheme.kind === 'extrapolation',
    stages: scheme.stages.length > 1 || scheme.stages[0][0] !== 1,
    field: field.degree >= 2,
    tesseral: field.order >= 1,
    precession: model.ephemeris.equator !== undefined,
    sun: model.sunGravity || model.radiation,
    moon: model.moonGravity,
    moonSurface: model.moonGravity && model.moonMass === undefined,
    planets: Boolean(model.planets?.length),
    shadow: shaded && !model.sampledShadow,
    sampled: shaded && model.sampledShadow === true,
    discs: model.shadow === 'montenbruck-gill',
    drag: atmosphere !== undefined,
    exponentialAir: atmosphere?.kind === 'exponential',
  };
  const conversion = [...scheme.corrector, ...gaussNodes(Math.max(4, scheme.stages.length))];
  const { source, table, loopRounds } = fieldShader(field);
  const roundsPerStep = scheme.stages.length * (loopRounds + 1) + 2;
  const ARC_STEPS = Math.min(LONGEST_ARC, Math.floor((LOOP_ROUNDS - LOOP_ROUNDS_PER_ARC) / (2 * roundsPerStep)));
  const {
    AU,
    EARTH_RADIUS,
    ESCAPE_RADIUS,
    FLATTENING,
    GM_MOON,
    LOW_REGION,
    REENTRY_RADIUS,
    RING_INNER,
    RING_OUTER,
    RING_SINE,
    SUN_RADIUS,
  } = constants;
  const config = [
    floatConstants({ ARC_STEPS, FREQUENCY_OFFSET_LIMIT, ESCAPE_RADIUS, REENTRY_RADIUS, SEGMENT_SPAN }),
    floatConstants({ AIR_CEILING, AIR_FLOOR, AU, EARTH_RADIUS, FLATTENING, GM_MOON: model.moonMass ?? GM_MOON }),
    floatConstants({
      AIR_ROTATION: Number(atmosphere?.rotating ?? false),
      ESCAPE_FREQUENCY: 0.5 / Math.sqrt(constants.ESCAPE_AXIS),
      SLOPE_ABOVE_CEILING,
      MOON_RADIUS: constants.MOON_RADIUS,
      FIELD_RADIUS: field.radius,
      KICK_LEAD: -scheme.corrector.reduce((sum, [, weight]) => sum + weight, 0),
      FORCE_GRADIENT_WEIGHT: scheme.corrector.length ? 1 / 24 : 0,
      GM_SUN: model.sunGravity ? constants.GM_SUN : 0,
      // In eq. 3.26 the penumbra's width is 2 R times the Sun's angular radius, to 3 parts in 10,000.
      SHARPNESS: model.shadow === 'conical' ? 0 : CYLINDER_SHARPNESS,
      SHARPNESS_BY_DISTANCE: model.shadow === 'conical' ? (model.shadowSharpness * Math.PI) / SUN_RADIUS : 0,
    }),
    floatConstants({ ESCAPE_SIZE, LOW_REGION, RING_INNER, RING_OUTER, RING_SINE, SUN_RADIUS, TOLERANCE }),
    `const DEVIATING = vec4f(${floats(range(4).map((k) => Number(k < (system?.degreesOfFreedom ?? 3))))});`,
    `const WRAPPING = vec4i(${range(4)
      .map((k) => (system?.angles?.[k] ? 2 ** 24 - 1 : -1))
      .join()});`,
    `const STAGES = ${pairArray(scheme.stages)};`,
    `const STAGE_COUNT = ${scheme.stages.length};`,
    `const CONVERSION = ${pairArray(conversion)};`,
    `const CONVERSION_COUNT = ${conversion.length};`,
    `const CORRECTOR_COUNT = ${scheme.corrector.length};`,
    `const ECLIPSE_NODES = ${pairArray(gaussNodes(ECLIPSE_NODE_COUNT))};`,
    `const ECLIPSE_NODE_COUNT = ${ECLIPSE_NODE_COUNT};`,
  ].join('\n');

  const modulesWith = (GREATEST_DRAG_LOSS: number): Kernel['modules'] => ({
    config: `${config}\n${floatConstants({ GREATEST_DRAG_LOSS })}`,
    field: source,
  });
  const swaps = {
    ...(isDirect && { 'orbit/motion.wgsl': 'cartesian/motion.wgsl' }),
    ...(system && {
      'cartesian/system.wgsl': 'cartesian/model.wgsl',
      'systems/chosen.wgsl': system.shader.endsWith('.wgsl') ? system.shader : SYSTEM_PRELUDE + system.shader,
    }),
  };
  return {
    advance: { entry: 'advance', conditions, modules: modulesWith(GREATEST_LOSS_IN_A_STEP), swaps },
    convert: {
      entry: isDirect ? 'convert_cartesian' : 'convert',
      conditions,
      modules: modulesWith(GREATEST_LOSS_IN_A_CORRECTOR),
      swaps,
    },
    fieldTable: table,
    kicksPerStep: scheme.stages.length,
    kicksPerConversion: conversion.length + 8,
    arcsPerDispatch: Math.floor(LOOP_ROUNDS / ((ARC_STEPS + 1) * roundsPerStep + LOOP_ROUNDS_PER_ARC)),
  };
}
