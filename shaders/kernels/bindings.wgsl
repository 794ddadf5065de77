// The records of a dispatch, and how far each must go.
import package::kernels::job::job;
import package::orbit::record::{Progress, RUNNING, Record};
import package::ephemeris::segment::{Segment, segmentAt};
import config::SEGMENT_SPAN;

@group(0) @binding(0) var<storage, read_write> records: array<Record>;

fn segmentOf(progress: Progress) -> Segment { return segmentAt(progress.segment); }

// The job's last time, on an orbit's own clock.
fn stopTimeOf(progress: Progress) -> f32 {
  return f32(i32(job.stopSegment) - progress.segment) * SEGMENT_SPAN + job.stopTime;
}

fn isUnderWay(record: Record) -> bool {
  return (record.progress.status == RUNNING) & (record.progress.nextTime < stopTimeOf(record.progress));
}
