// One step in coordinates and momenta, for any Hamiltonian T(p) + V(q, t). A holds q and B holds p,
// in the integer accumulators of orbit/state.wgsl.

import package::math::dual::{Dual4, change4, value, value4, xyz};
import package::cartesian::solvers::{Phase, solve};
import package::cartesian::system::{impulseAt, inspectPoint, velocityOf};
import package::orbit::deviation::slowSizeOf;
import package::orbit::record::{Record, Surface};
import package::orbit::state::{CLOCK, Orbit, carry, clockStep, element, elementA, elementB};
import package::ephemeris::segment::Segment;
import config::{DEVIATING, STAGES, STAGE_COUNT, WRAPPING};

@if(slowDeviation)
fn deviationSize(orbit: Orbit) -> f32 { return slowSizeOf(xyz(elementA(orbit)), xyz(elementB(orbit))); }

@if(!slowDeviation)
fn deviationSize(orbit: Orbit) -> f32 {
  let q = DEVIATING * change4(orbit.remainderA);
  let p = DEVIATING * change4(orbit.remainderB);
  return sqrt(dot(q, q) + dot(p, p));
}

@if(followsElements)
fn followElements(record: ptr<function, Record>, orbit: Orbit, ephemeris: Segment) {
  let time = value(element(orbit, CLOCK));
  package::orbit::followed_elements::followState(record, value4(elementA(orbit)).xyz, value4(elementB(orbit)).xyz, ephemeris, time);
}

fn takeStep(record: ptr<function, Record>, orbit: ptr<function, Orbit>, ephemeris: Segment) {
  let step = clockStep(*orbit);
  let time = value(element(*orbit, CLOCK));
  integrate(orbit, ephemeris, (*record).surface, time, step);
  inspectPoint(record, *orbit, ephemeris, time + step, step);
  (*record).progress.nextTime = time + 1.5 * step;
}

// Increments are as large as the step here, so they are carried at once.
fn shift(orbit: ptr<function, Orbit>, q: Dual4, p: Dual4) {
  (*orbit).remainderA += q;
  (*orbit).remainderB += p;
  carry(orbit);
  (*orbit).countA = (*orbit).countA & WRAPPING;
}

@if(splitting)
fn integrate(orbit: ptr<function, Orbit>, ephemeris: Segment, surface: Surface, time: f32, step: f32) {
  var reached = 0.0;
  for (var i = 0; i < STAGE_COUNT; i++) {
    let stage = step * STAGES[i];
    shift(orbit, (stage.x - reached) * velocityOf(elementB(*orbit)), Dual4());
    shift(orbit, Dual4(), impulseAt(elementA(*orbit), elementB(*orbit), ephemeris, surface, time + stage.x, stage.y));
    reached = stage.x;
  }
  shift(orbit, (step - reached) * velocityOf(elementB(*orbit)), Dual4());
}

@if(!splitting)
fn integrate(orbit: ptr<function, Orbit>, ephemeris: Segment, surface: Surface, time: f32, step: f32) {
  let gain = solve(Phase(elementA(*orbit), elementB(*orbit)), ephemeris, surface, time, step);
  shift(orbit, gain.q, gain.p);
}
