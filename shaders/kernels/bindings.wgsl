// What the host hands to a dispatch. src/engine/jobs.ts fills it.
import package::orbit::record::{Progress, RUNNING, Record};
import package::ephemeris::segment::Segment;
import config::SEGMENT_SPAN;

struct Job {
  count: f32,
  arcs: f32,  // the most that one invocation runs, which keeps dispatches short and loops finite
  firstSegment: f32,
  lastSegment: f32,
  stopSegment: f32,
  stopTime: f32,
  growthReference: f32,
  padding: f32,
}

@group(0) @binding(0) var<storage, read_write> records: array<Record>;
@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> segments: array<Segment>;

fn segmentAt(index: i32) -> Segment {
  return segments[clamp(index, i32(job.firstSegment), i32(job.lastSegment)) - i32(job.firstSegment)];
}

fn segmentOf(progress: Progress) -> Segment { return segmentAt(progress.segment); }

// The job's last time, on an orbit's own clock.
fn stopTimeOf(progress: Progress) -> f32 {
  return f32(i32(job.stopSegment) - progress.segment) * SEGMENT_SPAN + job.stopTime;
}

fn isUnderWay(record: Record) -> bool {
  return (record.progress.status == RUNNING) & (record.progress.nextTime < stopTimeOf(record.progress));
}
