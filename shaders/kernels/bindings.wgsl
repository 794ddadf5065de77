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
  zero: f32,
}

@group(0) @binding(0) var<storage, read_write> records: array<Record>;
@group(0) @binding(1) var<uniform> job: Job;
// One row for each segment. On llvmpipe a storage buffer is ten times as slow to read as a texture.
@if(!f64) @group(0) @binding(2) var segments: texture_2d<f32>;
@if(f64) @group(0) @binding(2) var<storage, read> segments: array<Segment>;

// Zero, as far as no compiler knows. What it is added to is computed anew, and is not held in registers from before.
fn zeroAfter(result: f32) -> i32 { return i32(job.zero * result); }

fn rowOf(index: i32) -> i32 { return clamp(index, i32(job.firstSegment), i32(job.lastSegment)) - i32(job.firstSegment); }

@if(f64)
fn segmentAt(index: i32) -> Segment { return segments[rowOf(index)]; }

@if(!f64)
fn segmentAt(index: i32) -> Segment {
  var segment = segment_texels::readSegment(rowOf(index));
  segment.spin.z = f32(rowOf(index));
  return segment;
}

@if(!f64)
fn texelAt(column: i32, row: i32) -> vec4f { return textureLoad(segments, vec2i(column, row), 0); }

fn segmentOf(progress: Progress) -> Segment { return segmentAt(progress.segment); }

// The job's last time, on an orbit's own clock.
fn stopTimeOf(progress: Progress) -> f32 {
  return f32(i32(job.stopSegment) - progress.segment) * SEGMENT_SPAN + job.stopTime;
}

fn isUnderWay(record: Record) -> bool {
  return (record.progress.status == RUNNING) & (record.progress.nextTime < stopTimeOf(record.progress));
}
