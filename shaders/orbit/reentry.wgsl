// Where an orbit ends. src/models/forces/reentry.ts has the same rule.
import package::orbit::record::Surface;
import config::{DEEPEST_PASS, LEAST_PASSING_AXIS, REENTRY_RADIUS};

@if(drag)
fn reentryRadiusOf(surface: Surface, axis: f32) -> f32 {
  return select(REENTRY_RADIUS, DEEPEST_PASS, (surface.ballistic != 0.0) & (axis > LEAST_PASSING_AXIS));
}

@if(!drag)
fn reentryRadiusOf(surface: Surface, axis: f32) -> f32 { return REENTRY_RADIUS; }
