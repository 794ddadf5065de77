// One orbit as it is stored on the device. Checkpoints hold these words, so a change needs a migration.

const INITIAL = 0;         // as the host made it
const OSCULATING = 1;      // the true state, between two choices of step
const RUNNING = 2;         // in the scheme's own variables
const NEEDS_NEW_STEP = 3;  // the same, but outside the bounds for which its step was chosen
const REENTERED = 4;
const ESCAPED = 5;
const ABSENT = 6;          // the slot holds no object
const MOON_IMPACT = 7;

// One step of the reference motion, which is a whole number of units in both phase and time.
struct ReferenceStep {
  phaseUnits: i32,
  clockUnits: i32,
  frequency: f32,  // of the reference oscillator
  length: f32,     // in Sundman time s, where dt = r ds
}

struct Surface {
  radiation: f32,       // acceleration by sunlight at unit distance from the Sun
  ballistic: f32,  // Cd A / m; negative when time runs backwards
  // What a user's formula may read. The parameters are those that are the axes of a map.
  amr: f32, xParameter: f32, yParameter: f32,
}

// The orbits for which the step was chosen.
struct StepBounds {
  leastEccentricity: f32,
  greatestEccentricity: f32,
  leastPerigee: f32,
}

struct Extremes {
  greatestEccentricity: f32,
  leastPerigee: f32,
  radialRate: f32,  // dr/dE at the last kick
}

// The closest passes of the Moon. See flyby.wgsl.
struct Flyby {
  leastRange: f32,
  greatestStride: f32,  // the path of one step past the Moon, over the range
}

// How much later than the run's epoch an orbit's own is. Its times count from `time` in its first segment. See clock.wgsl.
struct Delay { segments: i32, time: f32 }

// Sums of the growth g of ln|deviation| since the host last took them. See growth.wgsl.
struct Growth {
  total: f32,
  byTime: f32,
  byLogTime: f32,
  greatest: f32,  // of the total so far
  measuredAt: f32,
}

// For the protected regions of low and geostationary orbits. See regions.wgsl.
struct Visits {
  entered: vec2f,  // when first, on the run's clock
  inside: vec2f,   // for how long since the host last took it
}

// What the secular method has chosen for the coming step. See secular/step_rule.wgsl.
struct Secular { step: f32, hasSunAsRing: f32 }

// An arc is a run of steps under one segment of the ephemeris, which ends at the next eclipse or sooner.
struct Progress {
  status: i32,
  segment: i32,    // times count from this segment's start
  stepsLeft: i32,  // in the arc
  arrived: i32,
  nextTime: f32,        // about the middle of the coming step
  midnight: f32,   // steps to the eclipse that is next to be applied
}

// See followed_elements.wgsl. Angles are in turns.
struct FollowedElements {
  least: vec4f, greatest: vec4f,  // of a, e, i and the resonant angle
  // Weighted sums over each half of the run: of the node's turning, then of the perigee's, and of the time.
  turnCounts: vec4i, turnRemainders: vec4f,
  timeCounts: vec2i, timeRemainders: vec2f,
  undefined: vec2f,  // whether the node, and the perigee, have ever had no angle
  // As they were last seen, and when.
  angles: vec2f, resonantAngle: f32, segment: f32, time: f32,
  j: f32, k: f32, isLunar: f32,  // the resonance
  hasBegun: f32,
  padding: f32,
}

struct Record {
  countA: vec4i, countB: vec4i, countC: vec4i,
  remainderA: vec4f, remainderB: vec4f, remainderC: vec4f,
  deviationA: vec4f, deviationB: vec4f, deviationC: vec4f,
  surplusDeviation: f32, surplus: f32,
  flyby: Flyby,
  delay: Delay,
  visits: Visits,
  referenceStep: ReferenceStep,
  surface: Surface,
  stepBounds: StepBounds,
  extremes: Extremes,
  growth: Growth,
  progress: Progress,
  stepsAhead: f32,
  stepsAheadDeviation: f32,
  potential: f32,  // of the perturbation, where an orbit was observed
  firstEnergy: f32,  // of a model system
  solarDraw: f32,  // which of the drawn courses of the Sun it meets, if there are any
  secular: Secular,
  greatestApogee: f32,  // while the regions are watched. It is 0 if the start of the run is not known
  @if(followsElements) followed: FollowedElements,
}
