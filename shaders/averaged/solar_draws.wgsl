// How the air under one drawn course of the Sun differs from the tabulated one. src/engine/solar-draws.ts fills the table.

import package::forces::drag::Air;
import config::{DRAW_NODES, DRAW_SPACING, HIGH_BY_FACTOR, LOW_BY_FACTOR};

// For each draw, the changes of four factors of the density at even times. The last time is the window's end.
@group(0) @binding(3) var<uniform> changes: array<vec4f, 1024>;

// `toEnd` is the time to the window's end.
fn underDraw(air: Air, draw: f32, toEnd: f32) -> Air {
  let place = clamp(f32(DRAW_NODES - 1) - toEnd / DRAW_SPACING, 0.0, f32(DRAW_NODES) - 1.001);
  let first = i32(draw) * DRAW_NODES + i32(place);
  let change = changes[first] + fract(place) * (changes[first + 1] - changes[first]);
  return Air(air.low + LOW_BY_FACTOR * change, air.high + HIGH_BY_FACTOR * change);
}
