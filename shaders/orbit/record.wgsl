// One orbit as it is stored between dispatches. src/engine/records.ts lists the same words.

const FRESH = 0;       // Keplerian elements, as the host made them
const OSCULATING = 1;  // the true state, between two choices of step
const RUNNING = 2;     // in the scheme's own variables
const OUTGROWN = 3;    // the same, but in need of another step
const REENTERED = 4;
const ESCAPED = 5;
const MOON_IMPACT = 7;

// One step of the reference motion, which is a whole number of units in both phase and time.
struct Stride {
  phaseUnits: i32,
  clockUnits: i32,
  frequency: f32,  // of the reference oscillator
  length: f32,     // in Sundman time s, where dt = r ds
}

struct Surface {
  push: f32,       // acceleration by sunlight at unit distance from the Sun
  ballistic: f32,  // Cd A / m; negative when time runs backwards
}

// The orbits for which the step was chosen.
struct Envelope {
  leastEccentricity: f32,
  greatestEccentricity: f32,
  leastPerigee: f32,
}

struct Watch {
  greatestEccentricity: f32,
  leastPerigee: f32,
  climb: f32,  // dr/dE at the last kick
}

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

// An arc is a run of steps under one segment of the sky, which ends at the next eclipse or sooner.
struct Course {
  status: i32,
  segment: i32,    // times count from this segment's start
  stepsLeft: i32,  // in the arc
  arrived: i32,
  due: f32,        // about the middle of the coming step
  midnight: f32,   // steps to the eclipse that is next to be applied
}

struct Record {
  wholeA: vec4i, wholeB: vec4i, wholeC: vec4i,
  restA: vec4f, restB: vec4f, restC: vec4f,
  changeA: vec4f, changeB: vec4f, changeC: vec4f,
  visits: Visits,
  stride: Stride,
  surface: Surface,
  envelope: Envelope,
  watch: Watch,
  growth: Growth,
  course: Course,
  ahead: f32,
  aheadChange: f32,
  potential: f32,  // of the perturbation, where an orbit was observed
  firstEnergy: f32,  // of a model system
  padding: f32,
}
