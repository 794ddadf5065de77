// Starts an orbit in mean elements, or takes a part of a step to the job's last time.

import package::averaged::elements::deviationSize;
import package::averaged::inspect::followElements;
import package::averaged::step::{STEP_LEAD, convert, nextStep, takeStep};
import package::kernels::bindings::{records, slotOf};
import package::kernels::job::job;
import package::math::dual::value;
import package::orbit::clock::{isAtEpoch, segmentStartOf, stopTimeOf};
import package::orbit::growth::{bookGrowth, rescale};
import package::orbit::record::{OSCULATING, RUNNING};
import package::orbit::state::{CLOCK, element, packOrbit, unpackOrbit};
import config::WORKGROUP_SIZE;
import record_members::storeChanges;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    let slot = slotOf(id.x);
    var record = records[slot];
    var orbit = unpackOrbit(record);
    let isObserved = record.progress.status == RUNNING;
    let start = value(element(orbit, CLOCK));
    let time = select(start, stopTimeOf(record), isObserved);
        @if(followsElements) if (isObserved & (time > start)) { followElements(&record, orbit, start); }
    if (isObserved) { takeStep(&record, &orbit, time - start, false); }
    convert(&record, &orbit, time, isObserved);
    @if(followsElements) if (isObserved) { followElements(&record, orbit, time); }
    let startsAtEpoch = isAtEpoch(record);
    if (!isObserved) { record.progress.nextTime = start + STEP_LEAD * nextStep(record, orbit); }
@if(deviation) {
      let gain = rescale(&orbit, deviationSize(orbit));
      var growth = record.growth;
      bookGrowth(&growth, select(gain, 0.0, startsAtEpoch), segmentStartOf(record), time, job.growthReference);
      record.growth = growth;
    }
    record.progress.status = select(RUNNING, OSCULATING, isObserved);
    packOrbit(&record, orbit);
    storeChanges(slot, record);
  }
}
