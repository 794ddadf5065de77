// Advances mean elements to a step next to the job's last time. As in advance.wgsl, pausing changes no bit.

import package::averaged::elements::deviationSize;
import package::averaged::step::{STEP_LEAD, nextStep, takeStep};
import package::kernels::bindings::{records, slotOf};
import package::kernels::job::job;
import package::math::dual::value;
import package::orbit::clock::{isUnderWay, segmentStartOf};
import package::orbit::growth::{bookGrowth, rescale};
import package::orbit::record::Record;
import package::orbit::state::{CLOCK, Orbit, UNITS, element, packOrbit, passSegments, unpackOrbit};
import config::{ARC_STEPS, RESONANCE_WIDTH, SEGMENT_SPAN, WORKGROUP_SIZE};
import record_members::storeChanges;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(job.count)) {
    let slot = slotOf(id.x);
    var record = records[slot];
    var orbit = unpackOrbit(record);
    var stepsLeft = i32(job.arcs * ARC_STEPS);
    runSteps(&record, &orbit, &stepsLeft, false);
    @if(drag && tesseral && runsBothBranches) { runSteps(&record, &orbit, &stepsLeft, true); }
    record.progress.arrived = i32(!isUnderWay(record));
    packOrbit(&record, orbit);
    storeChanges(slot, record);
  }
}

// Where every branch is paid for, the orbits of a catalogue that are far from a resonance get a loop without its code.
@if(drag && tesseral && runsBothBranches)
fn isFarFromResonances(orbit: Orbit) -> bool {
  let a = f32(orbit.countB.x) * (1.0 / f32(UNITS));
  return abs(abs(inverseSqrt(a * a * a) - 1.5) - 0.5) > 2.0 * RESONANCE_WIDTH;
}

@if(!(drag && tesseral && runsBothBranches))
fn isFarFromResonances(orbit: Orbit) -> bool { return false; }

fn isDue(record: Record, orbit: Orbit, stepsLeft: i32, skipsResonances: bool) -> bool {
  return (stepsLeft > 0) & isUnderWay(record) & (isFarFromResonances(orbit) == skipsResonances);
}

// The test comes last, because llvmpipe runs the whole body once more after a test that comes first.
fn runSteps(record: ptr<function, Record>, orbit: ptr<function, Orbit>, stepsLeft: ptr<function, i32>, skipsResonances: bool) {
  if (isDue(*record, *orbit, *stepsLeft, skipsResonances)) {
    for (var step = 0; step < 65536; step++) {
      runStep(record, orbit, skipsResonances);
      *stepsLeft -= 1;
      if (!isDue(*record, *orbit, *stepsLeft, skipsResonances)) { break; }
    }
  }
}

fn runStep(record: ptr<function, Record>, orbit: ptr<function, Orbit>, skipsResonances: bool) {
  // Before the step, since the last one may end past the span.
  @if(followsElements) { package::averaged::inspect::followElements(record, *orbit, value(element(*orbit, CLOCK))); }
  let duration = nextStep(*record, *orbit);
  takeStep(record, orbit, duration, skipsResonances);
  (*orbit).countC.w += i32(duration * f32(UNITS));
  let time = value(element(*orbit, CLOCK));
  @if(deviation) {
    var growth = (*record).growth;
    let segmentStart = segmentStartOf(*record);
    bookGrowth(&growth, rescale(orbit, deviationSize(*orbit)), segmentStart, time, job.growthReference);
    (*record).growth = growth;
  }
  (*record).progress.nextTime = time + STEP_LEAD * nextStep(*record, *orbit);
  passSegments(record, orbit, floor(time * (1.0 / SEGMENT_SPAN)));
}
