// How the air under one drawn course of the Sun differs from the tabulated one. src/engine/solar-draws.ts fills the table.
import package::kernels::job::job;
import config::{DRAW_NODES, DRAW_REACH, DRAW_SPACING};

// For each draw, the changes of the air's eight coefficients at even times. The last time is DRAW_REACH past the window's end.
@group(0) @binding(3) var<uniform> changes: array<vec4f, 1024>;

// `time` is on the clock of the ephemeris.
fn airChangeAt(draw: f32, time: f32) -> array<vec4f, 2> {
  let place = clamp(f32(DRAW_NODES - 1) - (job.growthReference + DRAW_REACH - time) / DRAW_SPACING, 0.0, f32(DRAW_NODES) - 1.001);
  let first = 2 * (i32(draw) * DRAW_NODES + i32(place));
  return array(mix(changes[first], changes[first + 2], fract(place)), mix(changes[first + 1], changes[first + 3], fract(place)));
}
