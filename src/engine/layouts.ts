// Written by scripts/reflect-layouts.js at each build.

/** The word at which each member of `Record` in shaders/orbit/record.wgsl starts. */
export const RECORD = {
  countA: 0,
  countB: 4,
  countC: 8,
  remainderA: 12,
  remainderB: 16,
  remainderC: 20,
  deviationA: 24,
  deviationB: 28,
  deviationC: 32,
  surplusDeviation: 36,
  surplus: 37,
  flyby: { leastRange: 38, greatestStride: 39 },
  visits: { entered: 40, inside: 42 },
  referenceStep: { phaseUnits: 44, clockUnits: 45, frequency: 46, length: 47 },
  surface: { radiation: 48, ballistic: 49 },
  stepBounds: { leastEccentricity: 50, greatestEccentricity: 51, leastPerigee: 52 },
  extremes: { greatestEccentricity: 53, leastPerigee: 54, radialRate: 55 },
  growth: { total: 56, byTime: 57, byLogTime: 58, greatest: 59, measuredAt: 60 },
  progress: { status: 61, segment: 62, stepsLeft: 63, arrived: 64, nextTime: 65, midnight: 66 },
  stepsAhead: 67,
  stepsAheadDeviation: 68,
  potential: 69,
  firstEnergy: 70,
  solarDraw: 71,
} as const;
export const RECORD_WORDS = 72;

/** The word at which each member of `Segment` in shaders/ephemeris/segment.wgsl starts. */
export const SEGMENT = { moon: 0, sun: 28, equator: 48, spin: 60, air: 64, tide: 88 } as const;
export const SEGMENT_WORDS = 112;

/** The word at which each member of `Job` in shaders/kernels/job.wgsl starts. */
export const JOB = {
  count: 0,
  arcs: 1,
  firstSegment: 2,
  lastSegment: 3,
  stopSegment: 4,
  stopTime: 5,
  growthReference: 6,
  zero: 7,
} as const;
export const JOB_WORDS = 8;

/** The word at which each member of `Particle` in shaders/kernels/close_pairs.wgsl starts. */
export const PARTICLE = {
  normal: 0,
  radius: 3,
  radialSpeed: 4,
  transverseSpeed: 5,
  diameter: 6,
  padding: 7,
  partners: 8,
  rates: 12,
  speeds: 16,
} as const;
export const PARTICLE_WORDS = 20;

/** The word at which each member of `Search` in shaders/kernels/close_pairs.wgsl starts. */
export const SEARCH = { count: 0, cell: 1, offset: 2, padding: 3 } as const;
export const SEARCH_WORDS = 4;

/** The values of a record's status. */
export const STAGE = {
  INITIAL: 0,
  OSCULATING: 1,
  RUNNING: 2,
  NEEDS_NEW_STEP: 3,
  REENTERED: 4,
  ESCAPED: 5,
  ABSENT: 6,
  MOON_IMPACT: 7,
} as const;
