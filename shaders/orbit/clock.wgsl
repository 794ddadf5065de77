// The cells of a map may start on different dates. They run side by side, each on its own clock, and read one ephemeris.
import package::ephemeris::segment::{Segment, segmentAt};
import package::kernels::job::job;
import package::orbit::record::{Delay, INITIAL, RUNNING, Record};
import config::SEGMENT_SPAN;

@if(delayed)
fn delayOf(record: Record) -> Delay { return record.delay; }

@if(!delayed)
fn delayOf(record: Record) -> Delay { return Delay(); }

fn segmentIndexOf(record: Record) -> i32 { return record.progress.segment + delayOf(record).segments; }

fn segmentOf(record: Record) -> Segment {
  var segment = segmentAt(segmentIndexOf(record));
  @if(custom) { segment.spin.w = segmentStartOf(record); }
  @if(solarDraws && !meanElements) {
    let change = package::forces::solar_draws::airChangeAt(record.solarDraw, f32(segmentIndexOf(record) + 1) * SEGMENT_SPAN);
    segment.air[0] += change[0];
    segment.air[1] += change[1];
  }
  return segment;
}

// On the orbit's own clock.
fn segmentStartOf(record: Record) -> f32 { return f32(record.progress.segment) * SEGMENT_SPAN - delayOf(record).time; }

// The job's last time, from the start of the orbit's segment.
fn stopTimeOf(record: Record) -> f32 {
  return f32(i32(job.stopSegment) - record.progress.segment) * SEGMENT_SPAN + (job.stopTime + delayOf(record).time);
}

fn isUnderWay(record: Record) -> bool {
  return (record.progress.status == RUNNING) & (record.progress.nextTime < stopTimeOf(record));
}

// An orbit also starts anew at a change within the run, and its deviation then grows on.
fn isAtEpoch(record: Record) -> bool {
  return (record.progress.status == INITIAL) & (record.progress.segment == 0) & (record.progress.nextTime <= delayOf(record).time);
}
