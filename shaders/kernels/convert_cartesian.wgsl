// Starts an orbit that is in coordinates and momenta, or takes a part of a step to the job's last time.

import package::math::dual::{dual4, value, value4};
import package::cartesian::motion::{deviationSize, integrate};
import package::cartesian::system::potentialAt;
import package::kernels::bindings::{records, slotOf};
import package::kernels::job::job;
import package::orbit::clock::{isAtEpoch, segmentOf, segmentStartOf, stopTimeOf};
import package::orbit::growth::{bookGrowth, rescale};
import package::orbit::record::{OSCULATING, RUNNING};
import package::orbit::state::{CLOCK, element, elementA, elementB, packOrbit, unpackOrbit};
import config::WORKGROUP_SIZE;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    let slot = slotOf(id.x);
    var record = records[slot];
    var orbit = unpackOrbit(record);
    let ephemeris = segmentOf(record);
    let observed = record.progress.status == RUNNING;
    let start = value(element(orbit, CLOCK));
    let time = select(start, stopTimeOf(record), observed);
    if (observed) {
      integrate(&orbit, ephemeris, record.surface, start, time - start);
      @if(followsElements) {
        package::orbit::followed_elements::followState(&record, value4(elementA(orbit)).xyz, value4(elementB(orbit)).xyz, ephemeris, time);
      }
    }
    record.potential = potentialAt(elementA(orbit), ephemeris, record.surface, time);
    orbit.remainderB += dual4(vec4f(0.0, 0.0, 0.0, select(record.potential, 0.0, observed)), vec4f(0.0));
    @if(deviation) {
      let gain = rescale(&orbit, deviationSize(orbit));
      var growth = record.growth;
      bookGrowth(&growth, select(gain, 0.0, isAtEpoch(record)), segmentStartOf(record), time, job.growthReference);
      record.growth = growth;
    }
    record.progress.status = select(RUNNING, OSCULATING, observed);
    packOrbit(&record, orbit);
    records[slot] = record;
  }
}
