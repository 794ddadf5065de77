// How the air under one drawn course of the Sun differs from the tabulated one. src/engine/solar-futures.ts fills the table.

import package::forces::drag::Air;
import config::{FUTURE_NODES, FUTURE_SPACING, HIGH_BY_FACTOR, LOW_BY_FACTOR};

// For each future, the changes of four factors of the density at even times. The last time is the window's end.
@group(0) @binding(3) var<uniform> changes: array<vec4f, 1024>;

// `toEnd` is the time to the window's end.
fn underFuture(air: Air, future: f32, toEnd: f32) -> Air {
  let place = clamp(f32(FUTURE_NODES - 1) - toEnd / FUTURE_SPACING, 0.0, f32(FUTURE_NODES) - 1.001);
  let first = i32(future) * FUTURE_NODES + i32(place);
  let change = changes[first] + fract(place) * (changes[first + 1] - changes[first]);
  return Air(air.low + LOW_BY_FACTOR * change, air.high + HIGH_BY_FACTOR * change);
}
