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
  delay: { segments: 40, time: 41 },
  visits: { entered: 42, inside: 44 },
  referenceStep: { phaseUnits: 46, clockUnits: 47, frequency: 48, length: 49 },
  surface: { radiation: 50, ballistic: 51, amr: 52, xParameter: 53, yParameter: 54 },
  stepBounds: { leastEccentricity: 55, greatestEccentricity: 56, leastPerigee: 57 },
  extremes: { greatestEccentricity: 58, leastPerigee: 59, radialRate: 60 },
  growth: { total: 61, byTime: 62, byLogTime: 63, greatest: 64, measuredAt: 65 },
  progress: { status: 66, segment: 67, stepsLeft: 68, arrived: 69, nextTime: 70, midnight: 71 },
  stepsAhead: 72,
  stepsAheadDeviation: 73,
  potential: 74,
  firstEnergy: 75,
  solarDraw: 76,
  secular: { step: 77, hasSunAsRing: 78 },
  greatestApogee: 79,
  followed: {
    least: 80,
    greatest: 84,
    turnCounts: 88,
    turnRemainders: 92,
    timeCounts: 96,
    timeRemainders: 98,
    undefined: 100,
    angles: 102,
    resonantAngle: 104,
    segment: 105,
    time: 106,
    j: 107,
    k: 108,
    isLunar: 109,
    hasBegun: 110,
    padding: 111,
  },
} as const;
export const LONG_RECORD_WORDS = 112;

/** The word at which each member of `Segment` in shaders/ephemeris/segment.wgsl starts. */
export const SEGMENT = { moon: 0, sun: 28, equator: 48, spin: 60, month: 64, air: 68, tide: 92 } as const;
export const SEGMENT_WORDS = 116;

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

/** The word at which each member of `Conversion` in shaders/kernels/short_period.wgsl starts. */
export const CONVERSION = { frame: 0, elements: 4, segment: 8, time: 9, radiation: 10, isDone: 11 } as const;
export const CONVERSION_WORDS = 12;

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
