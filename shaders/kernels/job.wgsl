// What the host says of a dispatch. src/engine/jobs.ts fills it.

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

@group(0) @binding(1) var<uniform> job: Job;

// Zero, even after a NaN, which no compiler can know. What it is added to is computed anew, and is not held in registers from before.
fn zeroAfter(result: f32) -> i32 { return i32(job.zero) & bitcast<i32>(result); }
