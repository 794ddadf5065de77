// Starts an orbit in mean elements, or takes a part of a step to the job's last time.

import package::averaged::elements::{deviationSize, elementsOf};
import package::averaged::moment::momentAt;
import package::averaged::solar_wobble::addSolarWobble;
import package::averaged::step::{hasSunAsRing, keepRates, nextStep, nonconservativeRates, takeStep};
import package::kernels::bindings::records;
import package::kernels::job::job;
import package::math::dual::value;
import package::orbit::clock::{segmentIndexOf, segmentStartOf, stopTimeOf};
import package::orbit::growth::{bookGrowth, rescale};
import package::orbit::record::{OSCULATING, RUNNING};
import package::orbit::state::{CLOCK, element, packOrbit, unpackOrbit};
import config::WORKGROUP_SIZE;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    var record = records[id.x];
    var orbit = unpackOrbit(record);
    let isObserved = record.progress.status == RUNNING;
    let start = value(element(orbit, CLOCK));
    let time = select(start, stopTimeOf(record), isObserved);
    if (isObserved) {
      takeStep(&record, &orbit, time - start, false);
    } else {
      @if(drag || furtherImpulses) {
        keepRates(&orbit, nonconservativeRates(record, elementsOf(orbit), momentAt(segmentIndexOf(record), start), start, 0.0));
      }
      record.progress.nextTime = start + 0.5 * nextStep(orbit);
    }
    @if(secular) if (hasSunAsRing(record)) {
      addSolarWobble(&orbit, momentAt(segmentIndexOf(record), time), select(-1.0, 1.0, isObserved));
    }
    @if(deviation) {
      let gain = rescale(&orbit, deviationSize(orbit));
      var growth = record.growth;
      bookGrowth(&growth, select(0.0, gain, isObserved), segmentStartOf(record), time, job.growthReference);
      record.growth = growth;
    }
    record.progress.status = select(RUNNING, OSCULATING, isObserved);
    packOrbit(&record, orbit);
    records[id.x] = record;
  }
}
