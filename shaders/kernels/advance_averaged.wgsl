// Advances mean elements to the step nearest the job's last time. As in advance.wgsl, pausing changes no bit.

import package::averaged::elements::deviationSize;
import package::averaged::step::{nextStep, takeStep};
import package::kernels::bindings::{isUnderWay, records};
import package::kernels::job::job;
import package::math::dual::value;
import package::orbit::growth::{bookGrowth, rescale};
import package::orbit::record::Record;
import package::orbit::state::{CLOCK, Orbit, UNITS, element, packOrbit, passSegments, unpackOrbit};
import config::{ARC_STEPS, SEGMENT_SPAN, WORKGROUP_SIZE};

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    var record = records[id.x];
    var orbit = unpackOrbit(record);
    for (var step = 0; step < i32(job.arcs * ARC_STEPS) && isUnderWay(record); step++) {
      runStep(&record, &orbit);
    }
    record.progress.arrived = i32(!isUnderWay(record));
    packOrbit(&record, orbit);
    records[id.x] = record;
  }
}

fn runStep(record: ptr<function, Record>, orbit: ptr<function, Orbit>) {
  let duration = nextStep(*orbit);
  takeStep(record, orbit, duration);
  (*orbit).countC.w += i32(duration * f32(UNITS));
  let time = value(element(*orbit, CLOCK));
  @if(deviation) {
    var growth = (*record).growth;
    let segmentStart = f32((*record).progress.segment) * SEGMENT_SPAN;
    bookGrowth(&growth, rescale(orbit, deviationSize(*orbit)), segmentStart, time, job.growthReference);
    (*record).growth = growth;
  }
  (*record).progress.nextTime = time + 0.5 * nextStep(*orbit);
  passSegments(record, orbit, floor(time * (1.0 / SEGMENT_SPAN)));
}
