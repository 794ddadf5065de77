// Converts between an orbit's true state and the scheme's own variables:
//
//   FRESH, OSCULATING -> RUNNING      OUTGROWN -> OSCULATING
//   RUNNING -> the true state at the job's last time, for the host to read and then drop

import package::math::dual::{Dual, Dual4, constant, mul, value};
import package::math::functions::{divide, plus};
import package::forces::eclipse::splitEclipse;
import package::forces::total::totalPull;
import package::kernels::bindings::{job, records, skyOf, stopTimeOf};
import package::orbit::deviation::sizeInElements;
import package::orbit::growth::{bookGrowth, rescale};
import package::orbit::impulse::applyImpulse;
import package::orbit::kick::kick;
import package::orbit::place::locate;
import package::orbit::record::{FRESH, OSCULATING, RUNNING, Record};
import package::orbit::regions::visitAlong;
import package::orbit::state::{Orbit, anomalyPerStep, driftTo, packOrbit, unpackOrbit};
import package::sky::segment::Segment;
import config::{CONVERSION, CONVERSION_COUNT, CORRECTOR_COUNT, SEGMENT_SPAN, WORKGROUP_SIZE};

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    var record = records[id.x];
    var orbit = unpackOrbit(record);
    let sky = skyOf(record.course);
    let leaving = record.course.status >= RUNNING;
    if (record.course.status == FRESH) {
      includePotential(&orbit, record, sky);
    }
    applyConversion(&orbit, record, sky);
    @if(shadow) if (record.surface.push > 0.0) {
      record.course.midnight = splitEclipse(&orbit, sky, record.surface, record.course.midnight, leaving);
    }
    @if(deviation) if (record.course.status == FRESH || record.course.status == RUNNING) {
      let gain = select(0.0, rescale(&orbit, sizeInElements(orbit)), leaving);
      var growth = record.growth;
      let time = select(0.0, stopTimeOf(record.course), leaving);
      bookGrowth(&growth, gain, f32(record.course.segment) * SEGMENT_SPAN, time, job.growthReference);
      record.growth = growth;
    }
    if (record.course.status == RUNNING) {
      let place = locate(orbit);
      @if(energy) { record.potential = value(totalPull(place, sky, record.surface, 0.0).potential); }
      @if(regions) { visitAlong(&record, place, sky, value(mul(orbit.ahead, anomalyPerStep(orbit)))); }
    }
    record.course.status = select(RUNNING, OSCULATING, leaving);
    packOrbit(&record, orbit);
    records[id.x] = record;
  }
}

// The oscillator's frequency stands for the whole energy, so the perturbing potential joins it here.
fn includePotential(orbit: ptr<function, Orbit>, record: Record, sky: Segment) {
  let place = locate(*orbit);
  let potential = totalPull(place, sky, record.surface, 0.0).potential;
  applyImpulse(orbit, place, Dual4(), potential, mul(potential, place.radius));
}

// The steps from the last whole one to a time that is about half a step away, by Newton's method.
fn stepsTo(start: Orbit, time: f32) -> Dual {
  var orbit = start;
  for (var i = 0; i < 5; i++) {
    let place = locate(orbit);
    driftTo(&orbit, orbit.ahead - divide(plus(place.time, -time), orbit.stride.length * place.radius));
  }
  return orbit.ahead;
}

// CONVERSION lists the nodes of the symplectic corrector, then Gauss nodes for a part of a step.
// Entering runs the corrector backwards.
fn applyConversion(orbit: ptr<function, Orbit>, record: Record, sky: Segment) {
  let leaving = record.course.status >= RUNNING;
  let observed = record.course.status == RUNNING;
  var reach = constant(0.0);
  if (observed) {
    reach = stepsTo(*orbit, stopTimeOf(record.course));
  }
  for (var i = 0; i < select(CORRECTOR_COUNT, CONVERSION_COUNT, observed); i++) {
    let node = CONVERSION[select(CORRECTOR_COUNT - 1 - i, i, leaving)];
    let span = select(constant(1.0), reach, i >= CORRECTOR_COUNT);
    driftTo(orbit, node.x * span);
    kick(orbit, locate(*orbit), sky, record.surface, select(-node.y, node.y, leaving) * span);
  }
  driftTo(orbit, reach);
}
