// Advances each orbit to the step nearest the job's last time. An orbit may pause after any step and
// go on later to the same bits, so no result depends on how the host divides the work.

import package::forces::eclipse::passEclipse;
import package::kernels::bindings::{job, records, skyOf, stopTimeOf};
import package::orbit::growth::{bookGrowth, rescale};
import package::orbit::motion::{deviationSize, takeStep};
import package::orbit::record::{RUNNING, Record};
import package::orbit::state::{Orbit, UNITS, carry, closeStep, packOrbit, unpackOrbit};
import package::sky::segment::Segment;
import config::{ARC_STEPS, SEGMENT_SPAN, WORKGROUP_SIZE};

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    var record = records[id.x];
    var orbit = unpackOrbit(record);
    for (var arc = 0; arc < i32(job.arcs) && isUnderWay(record); arc++) {
      runArc(&record, &orbit);
    }
    record.course.arrived = i32(!isUnderWay(record));
    packOrbit(&record, orbit);
    records[id.x] = record;
  }
}

fn isUnderWay(record: Record) -> bool {
  return (record.course.status == RUNNING) & (record.course.due < stopTimeOf(record.course));
}

fn runArc(record: ptr<function, Record>, orbit: ptr<function, Orbit>) {
  let sky = skyOf((*record).course);
  if ((*record).course.stepsLeft == 0) {
    openArc(record, orbit, sky);
  }
  // A constant bound spares the loop the compiler's guard against running for ever. The real test comes
  // last, because llvmpipe runs the whole body once more after a test that comes first.
  for (var step = 0; step < 64; step++) {
    runStep(record, orbit, sky);
    if (((*record).course.stepsLeft == 0) | !isUnderWay(*record)) { break; }
  }
  if (((*record).course.stepsLeft == 0) | ((*record).course.status != RUNNING)) {
    closeArc(record, orbit);
  }
}

fn openArc(record: ptr<function, Record>, orbit: ptr<function, Orbit>, sky: Segment) {
  var steps = ARC_STEPS;
  @if(shadow) if ((*record).surface.push > 0.0) {
    var midnight = (*record).course.midnight;
    let toEclipse = max(round(passEclipse(orbit, sky, (*record).surface, &midnight)), 1.0);
    (*record).course.midnight = midnight;
    // Arcs of equal length keep neighbouring invocations in step.
    steps = ceil(toEclipse / ceil(toEclipse / ARC_STEPS));
  }
  (*record).course.stepsLeft = clamp(i32(steps), 1, i32(ARC_STEPS));
}

fn runStep(record: ptr<function, Record>, orbit: ptr<function, Orbit>, sky: Segment) {
  takeStep(record, orbit, sky);
  closeStep(orbit);
  (*record).course.midnight -= 1.0;
  (*record).course.stepsLeft = select((*record).course.stepsLeft - 1, 0, (*record).course.due >= 2.0 * SEGMENT_SPAN);
}

fn closeArc(record: ptr<function, Record>, orbit: ptr<function, Orbit>) {
  carry(orbit);
  @if(deviation) {
    var growth = (*record).growth;
    let segmentStart = f32((*record).course.segment) * SEGMENT_SPAN;
    bookGrowth(&growth, rescale(orbit, deviationSize(*orbit)), segmentStart, (*record).course.due, job.growthReference);
    (*record).growth = growth;
  }
  let passed = floor((*record).course.due / SEGMENT_SPAN);
  (*record).course.segment += i32(passed);
  (*record).course.due -= passed * SEGMENT_SPAN;
  (*record).course.stepsLeft = 0;
  (*record).growth.measuredAt -= passed * SEGMENT_SPAN;
  (*orbit).wholeC.w -= i32(passed) * i32(SEGMENT_SPAN) * UNITS;
}
