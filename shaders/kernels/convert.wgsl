// Converts between an orbit's true state and the scheme's own variables:
//
//   INITIAL, OSCULATING -> RUNNING      NEEDS_NEW_STEP -> OSCULATING
//   RUNNING -> the true state at the job's last time, for the host to read and then drop

import package::math::dual::{Dual, Dual4, constant, mul, value};
import package::math::functions::{divide, plus};
import package::forces::eclipse::splitEclipse;
import forces::totalPerturbation;
import package::kernels::bindings::{records, slotOf};
import package::kernels::job::job;
import package::orbit::clock::{isAtEpoch, segmentOf, segmentStartOf, stopTimeOf};
import package::orbit::deviation::sizeInElements;
import package::orbit::growth::{bookGrowth, rescale};
import package::orbit::impulse::applyImpulse;
import package::orbit::kick::kick;
import package::orbit::point::pointOf;
import package::orbit::record::{INITIAL, OSCULATING, RUNNING, Record};
import package::orbit::regions::visitAlong;
import package::orbit::state::{Orbit, anomalyPerStep, driftTo, packOrbit, unpackOrbit};
import package::ephemeris::segment::Segment;
import config::{CONVERSION, CONVERSION_COUNT, CORRECTOR_COUNT, WORKGROUP_SIZE};

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    let slot = slotOf(id.x);
    var record = records[slot];
    var orbit = unpackOrbit(record);
    let ephemeris = segmentOf(record);
    let leaving = record.progress.status >= RUNNING;
    if (record.progress.status == INITIAL) {
      includePotential(&orbit, record, ephemeris);
    }
    applyConversion(&orbit, record, ephemeris);
    @if(shadow) if (record.surface.radiation > 0.0) {
      record.progress.midnight = splitEclipse(&orbit, ephemeris, record.surface, record.progress.midnight, leaving);
    }
    @if(deviation) if (record.progress.status == INITIAL || record.progress.status == RUNNING) {
      let gain = select(rescale(&orbit, sizeInElements(orbit)), 0.0, isAtEpoch(record));
      var growth = record.growth;
      let time = select(record.progress.nextTime, stopTimeOf(record), leaving);
      bookGrowth(&growth, gain, segmentStartOf(record), time, job.growthReference);
      record.growth = growth;
    }
    if (record.progress.status == RUNNING) {
      let point = pointOf(orbit);
      @if(followsElements) { package::orbit::motion::followElements(&record, orbit, ephemeris); }
      @if(energy) { record.potential = value(totalPerturbation(point, ephemeris, record.surface, 0.0).potential + orbit.surplus); }
      @if(regions) { visitAlong(&record, point, ephemeris, value(mul(orbit.stepsAhead, anomalyPerStep(orbit)))); }
    }
    record.progress.status = select(RUNNING, OSCULATING, leaving);
    packOrbit(&record, orbit);
    records[slot] = record;
  }
}

// The oscillator's frequency stands for the whole energy, so the perturbing potential joins it here.
fn includePotential(orbit: ptr<function, Orbit>, record: Record, ephemeris: Segment) {
  let point = pointOf(*orbit);
  let potential = totalPerturbation(point, ephemeris, record.surface, 0.0).potential;
  applyImpulse(orbit, point, Dual4(), potential, mul(potential, point.radius));
}

// The steps from the last whole one to a time that is about half a step away, by Newton's method.
fn stepsTo(start: Orbit, time: f32) -> Dual {
  var orbit = start;
  for (var i = 0; i < 5; i++) {
    let point = pointOf(orbit);
    driftTo(&orbit, orbit.stepsAhead - divide(plus(point.time, -time), orbit.referenceStep.length * point.radius));
  }
  return orbit.stepsAhead;
}

// CONVERSION lists the nodes of the symplectic corrector, then Gauss nodes for a part of a step.
// Entering runs the corrector backwards.
fn applyConversion(orbit: ptr<function, Orbit>, record: Record, ephemeris: Segment) {
  let leaving = record.progress.status >= RUNNING;
  let observed = record.progress.status == RUNNING;
  var reach = constant(0.0);
  if (observed) {
    reach = stepsTo(*orbit, stopTimeOf(record));
  }
  for (var i = 0; i < select(CORRECTOR_COUNT, CONVERSION_COUNT, observed); i++) {
    let node = CONVERSION[select(CORRECTOR_COUNT - 1 - i, i, leaving)];
    let span = select(constant(1.0), reach, i >= CORRECTOR_COUNT);
    driftTo(orbit, node.x * span);
    kick(orbit, pointOf(*orbit), ephemeris, record.surface, select(-node.y, node.y, leaving) * span);
  }
  driftTo(orbit, reach);
}
