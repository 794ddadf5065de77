// How the air under one drawn course of the Sun differs from the tabulated one. src/engine/solar-draws.ts fills the table.

import package::forces::drag::Air;
import config::{DRAW_NODES, DRAW_SPACING};

// For each draw, the changes of the air at even times. The last time is the window's end.
@group(0) @binding(3) var<uniform> changes: array<Air, 512>;

// `toEnd` is the time to the window's end.
fn underDraw(air: Air, draw: f32, toEnd: f32) -> Air {
  let place = clamp(f32(DRAW_NODES - 1) - toEnd / DRAW_SPACING, 0.0, f32(DRAW_NODES) - 1.001);
  let first = i32(draw) * DRAW_NODES + i32(place);
  let before = changes[first];
  let after = changes[first + 1];
  return Air(air.low + mix(before.low, after.low, fract(place)), air.high + mix(before.high, after.high, fract(place)));
}
