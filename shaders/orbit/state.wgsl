// In Sundman time a Kepler orbit is the oscillator u = A cos(phase) + B sin(phase), at any eccentricity
// and inclination (Stiefel and Scheifele 1971). Each of its numbers is a count of UNIT plus a small
// f32 rest. Increments go into the rest, and carry() moves them into the count: a sum that no compiler
// can simplify away.

import package::math::dual::{Dual, Dual4, change, change4, constant, dual4, mul, part4, square, value, value4, vector4};
import package::math::functions::{plus, reciprocal};
import package::math::trig::TAU;
import package::orbit::record::{Record, Stride};

const UNITS = 16777216;
const UNIT = 1.0 / 16777216.0;

// The parts of C.
const DETUNING = 0;  // frequency / stride.frequency - 1
const GRAVITY = 1;   // the oscillator's own gravitational parameter, less 1
const PHASE = 2;     // in turns; one turn is two revolutions
const CLOCK = 3;     // the time, less its periodic part

struct Orbit {
  wholeA: vec4i, wholeB: vec4i, wholeC: vec4i,
  restA: Dual4, restB: Dual4, restC: Dual4,
  ahead: Dual,  // steps of the reference motion that wholeC does not hold yet
  stride: Stride,
}

fn joined(whole: vec4i, rest: Dual4) -> Dual4 { return rest + dual4(vec4f(whole) * UNIT, vec4f(0.0)); }
fn elementA(orbit: Orbit) -> Dual4 { return joined(orbit.wholeA, orbit.restA); }
fn elementB(orbit: Orbit) -> Dual4 { return joined(orbit.wholeB, orbit.restB); }
fn element(orbit: Orbit, part: i32) -> Dual { return part4(joined(orbit.wholeC, orbit.restC), part); }

fn phaseStep(orbit: Orbit) -> f32 { return f32(orbit.stride.phaseUnits) * UNIT; }
fn clockStep(orbit: Orbit) -> f32 { return f32(orbit.stride.clockUnits) * UNIT; }

fn anomalyPerStep(orbit: Orbit) -> Dual { return (2.0 * TAU * phaseStep(orbit)) * plus(element(orbit, DETUNING), 1.0); }

// The exact Kepler flow, to a point that is given in steps from the last whole one.
fn driftTo(orbit: ptr<function, Orbit>, ahead: Dual) {
  let span = ahead - (*orbit).ahead;
  let detuning = element(*orbit, DETUNING);
  // a / a0 - 1 = (1 + gravity) / (1 + detuning)^2 - 1
  let swelling = mul(element(*orbit, GRAVITY) - mul(detuning, plus(detuning, 2.0)), square(reciprocal(plus(detuning, 1.0))));
  let none = constant(0.0);
  (*orbit).restC += vector4(none, none, phaseStep(*orbit) * mul(span, detuning), clockStep(*orbit) * mul(span, swelling));
  (*orbit).ahead = ahead;
}

// Books a step once the orbit has drifted to its end.
fn closeStep(orbit: ptr<function, Orbit>) {
  (*orbit).wholeC.z = ((*orbit).wholeC.z + (*orbit).stride.phaseUnits) & (UNITS - 1);
  (*orbit).wholeC.w += (*orbit).stride.clockUnits;
  (*orbit).ahead = constant(0.0);
}

fn carry(orbit: ptr<function, Orbit>) {
  let a = round(value4((*orbit).restA) / UNIT);
  let b = round(value4((*orbit).restB) / UNIT);
  let c = round(value4((*orbit).restC) / UNIT);
  (*orbit).wholeA += vec4i(a);
  (*orbit).wholeB += vec4i(b);
  (*orbit).wholeC += vec4i(c);
  (*orbit).restA -= dual4(a * UNIT, vec4f(0.0));
  (*orbit).restB -= dual4(b * UNIT, vec4f(0.0));
  (*orbit).restC -= dual4(c * UNIT, vec4f(0.0));
}

// Stored orbits stand at a whole step, but for those that were only observed.
fn unpackOrbit(record: Record) -> Orbit {
  return Orbit(
    record.wholeA, record.wholeB, record.wholeC,
    dual4(record.restA, record.changeA), dual4(record.restB, record.changeB), dual4(record.restC, record.changeC),
    constant(0.0), record.stride);
}

fn packOrbit(record: ptr<function, Record>, orbit: Orbit) {
  (*record).wholeA = orbit.wholeA;
  (*record).wholeB = orbit.wholeB;
  (*record).wholeC = orbit.wholeC;
  (*record).restA = value4(orbit.restA);
  (*record).restB = value4(orbit.restB);
  (*record).restC = value4(orbit.restC);
  (*record).changeA = change4(orbit.restA);
  (*record).changeB = change4(orbit.restB);
  (*record).changeC = change4(orbit.restC);
  (*record).ahead = value(orbit.ahead);
  (*record).aheadChange = change(orbit.ahead);
}
