// Starts an orbit that is in coordinates and momenta, or takes a part of a step to the job's last time.

import package::math::dual::{dual4, value};
import package::direct::motion::{deviationSize, integrate};
import package::direct::system::potentialAt;
import package::kernels::bindings::{job, records, skyOf, stopTimeOf};
import package::orbit::growth::{bookGrowth, rescale};
import package::orbit::record::{OSCULATING, RUNNING};
import package::orbit::state::{CLOCK, element, elementA, packOrbit, unpackOrbit};
import config::{SEGMENT_SPAN, WORKGROUP_SIZE};

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    var record = records[id.x];
    var orbit = unpackOrbit(record);
    let sky = skyOf(record.course);
    let observed = record.course.status == RUNNING;
    let start = value(element(orbit, CLOCK));
    let time = select(start, stopTimeOf(record.course), observed);
    if (observed) {
      integrate(&orbit, sky, record.surface, start, time - start);
    }
    record.potential = potentialAt(elementA(orbit), sky, record.surface, time);
    orbit.restB += dual4(vec4f(0.0, 0.0, 0.0, select(record.potential, 0.0, observed)), vec4f(0.0));
    @if(deviation) {
      let gain = rescale(&orbit, deviationSize(orbit));
      var growth = record.growth;
      bookGrowth(&growth, select(0.0, gain, observed), f32(record.course.segment) * SEGMENT_SPAN, time, job.growthReference);
      record.growth = growth;
    }
    record.course.status = select(RUNNING, OSCULATING, observed);
    packOrbit(&record, orbit);
    records[id.x] = record;
  }
}
