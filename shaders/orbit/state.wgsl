// In Sundman time a Kepler orbit is the oscillator u = A cos(phase) + B sin(phase), at any eccentricity
// and inclination (Stiefel and Scheifele 1971). Each of its numbers is a count of UNIT plus a small
// f32 remainder. Increments go into the remainder, and carry() moves them into the count: a sum that no compiler
// can simplify away.

import package::math::dual::{Dual, Dual4, change, change4, constant, dual, dual4, mul, part4, square, value, value4, vector4};
import package::math::functions::{plus, reciprocal};
import package::math::trig::TAU;
import package::orbit::record::{Record, ReferenceStep};
import config::SEGMENT_SPAN;

// WGSL lets a division be off by 2.5 ulp even by a power of 2. So what is rounded to a whole number comes from a product.
const UNITS = 16777216;
const UNIT = 1.0 / 16777216.0;

// The parts of C.
const FREQUENCY_OFFSET = 0;  // frequency / referenceStep.frequency - 1
const GRAVITY = 1;   // the oscillator's own gravitational parameter, less 1
const PHASE = 2;     // in turns; one turn is two revolutions
const CLOCK = 3;     // the time, less its periodic part

struct Orbit {
  countA: vec4i, countB: vec4i, countC: vec4i,
  remainderA: Dual4, remainderB: Dual4, remainderC: Dual4,
  surplus: Dual,     // of the orbit's energy over the oscillator's. See impulse.wgsl
  stepsAhead: Dual,  // steps of the reference motion that countC does not hold yet
  referenceStep: ReferenceStep,
}

fn joined(whole: vec4i, rest: Dual4) -> Dual4 { return rest + dual4(vec4f(whole) * UNIT, vec4f(0.0)); }
fn elementA(orbit: Orbit) -> Dual4 { return joined(orbit.countA, orbit.remainderA); }
fn elementB(orbit: Orbit) -> Dual4 { return joined(orbit.countB, orbit.remainderB); }
fn element(orbit: Orbit, part: i32) -> Dual { return part4(joined(orbit.countC, orbit.remainderC), part); }

fn phaseStep(orbit: Orbit) -> f32 { return f32(orbit.referenceStep.phaseUnits) * UNIT; }
fn clockStep(orbit: Orbit) -> f32 { return f32(orbit.referenceStep.clockUnits) * UNIT; }

fn anomalyPerStep(orbit: Orbit) -> Dual { return (2.0 * TAU * phaseStep(orbit)) * plus(element(orbit, FREQUENCY_OFFSET), 1.0); }

// The exact Kepler flow, to a point that is given in steps from the last whole one.
fn driftTo(orbit: ptr<function, Orbit>, stepsAhead: Dual) {
  let span = stepsAhead - (*orbit).stepsAhead;
  let frequencyOffset = element(*orbit, FREQUENCY_OFFSET);
  // a / a0 - 1 = (1 + gravity) / (1 + detuning)^2 - 1
  let axisExcess = mul(element(*orbit, GRAVITY) - mul(frequencyOffset, plus(frequencyOffset, 2.0)), square(reciprocal(plus(frequencyOffset, 1.0))));
  let none = constant(0.0);
  (*orbit).remainderC += vector4(none, none, phaseStep(*orbit) * mul(span, frequencyOffset), clockStep(*orbit) * mul(span, axisExcess));
  (*orbit).stepsAhead = stepsAhead;
}

// Books a step once the orbit has drifted to its end.
fn closeStep(orbit: ptr<function, Orbit>) {
  (*orbit).countC.z = ((*orbit).countC.z + (*orbit).referenceStep.phaseUnits) & (UNITS - 1);
  (*orbit).countC.w += (*orbit).referenceStep.clockUnits;
  (*orbit).stepsAhead = constant(0.0);
}

fn carry(orbit: ptr<function, Orbit>) {
  let a = round(value4((*orbit).remainderA) * f32(UNITS));
  let b = round(value4((*orbit).remainderB) * f32(UNITS));
  let c = round(value4((*orbit).remainderC) * f32(UNITS));
  (*orbit).countA += vec4i(a);
  (*orbit).countB += vec4i(b);
  (*orbit).countC += vec4i(c);
  (*orbit).remainderA -= dual4(a * UNIT, vec4f(0.0));
  (*orbit).remainderB -= dual4(b * UNIT, vec4f(0.0));
  (*orbit).remainderC -= dual4(c * UNIT, vec4f(0.0));
}

// Counts an orbit's times from a later segment.
fn passSegments(record: ptr<function, Record>, orbit: ptr<function, Orbit>, passed: f32) {
  (*record).progress.segment += i32(passed);
  (*record).progress.nextTime -= passed * SEGMENT_SPAN;
  (*record).growth.measuredAt -= passed * SEGMENT_SPAN;
  (*orbit).countC.w -= i32(passed) * i32(SEGMENT_SPAN) * UNITS;
}

// Stored orbits stand at a whole step, but for those that were only observed.
fn unpackOrbit(record: Record) -> Orbit {
  return Orbit(
    record.countA, record.countB, record.countC,
    dual4(record.remainderA, record.deviationA), dual4(record.remainderB, record.deviationB), dual4(record.remainderC, record.deviationC),
    dual(record.surplus, record.surplusDeviation), constant(0.0), record.referenceStep);
}

fn packOrbit(record: ptr<function, Record>, orbit: Orbit) {
  (*record).countA = orbit.countA;
  (*record).countB = orbit.countB;
  (*record).countC = orbit.countC;
  (*record).remainderA = value4(orbit.remainderA);
  (*record).remainderB = value4(orbit.remainderB);
  (*record).remainderC = value4(orbit.remainderC);
  (*record).deviationA = change4(orbit.remainderA);
  (*record).deviationB = change4(orbit.remainderB);
  (*record).deviationC = change4(orbit.remainderC);
  (*record).surplus = value(orbit.surplus);
  (*record).surplusDeviation = change(orbit.surplus);
  (*record).stepsAhead = value(orbit.stepsAhead);
  (*record).stepsAheadDeviation = change(orbit.stepsAhead);
}
