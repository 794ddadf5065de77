// Advances each orbit to the step nearest the job's last time. An orbit may pause after any step and
// go on later to the same bits, so no result depends on how the host divides the work.

import package::forces::eclipse::passEclipse;
import package::kernels::bindings::{records, slotOf};
import package::kernels::job::job;
import package::orbit::clock::{isUnderWay, segmentOf, segmentStartOf, stopTimeOf};
import package::orbit::growth::{bookGrowth, rescale};
import package::orbit::motion::{deviationSize, takeStep};
import package::orbit::record::{RUNNING, Record};
import package::orbit::state::{Orbit, carry, closeStep, packOrbit, passSegments, unpackOrbit};
import package::ephemeris::segment::Segment;
import config::{ARC_STEPS, SEGMENT_SPAN, WORKGROUP_SIZE};
import record_members::storeChanges;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    let slot = slotOf(id.x);
    var record = records[slot];
    var orbit = unpackOrbit(record);
    for (var arc = 0; arc < i32(job.arcs) && isUnderWay(record); arc++) {
      runArc(slot, &record, &orbit);
    }
    record.progress.arrived = i32(!isUnderWay(record));
    packOrbit(&record, orbit);
    storeChanges(slot, record);
  }
}

fn runArc(slot: u32, record: ptr<function, Record>, orbit: ptr<function, Orbit>) {
  let ephemeris = segmentOf(*record);
  if ((*record).progress.stepsLeft == 0) {
    openArc(record, orbit, ephemeris);
  }
  // Reading the job in every step would cost llvmpipe 3%.
  let stopTime = stopTimeOf(*record);
  // A constant bound spares the loop the compiler's guard against running for ever. The real test comes
  // last, because llvmpipe runs the whole body once more after a test that comes first.
  for (var step = 0; step < 64; step++) {
    @if(savesRegisters) { (*record).stepBounds = records[slot].stepBounds; }
    runStep(record, orbit, ephemeris);
    let progress = (*record).progress;
    if ((progress.stepsLeft == 0) | (progress.status != RUNNING) | !(progress.nextTime < stopTime)) { break; }
  }
  if (((*record).progress.stepsLeft == 0) | ((*record).progress.status != RUNNING)) {
    @if(deviation && savesRegisters) { (*record).growth = records[slot].growth; }
    closeArc(record, orbit);
    @if(deviation && savesRegisters) { records[slot].growth = (*record).growth; }
  }
}

fn openArc(record: ptr<function, Record>, orbit: ptr<function, Orbit>, ephemeris: Segment) {
  var steps = i32(ARC_STEPS);
  @if(shadow) if ((*record).surface.radiation > 0.0) {
    var midnight = (*record).progress.midnight;
    let toEclipse = i32(clamp(round(passEclipse(orbit, ephemeris, (*record).surface, &midnight)), 1.0, 1e9));
    (*record).progress.midnight = midnight;
    // Arcs of equal length keep neighbouring invocations in step. Only a division of integers is exact.
    let arcs = (toEclipse + steps - 1) / steps;
    steps = (toEclipse + arcs - 1) / arcs;
  }
  (*record).progress.stepsLeft = clamp(steps, 1, i32(ARC_STEPS));
}

fn runStep(record: ptr<function, Record>, orbit: ptr<function, Orbit>, ephemeris: Segment) {
  // Before the step, since the last one may end past the span.
  @if(followsElements) { package::orbit::motion::followElements(record, *orbit, ephemeris); }
  takeStep(record, orbit, ephemeris);
  closeStep(orbit);
  (*record).progress.midnight -= 1.0;
  (*record).progress.stepsLeft = select((*record).progress.stepsLeft - 1, 0, (*record).progress.nextTime >= 2.0 * SEGMENT_SPAN);
}

fn closeArc(record: ptr<function, Record>, orbit: ptr<function, Orbit>) {
  carry(orbit);
  @if(deviation) {
    var growth = (*record).growth;
    let segmentStart = segmentStartOf(*record);
    bookGrowth(&growth, rescale(orbit, deviationSize(*orbit)), segmentStart, (*record).progress.nextTime, job.growthReference);
    (*record).growth = growth;
  }
  (*record).progress.stepsLeft = 0;
  passSegments(record, orbit, floor((*record).progress.nextTime * (1.0 / SEGMENT_SPAN)));
}
