// The step that suits an orbit as it is now, and whether its Sun may be a ring. docs/averaging.md gives the rule.

import package::averaged::elements::Elements;
import package::math::dual::value;
import package::orbit::record::Record;
import package::orbit::state::{Orbit, UNIT, UNITS, clockStep};
import config::{
  CLOCK_UNIT, ECLIPSE_TURN, FASTEST_TURNING_FOR_RING, FORCED_TURN, LIGHT_RATE, LONGEST_STEP, LONGEST_STEP_FOR_POINT_SUN, MOON_NODE_MOTION,
  OBLATENESS, PHASE_TURN, REENTRY_RADIUS, REFINEMENT, SHORTEST_STEP, STEP_NEAR_AIR, SUN_MOTION, TIDE_RATE,
};

// A step that the user has named, or that release 0.3 stored, stands in the reference step, and decides on the ring.
fn nextStep(record: Record, orbit: Orbit) -> f32 { return select(clockStep(orbit), record.secular.step, record.secular.step > 0.0); }

fn hasSunAsRing(record: Record) -> bool {
  let isLong = f32(record.referenceStep.clockUnits) * UNIT > LONGEST_STEP_FOR_POINT_SUN;
  return (record.surface.radiation == 0.0) & select(isLong, record.secular.hasSunAsRing > 0.0, record.secular.step > 0.0);
}

// The rates of the perigee and the node together. `cosine` is that of the inclination.
fn turningOf(elements: Elements, cosine: f32) -> f32 {
  let inverseP = 1.0 / (value(elements.a) * value(elements.eta) * value(elements.eta));
  return OBLATENESS * inverseP * inverseP / (value(elements.a) * value(elements.rootA)) * (abs(7.5 * cosine * cosine - 1.5) + 3.0 * abs(cosine));
}

// A resonance with the year needs the perigee and the node to turn about as fast as the Sun moves.
fn allowsRing(turning: f32) -> bool { return turning < FASTEST_TURNING_FOR_RING; }

fn chooseStep(record: ptr<function, Record>, elements: Elements, turning: f32, isRing: bool) {
  let a = value(elements.a);
  let e = sqrt(value(elements.e2));
  let eta = value(elements.eta);
  let tide = TIDE_RATE * a * value(elements.rootA);
  let light = LIGHT_RATE * (*record).surface.radiation * value(elements.rootA);
  let phases = 2.0 * (turning + MOON_NODE_MOTION + select(SUN_MOTION, 0.0, isRing));
  var haste = phases * (1.0 / PHASE_TURN) + (tide + light) / (eta * FORCED_TURN);
  @if(shadow) { haste = max(haste, light * (1.0 / ECLIPSE_TURN)); }
  // The perigee cannot sink faster than this, so no step carries it far into the air.
  let sinking = a * eta * (0.5 * tide * e + light);
  haste = max(haste, sinking / max(a - a * e - REENTRY_RADIUS, sinking * STEP_NEAR_AIR + 1e-20));
  let step = min(clamp(1.0 / haste, SHORTEST_STEP, LONGEST_STEP) * (1.0 / REFINEMENT), LONGEST_STEP);
  (*record).secular.step = round(step * (f32(UNITS) / CLOCK_UNIT)) * UNIT;
  (*record).secular.hasSunAsRing = select(0.0, 1.0, isRing);
}
